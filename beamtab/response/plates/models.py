"""Modal models of a plate, each with more modes and finer panels than the last."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from beamtab.methods.plates.integrals import carried
from beamtab.methods.plates.layout import Layout
from beamtab.methods.plates.space import Space
from beamtab.methods.plates.spectrum import Spectrum, completed, lowest
from beamtab.methods.plates.system import System
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.plate import Plate
from beamtab.response.loading import applied_loads
from beamtab.response.modal_model import ModalModel, missing_mass, unstrained
from beamtab.response.plates.outputs import outputs_of, work_of
from beamtab.response.plates.places import PlatePlaces, plate_places
from beamtab.response.plates.summits import Summits

#: The numbers of modes that are tried in turn, until the answer no longer changes.
MODE_COUNTS = (12, 30, 75, 190)
#: Unknowns × modes of a model after which the next takes many seconds, and after which none comes.
DEAR, LAST = 20_000, 400_000
#: The modes on either side of the last may be mixed if they are closer than this share.
APART = 1e-3
#: At most this share of a mode's strain is that of modes that are left out.
IMPURITY = 1e-4


def plate_models(case: Case, plate: Plate, most_modes: float) -> Iterator[ModalModel]:
    places, highest = plate_places(loaded_layout(case, plate)), None
    for stage, count in enumerate(MODE_COUNTS):
        try:
            layout = Layout(case, plate, count, case.loads)
            space = Space(layout, 5 + stage if layout.nested else 6 + 2 * stage)
            space.check_size()
        except InputError:
            if stage < 2:
                raise
            return
        system = System(space, highest)
        found = completed(system, lowest(system, count), count)
        if found is None:
            raise InputError("a count of this plate's roots does not match its modes.", "plate")
        highest, work = 10 * float(found.omega2[-1]), system.size * count
        yield replace(_model(system, _whole_groups(found), places), next_is_dear=work > DEAR)
        if stage and (work > LAST or 2.5 * count > most_modes):
            return


def loaded_layout(case: Case, plate: Plate) -> Layout:
    """For the loads alone."""
    return Layout(case, plate, 1, case.loads)


def _whole_groups(found: Spectrum) -> Spectrum:
    """Half of a repeated pair would make a symmetric plate move unsymmetrically."""
    gaps = np.flatnonzero(found.omega2[1:] > (1 + APART) * found.omega2[:-1])
    return Spectrum(*(each[: gaps[-1] + 1] for each in found))


def _model(system: System, found: Spectrum, places: PlatePlaces) -> ModalModel:
    space, case = system.space, system.layout.case
    loads, count = applied_loads(case), len(found.omega2)
    omega2 = np.where(np.arange(count) < system.rigid, 0.0, found.omega2)
    ground = np.array([load.displacement or 0.0 for load in loads])
    # The last is what a unit acceleration of the ground does.
    pushes = np.array([*(work_of(space, load) for load in loads), -carried(space)]) @ system.spread
    on_modes, rest = pushes @ found.shapes.T, _left_over(system, found.shapes, pushes)
    # What a mode has left in it of the higher ones must not drive it, or it would resonate.
    stray = np.sqrt(np.outer(np.abs((pushes * rest).sum(axis=1)), omega2 + system.shift))
    on_modes[np.abs(on_modes) < IMPURITY * stray] = 0.0
    amounts = np.vstack([found.shapes, rest]) @ system.spread.T
    every = outputs_of(space, amounts, places)
    places = places.climbing(Summits(space, amounts, every, places))
    shapes = unstrained({name: rows[:-1] for name, rows in every.items()}, system.rigid, case)
    # The ground carries the plate with no strain, and the modes have their shares of that.
    for name, rows in shapes.items():
        rigid = places.present if name == "deflection" else 0.0
        rows[count:] += np.outer(ground, rigid + on_modes[-1] @ rows[:count])
    heaving = {name: np.outer(ground, rows[-1]) for name, rows in every.items()}
    return ModalModel(
        case=case,
        loads=loads,
        places=places,
        omega2=omega2,
        shapes=shapes,
        forces=on_modes[:-1] - np.outer(ground, on_modes[-1] * omega2),
        drags=[missing_mass(shapes, heaving, 0.0)] if ground.any() else [],
        initial=np.zeros((2, count)),
        complete=False,
        in_order=count,
    )


def _left_over(system: System, modes: Floats, pushes: Floats) -> Floats:
    """For each row of forces, the static deflection of all the modes but these."""
    inertia = system.mass @ modes.T
    forces, motions = pushes.T - inertia @ (modes @ pushes.T), np.zeros(pushes.T.shape)
    for _ in range(4):
        # Each round takes out most of what the shift in `flexibility` holds back.
        motions += system.flexibility(forces - system.stiffness @ motions)
        motions -= modes.T @ (inertia.T @ motions)
    return motions.T
