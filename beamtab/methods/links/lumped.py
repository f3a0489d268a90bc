"""The `lumped` method, for a beam or a shell. A plate's is in `plates/solving.py`."""

from beamtab.methods.links import beams
from beamtab.methods.result import Result
from beamtab.model.case import Case


def lumped(case: Case, count: int) -> Result:
    if case.shell:
        from beamtab.methods.shell.lumped import lumped_shell

        return lumped_shell(case, count)
    if case.axis:
        from beamtab.methods.links.plates_and_arches import arch_modes

        return arch_modes(case, case.axis, count)
    return beams.chain_modes(case, count, "lumped")
