"""The `lumped` method, for whichever kind of structure the case is."""

from beamtab.methods.links import beams
from beamtab.methods.result import Result
from beamtab.model.case import Case


def lumped(case: Case, count: int) -> Result:
    if case.shell:
        from beamtab.methods.shell.lumped import lumped_shell

        return lumped_shell(case, count)
    if not (case.plate or case.axis):
        return beams.chain_modes(case, count, "lumped")
    from beamtab.methods.links.plates_and_arches import arch_modes, plate_modes

    if case.plate:
        return plate_modes(case, case.plate, count)
    assert case.axis
    return arch_modes(case, case.axis, count)
