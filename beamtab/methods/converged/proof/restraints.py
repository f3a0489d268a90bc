"""The columns of supports and springs to ground."""

import math
from typing import NamedTuple

from beamtab.methods.converged.proof.beam import ProofBeam
from beamtab.methods.converged.proof.loading import Loading
from beamtab.model import units as u
from beamtab.model.case import Case, Restraint
from beamtab.model.motions import DEFLECTION, MOTION_INDEX, ROTATION, TRANSLATIONS
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column
from beamtab.worksheet.table import Table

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
    "edge": Names("spring_edge", "α_edge", "−α_edge v", "R_edge"),
    "edge_slope": Names("rotational_spring_edge", "β_edge", "−β_edge ψ", "C_edge"),
    "axial": Names("axial_spring", "α_axial", "−α_axial u", "R_axial"),
}


class Reaction(NamedTuple):
    """Given loads along one motion."""

    motion: int
    column: Column
    #: For springs: how far those loads say that they have moved, and their work in doing so.
    stretch: Column | None = None
    work: Column | None = None


def reactions_along(beam: ProofBeam, table: Table, kind: str, stiff: float = 0.0) -> list[Reaction]:
    """The given loads of the springs that are that `stiff` or more, and of the supports.

    The root's own supports are left out, since the sums from the tip end there.
    """
    every = [r for r in beam.case.restraints if r.motion == kind]
    springs = [r for r in every if stiff <= r.stiffness < math.inf]
    supports = [r for r in every if r.stiffness == math.inf and r.x]
    found = [_stiff_springs(beam, table, *layer) for layer in beam.layers(springs, lambda r: r.x)]
    for suffix, rows, held in beam.layers(supports, lambda r: r.x):
        label = _NAMES[kind].reaction
        column = _given(beam, table, label + suffix, label, rows, held)
        found.append(Reaction(MOTION_INDEX[kind], column))
    return found


def add_restraints(loading: Loading) -> list[Reaction]:
    """Those of a beam in a plane, where a soft spring's load is worked out from the shape."""
    beam, reactions = loading.beam, []
    for kind, names in _NAMES.items():
        if not (every := [r for r in beam.case.restraints if r.motion == kind]):
            continue
        stiff = _stiff(beam.case, kind)
        for layer in beam.layers([r for r in every if r.stiffness < stiff], lambda r: r.x):
            _soft_springs(loading, names, *layer)
        reactions += reactions_along(beam, loading.table, kind, stiff)
    for motion, column, _, work in reactions:
        loading.points[motion].append(column)
        if work:
            loading.strained.append(-work)
    for suffix, rows, places in beam.layers(list(beam.case.couplings), lambda x: x):
        _couplings(loading, suffix, rows, places)
    return reactions


def _couplings(loading: Loading, suffix: str, rows: Rows, places: list[float]) -> None:
    values = [loading.beam.case.couplings[x] for x in places]
    stiffness = loading.beam.table.given(
        f"coupling_spring{suffix}", "k_c", values, rows, unit=u.COUPLING_SPRING
    )
    for name, along, by in (("force", DEFLECTION, ROTATION), ("couple", ROTATION, DEFLECTION)):
        rule = -(stiffness * loading.motion_at(by, rows))
        label = f"−k_c {loading.motions[by].label}"
        load = loading.table.derive(f"coupling_{name}{suffix}", label, rule, "a spring's load")
        loading.points[along].append(load)
        loading.work(load, load * loading.motion_at(along, rows), inertial=False)


def _stiff(case: Case, kind: str) -> float:
    section = case.beam.torsional_stiffness if kind == "twist" else case.beam.bending_stiffness
    assert section
    return STIFF * section.mean / case.length ** (3 if kind == "deflection" else 1)


def _given(
    beam: ProofBeam, table: Table, name: str, label: str, rows: Rows, held: list[Restraint]
) -> Column:
    values = [beam.mode.reactions[restraint] for restraint in held]
    unit = u.FORCE if MOTION_INDEX[held[0].motion] in TRANSLATIONS else u.MOMENT
    return table.given(name, label, values, rows, meaning="reaction", unit=unit)


def _stiffness(beam: ProofBeam, name: str, rows: Rows, springs: list[Restraint]) -> Column:
    kind, values = springs[0].motion, [spring.stiffness for spring in springs]
    return beam.table.given(name, _NAMES[kind].stiffness, values, rows, unit=u.SPRING_UNITS[kind])


def _soft_springs(
    loading: Loading, names: Names, suffix: str, rows: Rows, springs: list[Restraint]
) -> None:
    name, motion = names.spring + suffix, MOTION_INDEX[springs[0].motion]
    stiffness = _stiffness(loading.beam, name, rows, springs)
    moved = loading.motion_at(motion, rows)
    load = loading.table.derive(name, names.spring_load, -(stiffness * moved), "a spring's load")
    loading.points[motion].append(load)
    loading.work(load, load * moved, inertial=False)


def _stiff_springs(
    beam: ProofBeam, table: Table, suffix: str, rows: Rows, springs: list[Restraint]
) -> Reaction:
    kind = springs[0].motion
    names = _NAMES[kind]
    name = f"stiff_{names.spring}{suffix}"
    stiffness = _stiffness(beam, name, rows, springs)
    load = _given(beam, table, name, f"{names.reaction}({names.stiffness})", rows, springs)
    stretch = table.derive(
        f"{name}_stretch",
        f"−{names.reaction}/{names.stiffness}",
        -(load / stiffness),
        "a spring's stretch",
        unit=u.RESULT_UNITS[kind],
    )
    work = table.derive(f"{name}_work", f"∫ work of {load.label}", (load * stretch).total())
    return Reaction(MOTION_INDEX[kind], load, stretch, work)
