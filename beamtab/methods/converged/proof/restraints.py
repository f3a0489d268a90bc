"""The columns of supports and springs to ground."""

import math
from typing import NamedTuple

from beamtab.methods.converged.proof.loading import Loading
from beamtab.model import units as u
from beamtab.model.case import Case, Restraint
from beamtab.model.motions import DEFLECTION, MOTION_INDEX, ROTATION
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column

#: A spring this much stiffer than the beam is all but a support: its load is a given reaction.
STIFF = 1e3


class Names(NamedTuple):
    spring: str
    stiffness: str
    spring_load: str
    reaction: str


_NAMES = {
    "deflection": Names("spring", "α", "−αy", "R"),
    "slope": Names("rotational_spring", "β", "−βθ", "C_R"),
    "twist": Names("torsional_spring", "α_t", "−α_t φ", "T_R"),
}


class Reaction(NamedTuple):
    """Given loads along one motion."""

    motion: int
    column: Column
    #: For springs, how far those loads say that they have moved.
    stretch: Column | None = None


def add_restraints(loading: Loading) -> list[Reaction]:
    """The root's own supports are left out, since the sums from the tip end there."""
    beam, reactions = loading.beam, []

    def layers(restraints: list[Restraint]) -> list[tuple[str, Rows, list[Restraint]]]:
        return list(beam.layers(restraints, lambda restraint: restraint.x))

    for kind, names in _NAMES.items():
        every = [r for r in beam.case.restraints if r.motion == kind]
        stiff = _stiff(beam.case, kind) if every else 0.0
        for layer in layers([r for r in every if r.stiffness < stiff]):
            _soft_springs(loading, names, *layer)
        for layer in layers([r for r in every if stiff <= r.stiffness < math.inf]):
            reactions.append(_stiff_springs(loading, names, *layer))
        for suffix, rows, held in layers([r for r in every if r.stiffness == math.inf and r.x]):
            column = _given(loading, names.reaction + suffix, names.reaction, rows, held)
            reactions.append(Reaction(MOTION_INDEX[kind], column))
    for suffix, rows, places in beam.layers(list(beam.case.couplings), lambda x: x):
        _couplings(loading, suffix, rows, places)
    return reactions


def _couplings(loading: Loading, suffix: str, rows: Rows, places: list[float]) -> None:
    values = [loading.beam.case.couplings[x] for x in places]
    stiffness = loading.beam.table.given(
        f"coupling_spring{suffix}", "k_c", values, rows, unit=u.COUPLING_SPRING
    )
    for name, along, by in (("force", DEFLECTION, ROTATION), ("couple", ROTATION, DEFLECTION)):
        rule, label = (
            -(stiffness * loading.motion_at(by, rows)),
            f"−k_c {loading.motions[by].label}",
        )
        load = loading.table.derive(f"coupling_{name}{suffix}", label, rule, "a spring's load")
        loading.points[along].append(load)
        loading.work(load, load * loading.motion_at(along, rows), inertial=False)


def _stiff(case: Case, kind: str) -> float:
    section = case.beam.torsional_stiffness if kind == "twist" else case.beam.bending_stiffness
    assert section
    return STIFF * section.mean / case.length ** (3 if kind == "deflection" else 1)


def _given(loading: Loading, name: str, label: str, rows: Rows, held: list[Restraint]) -> Column:
    values = [loading.beam.mode.reactions[restraint] for restraint in held]
    column = loading.table.given(
        name,
        label,
        values,
        rows,
        meaning="reaction",
        unit=u.FORCE if held[0].motion == "deflection" else u.MOMENT,
    )
    loading.points[MOTION_INDEX[held[0].motion]].append(column)
    return column


def _stiffness(loading: Loading, name: str, rows: Rows, springs: list[Restraint]) -> Column:
    kind, values = springs[0].motion, [spring.stiffness for spring in springs]
    label = _NAMES[kind].stiffness
    return loading.beam.table.given(name, label, values, rows, unit=u.SPRING_UNITS[kind])


def _soft_springs(
    loading: Loading, names: Names, suffix: str, rows: Rows, springs: list[Restraint]
) -> None:
    name, motion = names.spring + suffix, MOTION_INDEX[springs[0].motion]
    stiffness = _stiffness(loading, name, rows, springs)
    moved = loading.motion_at(motion, rows)
    load = loading.table.derive(name, names.spring_load, -(stiffness * moved), "a spring's load")
    loading.points[motion].append(load)
    loading.work(load, load * moved, inertial=False)


def _stiff_springs(
    loading: Loading, names: Names, suffix: str, rows: Rows, springs: list[Restraint]
) -> Reaction:
    name, table = f"stiff_{names.spring}{suffix}", loading.table
    stiffness = _stiffness(loading, name, rows, springs)
    load = _given(loading, name, f"{names.reaction}({names.stiffness})", rows, springs)
    label = f"−{names.reaction}/{names.stiffness}"
    stretch = table.derive(
        f"{name}_stretch",
        label,
        -(load / stiffness),
        "a spring's stretch",
        unit=u.RESULT_UNITS[springs[0].motion],
    )
    work = (load * stretch).total()
    loading.strained.append(-table.derive(f"{name}_work", f"∫ work of {load.label}", work))
    return Reaction(MOTION_INDEX[springs[0].motion], load, stretch)
