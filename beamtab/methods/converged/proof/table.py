"""One mode's proof table, from its loading to its frequency."""

import math
from typing import NamedTuple

import numpy as np

from beamtab.methods.converged.proof.beam import ProofBeam
from beamtab.methods.converged.proof.bodies import Mounted, add_bodies
from beamtab.methods.converged.proof.integration import Pass
from beamtab.methods.converged.proof.loading import Loading, add_spread_loads
from beamtab.methods.converged.proof.restraints import Reaction, add_restraints
from beamtab.methods.converged.proof.trimming import Miss, misfit_of, size_of, trim
from beamtab.model import units as u
from beamtab.model.motions import DEFLECTION, ROTATION, TRANSLATIONS, TWIST
from beamtab.worksheet.rules import Rule, SquareRoot, summed
from beamtab.worksheet.table import Table


class Proof(NamedTuple):
    tables: list[Table]
    intervals: int
    #: nan if the stations are so few that the energies sum to less than nothing.
    worked_omega: float
    #: How far the shape came back from where it started, as a share of it (root mean square).
    misfit: float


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
    for motion, column, stretch, _ in reactions:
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
    unknowns = [reaction.column for reaction in reactions] + worked.trimmed
    left_over = [(left, size_of(of.values)) for left, of in worked.left_over]
    gaps = []
    for motion, column, stretch, _ in reactions:
        if motion in worked.returned and not stretch:
            moved = worked.returned[motion].at(column.rows, column.rows.stations)
            gaps.append(as_length(worked.beam, motion, moved))
    trim(worked.table, unknowns, misses, left_over, gaps)
