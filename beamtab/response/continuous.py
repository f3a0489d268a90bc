"""Modal models of the continuous beam, each with more modes than the last."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from beamtab.methods.converged import statics
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.mesh import Mesh
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.features import has_spread_inertia, nonzero
from beamtab.model.sizes import check_product
from beamtab.response.drags import (
    Resistance,
    creeping_shapes,
    dragged,
    inertia_of,
    is_heavy,
    resistances,
)
from beamtab.response.initial import start_of, started_motions
from beamtab.response.loading import applied_loads
from beamtab.response.modal_model import (
    Drag,
    ModalModel,
    Outputs,
    less_modes,
    missing_mass,
    stacked,
    unstrained,
)
from beamtab.response.outputs import (
    force_outputs,
    motion_outputs,
    relative_to_ground,
    static_outputs,
    work_done,
)
from beamtab.response.places import beam_places
from beamtab.response.spectrum import Spectrum, footing_of, spectrum_of

#: The numbers of modes of each kind that are tried in turn, until the answer no longer changes.
MODE_COUNTS = (14, 36, 90, 240)
#: With more than two strains the last is out of reach, and shorter steps judge the rest better.
SPATIAL_COUNTS = (12, 26, 56, 120)
#: About how many unknowns of each strain one more mode takes.
TERMS_PER_MODE = 2.7
#: A model takes about a second with the first of these many unknowns. None has the second.
DEAR_UNKNOWNS, MOST_UNKNOWNS = 800, 2200
#: Likewise for coordinates that are coupled, whose equations have full matrices.
DEAR_COUPLED, MOST_COUPLED = 200, 550


def continuous_models(case: Case, most_modes: float = np.inf) -> Iterator[ModalModel]:
    beam = _Beam(case)
    strains = len(beam.footing.mesh.properties.stiffnesses)
    most_modes = min(most_modes, 0.7 * beam.room)
    counts = SPATIAL_COUNTS if strains > 2 else MODE_COUNTS
    for count, following in zip(counts, [*counts[1:], np.inf], strict=True):
        # Two models that are nearly the same would hide the error.
        spectrum = beam.spectrum(count, fewest=0.65 * count)
        model = beam.model(spectrum)
        more = spectrum.sought * (following / count - 1)
        unknowns = len(spectrum.system.basis) + TERMS_PER_MODE * strains * more
        modes = model.size * following / count
        coupled = modes if model.coupled else 0
        yield replace(model, next_is_dear=unknowns > DEAR_UNKNOWNS or coupled > DEAR_COUPLED)
        too_large = unknowns > MOST_UNKNOWNS or coupled > MOST_COUPLED or modes > most_modes
        if model.complete or (too_large and count > counts[0]):
            return


class _Beam:
    """What the models share. The panels of the modes take no account of the point loads."""

    def __init__(self, case: Case) -> None:
        self.case, self.loads, self.places = case, applied_loads(case), beam_places(case)
        profiles = [load.distributed for load in case.loads]
        profiles += [case.damping.viscous, *case.initial.given().values()]
        lossy = [item.x for item in case.attachments if item.loss_factor is not None]
        driven = {load.turning for load in self.loads if load.moment or load.rotation}
        driven |= {load.motion for load in self.loads} | started_motions(case)
        mesh = Mesh(case, [profile for profile in profiles if profile], lossy)
        self.footing = footing_of(mesh, driven)
        #: A free beam is held by a little of its inertia.
        self.shift = self.footing.shift if self.footing.rigid else 0.0
        self.static, self.error = static_outputs(case, self.shift, self.places)
        self.settling = [row for row, load in enumerate(self.loads) if load.settles]
        self.sizes = {"places": len(self.places.s), "motions": len(case.motions)}
        #: For how many modes.
        self.room = limits.RESPONSE_NUMBERS / math.prod(self.sizes.values())

    def spectrum(self, count: int, fewest: float) -> Spectrum:
        """With fewer than `count` of a kind, if there is no room for them."""
        found = spectrum_of(self.footing, count)
        while len(found.omega2) > self.room and (count := int(0.85 * count)) >= fewest:
            found = spectrum_of(self.footing, count)
        sizes = {"modes": len(found.omega2)} | self.sizes
        check_product("hold", sizes, limits.RESPONSE_NUMBERS, "Use fewer stations.")
        return found

    def model(self, spectrum: Spectrum) -> ModalModel:
        case, system, omega2 = self.case, spectrum.system, spectrum.omega2
        found = resistances(system)
        creeping = creeping_shapes(spectrum, found)
        every = Diagrams(system, np.vstack([spectrum.motions, creeping]))
        work, rows = work_done(every, self.loads), len(every.motions)
        forces = work * (np.arange(rows) < len(omega2))
        # Of a force's remainder, only what the dampers feel is needed as a motion.
        remainders = work[:, len(omega2) :] @ creeping
        if self.settling:
            moving = [self.loads[row] for row in self.settling]
            settled = statics.deflect(system, moving, self.shift).motions
            amounts = system.inertial(settled) @ spectrum.motions.T
            forces[self.settling, : len(omega2)] = amounts * (omega2 + self.shift)
            remainders[self.settling] = settled - amounts @ spectrum.motions
        shapes = self._shapes(every, omega2)
        modes = {name: values[: len(omega2)] for name, values in shapes.items()}
        if self.loads:
            amounts = forces[:, : len(omega2)] / (omega2 + self.shift)
            shapes = stacked(shapes, less_modes(self.static, amounts, modes))
        remainders = relative_to_ground(system, remainders, self.loads)
        motions = np.vstack([every.motions, remainders])
        drags = [self._drag(each, spectrum, modes, motions, rows) for each in found]
        if self.settling:
            inertia = inertia_of(system)
            _, heaving = dragged(
                inertia, remainders, spectrum, modes, self.places, self.footing.shift
            )
            drags.append(missing_mass(shapes, heaving, self.shift))
        return ModalModel(
            case=case,
            loads=self.loads,
            places=self.places,
            omega2=omega2,
            shapes=shapes,
            forces=forces,
            drags=drags,
            initial=start_of(every, len(omega2), found),
            complete=not (has_spread_inertia(case) or nonzero(case.damping.viscous)),
            in_order=spectrum.in_order,
            least_error=self.error,
            repeated_supports=system.repeated_supports,
            neglected_mass=system.inertial(creeping) @ creeping.T if len(creeping) else None,
            heavy=is_heavy(system, self.footing.driven),
        ).with_stress()

    def _shapes(self, every: Diagrams, omega2: Floats) -> Outputs:
        """The forces in a shape that creeps are among the outputs of the drags that bend it."""
        forces = force_outputs(every, np.resize(omega2, len(every.motions)), self.places)
        for values in forces.values():
            values[len(omega2) :] = 0.0
        shapes = motion_outputs(every, self.places) | forces
        return unstrained(shapes, self.footing.rigid, self.case)

    def _drag(
        self, each: Resistance, spectrum: Spectrum, modes: Outputs, motions: Floats, size: int
    ) -> Drag:
        forces, outputs = dragged(each, motions, spectrum, modes, self.places, self.footing.shift)
        return Drag(each.against, forces @ motions[:size].T, outputs)
