"""One mode's proof table, from its loading to its frequency."""

import math
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.proof.beam import ProofBeam
from beamtab.methods.converged.proof.bodies import Mounted, add_bodies
from beamtab.methods.converged.proof.integration import Pass
from beamtab.methods.converged.proof.loading import Loading, add_spread_loads
from beamtab.methods.converged.proof.restraints import Reaction, add_restraints
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.motions import DEFLECTION, ROTATION, TRANSLATIONS, TWIST
from beamtab.worksheet.rules import Column, Reader, Rule, SquareRoot, summed
from beamtab.worksheet.table import Table, rework

#: A support condition counts for this much more than the fit of the shape at one station.
CONDITION_WEIGHT = 1e6


class Proof(NamedTuple):
    tables: list[Table]
    intervals: int
    #: nan if the stations are so few that the energies sum to less than nothing.
    worked_omega: float
    #: How far the shape came back from where it started, as a share of it (root mean square).
    misfit: float


class Miss(NamedTuple):
    """What would be zero for a true mode, and the part of the shape that it is a miss of."""

    rule: Rule
    of: Rule | None


def prove(beam: ProofBeam, kind: type[Pass]) -> Proof:
    number = beam.mode.number
    table = Table(f"{number}.proof", f"Mode {number}: proof by one pass")
    table.repeat(beam.x, beam.spacing)
    loading = Loading(beam, table)
    add_spread_loads(loading)
    mounted = add_bodies(loading)
    reactions = add_restraints(loading)
    worked = kind(loading)
    misses = _misses(worked, mounted, reactions)
    _meet_conditions(worked, reactions, misses)
    misfit = misfit_of(table, misses)
    inertia = table.derive("inertia", "Work of the inertia loads", summed(loading.inertia_work))
    with np.errstate(invalid="ignore", divide="ignore"):
        ratio = worked.frequency_ratio(inertia, loading.strained, loading.stored)
        rule = SquareRoot(loading.omega2 * ratio)
        omega = table.derive("worked_omega", "Worked ω", rule, "ω by eq. 12")
    return Proof([beam.table, table], beam.grid.intervals, omega.value, misfit.value)


def _misses(worked: Pass, mounted: list[Mounted], reactions: list[Reaction]) -> list[Miss]:
    table, motions = worked.table, worked.loading.motions
    misses = []
    for motion, returned in worked.returned.items():
        given = motions[motion]
        name, label = f"{returned.key.rpartition('.')[2]}_miss", f"{returned.label}−{given.label}"
        miss = table.derive(name, label, returned - given, "zero for a true mode")
        if motion == DEFLECTION:
            misses.append(Miss(worked.counted(miss), worked.counted(given)))
        else:
            misses.append(Miss(*(as_length(worked.beam, motion, rule) for rule in (miss, given))))
    for each in mounted:
        rows = each.displacement.rows
        under = {
            motion: column.at(rows, rows.stations) for motion, column in worked.returned.items()
        }
        parts = [under[DEFLECTION]] if DEFLECTION in under else []
        parts += [each.offset * under[TWIST]] if each.offset else []
        rule = summed([*parts, each.stretch])
        moved = table.derive(f"Z{each.suffix}", "Z", rule, "motion of a mounted mass")
        misses.append(Miss(moved - each.displacement, each.displacement))
    for motion, column, stretch in reactions:
        if stretch:
            rule = stretch - worked.loading.motion_at(motion, column.rows)
            misses.append(Miss(as_length(worked.beam, motion, rule), None))
    return misses + [Miss(rule, None) for rule in worked.unbalanced]


def as_length(beam: ProofBeam, motion: int, rule: Rule) -> Rule:
    """An angle times an arm, so that it can be set against a deflection."""
    case = beam.case
    if motion in TRANSLATIONS or not (case.bends or beam.mode.sprung):
        return rule
    if motion == ROTATION:
        arm = beam.constant("L", "L", case.length, unit=u.LENGTH)
    else:
        radius = math.sqrt(case.total_polar_inertia / (case.total_mass or 1)) or case.length
        arm = beam.constant("arm", "r, the radius of gyration", radius, unit=u.LENGTH)
    arm.fixed = True
    return arm * rule


def _meet_conditions(worked: Pass, reactions: list[Reaction], misses: list[Miss]) -> None:
    """Trim the given reactions, root motions and moments to suit the table's own arithmetic.

    The exact ones would leave its small errors of quadrature to grow along the whole beam, as on a
    cantilever. What the conditions leave open, such as a rigid-body motion, is set by the best fit.
    """
    unknowns = [reaction.column for reaction in reactions] + worked.trimmed
    if not unknowns:
        return
    size = _size(np.concatenate([miss.of.numbers() for miss in misses if miss.of]))
    residuals = [(miss.rule, 1 / size) for miss in misses]
    residuals += [(left, CONDITION_WEIGHT / _size(of.values)) for left, of in worked.left_over]
    for motion, column, stretch in reactions:
        if motion in worked.returned and not stretch:
            moved = worked.returned[motion].at(column.rows, column.rows.stations)
            residuals.append((as_length(worked.beam, motion, moved), CONDITION_WEIGHT / size))
    minimise(worked.table, unknowns, residuals)


def minimise(table: Table, unknowns: list[Column], residuals: list[tuple[Rule, float]]) -> None:
    """Change the `unknowns` to make the weighted `residuals`, which are linear in them, least."""
    start = np.concatenate([column.values for column in unknowns])
    cuts = np.cumsum([len(column.values) for column in unknowns])[:-1]

    def reworked(values: Floats) -> Reader:
        return rework(table, dict(zip(unknowns, np.split(values, cuts, axis=-1), strict=True)))

    # Any step will do that round-off does not swamp, and a reaction at a node is only round-off.
    steps = np.maximum(np.abs(start), max(_size(column.values) for column in table.columns))
    trials = start + np.vstack([0 * start, np.diag(steps)])
    read, each_trial = reworked(trials), np.zeros((len(trials), 1))
    found = np.hstack([weight * rule.evaluate(read) + each_trial for rule, weight in residuals])
    effects = found[1:] - found[0]
    norms = np.maximum(np.linalg.norm(effects, axis=1), 1e-300)
    trims = np.linalg.lstsq((effects / norms[:, None]).T, -found[0], rcond=1e-13)[0]
    read = reworked(start + trims / norms * steps)
    for column in table.own:
        column.values = read(column)


def _size(values: Floats) -> float:
    return float(np.abs(values).max()) or 1.0


def misfit_of(table: Table, misses: list[Miss]) -> Column:
    missed = table.derive("missed", "Σ misses²", summed((m.rule * m.rule).total() for m in misses))
    whole = table.derive("whole", "Σ shape²", summed((m.of * m.of).total() for m in misses if m.of))
    meaning = "how far the shape came back from itself, as a share of it"
    return table.derive("misfit", "Misfit of the shape", SquareRoot(missed / whole), meaning)
