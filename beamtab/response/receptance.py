"""One modal model's steady vibration under loads that vary as exp(iωt).

A loss factor η makes a stiffness K(1 + iη), as in TN D-3387, eq. 5.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats, Ints
from beamtab.model.features import complex_key
from beamtab.response.fields import families
from beamtab.response.first_order import Complexes, Pencil
from beamtab.response.modal_model import Against, ModalModel
from beamtab.response.stability import lossy_stiffness

#: This near to an undamped frequency, as a share of it, the amplitude is called unbounded.
RESONANT = 1e-4


class Modes(NamedTuple):
    """Those that could resonate, by frequency. Rigid-body modes come first, as zeros."""

    omega: Floats
    #: Of the coordinates, a row each, with unit generalised mass.
    shapes: Complexes
    #: At its own frequency, the force that resists a unit of each, and the force that drives it.
    resistance: Floats
    force: Floats
    #: Half the width of its peak, over its frequency.
    ratio: Floats
    driven: np.ndarray
    undamped: np.ndarray


class Receptance:
    def __init__(self, model: ModalModel) -> None:
        self.model, case = model, model.case
        self._lossy = 1 + 1j * case.damping.loss_factor
        self._speed = case.spin_speed
        #: Whether the shaft turns once in each cycle, as it must for its unbalance to drive it.
        self.synchronous = any(load.phasor is not None for load in model.loads)
        self._sense = -1.0 if self._speed < 0 else 1.0
        # The coefficients of 1, iω and −ω², each as a drag's `matrix`.
        self._stiffness = lossy_stiffness(model)
        self._stiffness[model.size :] -= model.forces * np.real_if_close(self._lossy)
        self._damping = model.damping(0.0 if self.synchronous else self._speed)
        self._mass: np.ndarray = np.eye(*self._damping.shape) * model.mass
        if self.synchronous:
            self._mass = self._mass - 1j * self._sense * model.drag(Against.SPIN)

    def speeds(self, omega: Floats) -> Floats:
        return self._sense * omega if self.synchronous else np.full(len(omega), self._speed)

    def _loads(self, omega: Floats) -> Complexes:
        """How much there is of each one's remainder. A force's is less for the loss factor."""
        phasors = np.array([load.phasor or 0 for load in self.model.loads])
        sizes = np.where(phasors != 0, phasors * omega[:, None] ** 2, 1.0)
        return np.asarray(sizes * np.where(self.model.from_ground, 1, 1 / self._lossy))

    def _resisting(self, amounts: Complexes, omega: Floats, rows: slice) -> Complexes:
        rate = 1j * omega[:, None]
        on_rate = amounts @ self._damping[rows] + rate * (amounts @ self._mass[rows])
        return np.asarray(amounts @ self._stiffness[rows] + rate * on_rate)

    def _forces(self, omega: Floats) -> Complexes:
        return -self._resisting(self._loads(omega), omega, slice(self.model.size, None))

    def _complex_modes(self) -> tuple[Floats, Complexes, Floats]:
        """Frequencies, shapes and damping ratios. Those of a run-up are its critical speeds."""
        model, size, rigid = self.model, self.model.size, self.model.rigid
        mass, damping, stiffness = self._mass[:size], self._damping[:size], self._stiffness[:size]
        pencil = Pencil(model, mass, damping, stiffness, model.lowest or 1.0)
        roots, mass = pencil.roots, np.abs(pencil.shapes) ** 2 @ model.mass
        swings = roots.imag > np.maximum(0.1 * np.abs(roots), 1e-5 * model.lowest)
        kept = np.flatnonzero(swings & (mass > 0))
        kept = kept[np.argsort(roots.imag[kept])][: len(model.omega2)]
        return (
            np.append(np.zeros(rigid), roots.imag[kept]),
            np.vstack([np.eye(rigid, size), pencil.shapes[kept] / mass[kept, None] ** 0.5]),
            np.append(np.zeros(rigid), np.abs(roots.real[kept] / roots[kept])),
        )

    @cached_property
    def modes(self) -> Modes:
        """As `solve` has them: undamped, unless the beam has dampers or spin."""
        model, size, ratio = self.model, self.model.size, None
        omega, shapes = np.sqrt(model.omega2), np.eye(len(model.omega2), size, dtype=np.complex128)
        if complex_key(model.case) and size:
            omega, shapes, ratio = self._complex_modes()
        lost = np.abs((self._resisting(shapes, omega, slice(size)) * shapes.conj()).sum(1).imag)
        force = np.abs((self._forces(omega) * shapes.conj()).sum(axis=1))
        if ratio is None:
            ratio = np.divide(lost, 2 * omega**2, out=0 * lost, where=omega > 0)
        driven = self._driven(shapes, omega, force)
        return Modes(omega, shapes, lost, force, ratio, driven, ratio <= 1e-9)

    def _driven(self, shapes: Complexes, omega: Floats, force: Floats) -> np.ndarray:
        """Each force is set beside its neighbours, since those on high modes are all small."""
        model = self.model
        size = np.abs(model.forces @ shapes.conj().T).sum(axis=0)
        near = np.maximum(np.maximum(np.roll(size, 1), np.roll(size, -1)), size)
        if len(families(model.case)) > 1:
            # A mode's neighbours may all be in motions that nothing drives.
            near = np.maximum(near, 1e-2 * size.max(initial=0))
        return np.asarray(force > 1e-8 * near * np.abs(self._loads(omega)).max(axis=1))

    def amounts(self, omega: Floats) -> Complexes:
        """Of each coordinate and each load; nan at an undamped resonance."""
        model, modes, size = self.model, self.modes, self.model.size
        forces, rate = self._forces(omega), 1j * omega[:, None]
        resonant = modes.undamped & (np.abs(omega[:, None] - modes.omega) <= RESONANT * modes.omega)
        matrices = [each[:size] for each in (self._stiffness, self._damping, self._mass)]
        # A mode that is not driven stays still, and one that is has no steady amplitude.
        held = (
            resonant @ np.abs(modes.shapes) ** 2 * np.maximum(model.stiffness, model.lowest**2 or 1)
        )
        if model.coupled:
            found = np.zeros(forces.shape, complex)
            for row, (s, force) in enumerate(zip(rate[:, 0], forces, strict=True)):
                matrix = matrices[0] + s * (matrices[1] + s * matrices[2])
                nudge = held[row] * np.where((s == 0) & (model.stiffness == 0), 1, 1e-12j)
                found[row] = np.linalg.solve(matrix.T + np.diag(nudge), force)
        else:
            stiffness, damping, mass = (matrix.diagonal() for matrix in matrices)
            found = forces / (stiffness + rate * (damping + rate * mass) + 1j * held)
        found[(resonant & modes.driven).any(axis=1)] = np.nan
        return np.hstack([found, self._loads(omega)])

    def field(
        self, name: str, omega: Floats, amounts: Complexes, columns: Ints | slice = slice(None)
    ) -> Complexes:
        """As [frequency][place]."""
        model, rate = self.model, 1j * omega[:, None]
        if model.derives(name):
            return model.stress(lambda force: self.field(force, omega, amounts, columns), columns)
        for family in families(model.case):
            if name in (family.motion, family.acceleration):
                moved = _product(amounts, model.shapes[family.motion][:, columns])
                for drag in model.drags:
                    if drag.against is Against.ACCELERATION and family.motion in drag.outputs:
                        moved += _product(
                            rate**2 * amounts, drag.outputs[family.motion][:, columns]
                        )
                return moved if name == family.motion else moved * rate**2
        factors: dict[Against, complex | np.ndarray] = {
            Against.DISPLACEMENT: 1,
            Against.VELOCITY: rate,
            Against.SPIN: rate * self.speeds(omega)[:, None],
            Against.LOSS: 1j,
            Against.ACCELERATION: rate**2,
        }
        found = _product(self._lossy * amounts, model.shapes[name][:, columns])
        for drag in (drag for drag in model.drags if drag.outputs):
            found += _product(factors[drag.against] * amounts, drag.outputs[name][:, columns])
        return found

    @cached_property
    def names(self) -> list[str]:
        case = self.model.case
        derived = ["stress"] if case.outlined else []
        return [*self.model.shapes, *derived, *(f.acceleration for f in families(case))]

    def floors(self, omega: Floats) -> dict[str, Floats]:
        """The model's, for the loads at each frequency. Accelerations are as exact as motions."""
        scale = omega**2 if all(load.phasor for load in self.model.loads) else np.ones(len(omega))
        floors = self.model.floors
        return {
            name: floors[name] * scale for name in floors.keys() & {*self.model.shapes, "stress"}
        }

    def sampled(self, omega: Floats) -> dict[str, Complexes]:
        """Each field at places all along the beam."""
        amounts, places = self.amounts(omega), self.model.places
        found = {n: self.field(n, omega, amounts, places.sampled(n)) for n in self.names}
        # Fibres of one amplitude differ in phase, so only that can be compared.
        return (
            found | {"stress": np.abs(found["stress"]) + 0j} if self.model.case.outlined else found
        )


def _product(amounts: Complexes, outputs: Floats) -> Complexes:
    return np.asarray(amounts.real @ outputs + 1j * (amounts.imag @ outputs))
