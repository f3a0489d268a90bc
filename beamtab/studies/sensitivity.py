"""The derivative of each frequency by each input, and the scatter that tolerances cause."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from beamtab.methods.converged.eigen import TOLERANCE, Roots, converged_roots
from beamtab.methods.converged.frozen import FrozenModes
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.converged.modes import from_roots
from beamtab.methods.registry import METHODS
from beamtab.methods.solve import notes_on, with_warnings
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError, Key, dotted
from beamtab.model.features import axial_key, complex_key, idle_keys, shares_load
from beamtab.model.matrices import MatrixProfile
from beamtab.model.mode import Mode
from beamtab.model.profile import Profile, as_profile
from beamtab.model.validation import STIFFNESSES, validate, validate_inertia

#: Only the energy is differenced, which is smooth and needs no solve. This leaves 1e-10 of it.
STEP = 1e-5
#: Shapes are only half as exact as frequencies, so they are refined to this share of the energy.
TARGET = 1e-15
#: Modes this close are a repeated pair.
REPEATED = 1e-7
_NOT_AMOUNTS = ("x", "y", "support", "hinge", "loss_factor")


class Spread(NamedTuple):
    """An input that varies along the span. Arrays have a column for each mode."""

    #: Δω/ω for each Δp/p, in each segment.
    relative: Floats
    #: Δω for a unit more all along each segment. A matrix has none.
    derivative: Floats | None
    #: At the `nodes`: Δω/ω for each Δp/p, per length.
    density: Floats
    #: Δω/ω for each Δp/p that goes whichever way does most, place by place.
    worst: Floats


class Input(NamedTuple):
    key: str
    #: Δω/ω for each Δp/p, by mode.
    relative: Floats
    #: If it is one number.
    value: float | None = None
    spread: Spread | None = None


class Scatter(NamedTuple):
    """In percent of each frequency."""

    #: By key, in percent.
    tolerances: dict[str, float]
    worst: Floats
    root_sum_square: Floats


@dataclass(frozen=True)
class Sensitivity:
    case: Case
    modes: list[Mode]
    #: Those of the segments.
    edges: Floats
    nodes: Floats
    inputs: list[Input]
    #: Of any relative derivative, for each mode.
    errors: Floats
    converged: bool
    warnings: list[str]

    def scatter(self, tolerances: Mapping[str, float]) -> Scatter:
        """To first order. Independent errors each act on the whole of their input."""
        worst = squares = np.zeros(len(self.modes))
        for key, relative, _, spread in self.inputs:
            share = tolerances.get(key, 0.0)
            worst = worst + share * (spread.worst if spread else np.abs(relative))
            squares = squares + (share * relative) ** 2
        return Scatter(dict(tolerances), worst, np.sqrt(squares))


def sensitivity(case: Case, segments: int) -> Sensitivity:
    _check(case)
    edges = np.linspace(0, case.length, segments + 1)
    with case.source.blamed():
        roots = converged_roots(Mesh(case, places=edges[1:-1].tolist()), case.modes_wanted, TARGET)
    if not len(roots.omega2):
        raise InputError("this beam has no elastic mode. Give it some mass that can move.")
    notes, slopes = notes_on(case, METHODS["converged"]), _Slopes(roots, edges)
    result = with_warnings(case, from_roots(roots, TOLERANCE), len(roots.omega2), notes)
    return Sensitivity(
        case,
        result.modes,
        edges,
        slopes.nodes,
        [*slopes.of_the_span(), *slopes.of_the_attachments(), *slopes.of_the_spin()],
        2 * np.sqrt(roots.errors),
        result.converged,
        [*result.warnings, *_repeated(roots.omega2)],
    )


def _check(case: Case) -> None:
    validate(case)
    validate_inertia(case)
    remedy = "`sweep` and `tune` take any case."
    with case.source.blamed():
        if case.surface:
            raise InputError(f"sensitivity is for beams. {remedy}")
        if shares_load(case):
            raise InputError(
                "sensitivity does not follow how the supports of a curved beam share its weight "
                f"or spin. Remove it, as with --set {axial_key(case)}=null. {remedy}",
                axial_key(case) or "",
            )
        if key := complex_key(case):
            raise InputError(
                f"sensitivity is for real modes, and {dotted(key)} makes them complex. Remove it, "
                f"as with --set {dotted(key)}=null. {remedy}",
                *key,
            )


def _repeated(omega2: Floats) -> list[str]:
    pairs = np.flatnonzero(np.diff(omega2) < REPEATED * omega2[1:]) + 1
    if not len(pairs):
        return []
    return [
        f"modes {pairs[0]} and {pairs[0] + 1} have one frequency. The figures hold for changes "
        "that leave each in its own plane; any other parts them along new ones."
    ]


def _difference(energy: Callable[[float], Any]) -> Floats:
    return np.asarray((energy(STEP) - energy(-STEP)) / (2 * STEP))


class _Slopes:
    def __init__(self, roots: Roots, edges: Floats) -> None:
        self._case, self._frozen, self._omega2 = roots.system.case, FrozenModes(roots), roots.omega2
        cells = [panel.cells for panel in roots.system.panels]
        self._s = np.concatenate([each.s for each in cells])
        self._weights = np.concatenate([each.weights for each in cells])[:, None]
        self.nodes = self._s * self._case.length
        self._firsts = np.searchsorted(self.nodes, edges[:-1])
        self._idle = idle_keys(self._case)

    def _density(self, changed: Callable[[float], Case]) -> Floats:
        """Of Δω/ω, per length."""
        energy = _difference(
            lambda step: np.concatenate(self._frozen.along_the_span(changed(step)))
        )
        return energy / (2 * self._omega2)

    def _in_segments(self, density: Floats) -> Floats:
        return np.add.reduceat(density * self._weights, self._firsts)

    def of_the_span(self) -> Iterator[Input]:
        case = self._case
        properties: dict[str, Profile | MatrixProfile] = {
            **case.beam.given(),
            **case.beam.matrices(),
        }
        given: dict[Key, Profile | MatrixProfile] = {
            ("beam", name): value
            for name, value in properties.items()
            if ("beam", name) not in self._idle and name != "fibre_distance"
        }
        if case.axial_force:
            given["axial_force",] = case.axial_force
        for key, value in given.items():
            density, per_unit = self._densities(key, value)
            relative = self._in_segments(density)
            derivative = (
                None if per_unit is None else self._in_segments(per_unit) * self._omega2**0.5
            )
            worst = self._in_segments(np.abs(density)).sum(axis=0)
            spread = Spread(relative, derivative, density, worst)
            constant = value.constant if isinstance(value, Profile) else None
            yield Input(dotted(key), relative.sum(axis=0), constant, spread)

    def _densities(self, key: Key, value: Profile | MatrixProfile) -> tuple[Floats, Floats | None]:
        """For a share more of it, and for a unit more."""

        def with_value(new: Profile | MatrixProfile) -> Case:
            change: dict[str, Any] = {str(key[-1]): new}
            if key[0] == "beam":
                change = {"beam": replace(self._case.beam, **change)}
            return replace(self._case, **change)

        if isinstance(value, MatrixProfile):
            table = value
            return self._density(
                lambda step: with_value(MatrixProfile(table.given * (1 + step), table.fractions))
            ), None
        profile, values = value, value(self._s)[:, None]
        if key[-1] in STIFFNESSES:
            density = self._density(lambda step: with_value(profile * as_profile(1 + step)))
            return density, density / values
        # Where it is zero it has no share to change by, and yet adding some matters.
        size = float(np.abs(values).max()) or self._typical(key)
        per_unit = self._density(lambda step: with_value(profile + as_profile(step * size))) / size
        return per_unit * values, per_unit

    def _typical(self, key: Key) -> float:
        """The energy is linear in all but these, so any step that round-off cannot hide will do."""
        if key[-1] in ("pretwist", "cg_offset", "tension_offset"):
            return 1.0 if key[-1] == "pretwist" else self._case.length
        return (self._case.total_mass or 1.0) / self._case.length / STEP

    def of_the_attachments(self) -> Iterator[Input]:
        for index, item in enumerate(self._case.attachments):
            for name in item.__dataclass_fields__:
                value, key = getattr(item, name), ("attachments", index, name)
                if value and name not in _NOT_AMOUNTS and key not in self._idle:
                    number = None if isinstance(value, tuple) else float(value)
                    yield Input(dotted(key), self._of_attachment(index, name), number)

    def _of_attachment(self, index: int, name: str) -> Floats:
        item = self._case.attachments[index]

        def energy(step: float) -> Floats:
            change = {name: (np.array(getattr(item, name)) * (1 + step)).tolist()}
            return self._frozen.of_attachment(self._case, index, replace(item, **change))

        return _difference(energy) / (2 * self._omega2)

    def of_the_spin(self) -> Iterator[Input]:
        spin = self._case.hub_rotation
        for name in ("speed", "hub_radius", "precone", "pitch"):
            if spin and (value := getattr(spin, name)):
                yield Input(f"rotation.{name}", self._of_spin(name, value), value)

    def _of_spin(self, name: str, value: float) -> Floats:
        def energy(step: float) -> Floats:
            assert self._case.rotation
            change: dict[str, Any] = {name: value * (1 + step)}
            case = replace(self._case, rotation=replace(self._case.rotation, **change))
            spread = (np.concatenate(self._frozen.along_the_span(case)) * self._weights).sum(axis=0)
            items = enumerate(case.attachments)
            return np.asarray(
                spread + sum(self._frozen.of_attachment(case, *item) for item in items)
            )

        return _difference(energy) / (2 * self._omega2)
