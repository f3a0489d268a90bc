"""The dynamical matrix of a cantilever, and its roots."""

import math
from dataclasses import dataclass

import numpy as np

from beamtab.methods.result import Result
from beamtab.methods.station_functions.numbers import numbers_table, station_numbers
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.mode import AT_REST, Mode, ModeShape, unit_point
from beamtab.model.profile import Profile, as_profile
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Table

SHOWN_ITERATIONS = 5
_ROOT_UNITS = {"C": u.RIGIDITY, "I": u.LINE_INERTIA, "B": u.RIGIDITY, "m": u.LINE_MASS, "S": u.MASS}


@dataclass(frozen=True)
class Averages:
    """A property as its value at the root, times a ratio for each interval."""

    root: float
    ratios: Floats

    @staticmethod
    def of(profile: Profile | None, n: int, otherwise: float = 1.0) -> "Averages":
        """Where the root has none of it, the largest average stands in."""
        profile = profile or as_profile(0)
        means = n * profile.integrals(np.linspace(0, 1, n + 1))
        root = float(profile(np.zeros(1))[0]) or float(np.abs(means).max()) or otherwise
        return Averages(root, means / root)


def _beyond(values: Floats) -> Floats:
    """For each interval k, the sum over the intervals r > k."""
    return np.cumsum(values[:, ::-1], axis=1)[:, ::-1] - values


def twist_matrix(stiffness: Floats, inertia: Floats, m: Floats, n: Floats) -> Floats:
    """α (eq. 2); with the bending numbers and the unbalance, γ (eq. 13)."""
    inboard = np.arange(len(stiffness))
    twist = (inertia * (n - inboard * m) + _beyond(inertia * m)) / stiffness
    return np.cumsum(twist, axis=1).T


def deflection_matrix(stiffness: Floats, inertia: Floats, numbers: list[Floats]) -> Floats:
    """β (eq. 8); with the torsion numbers and the unbalance, δ (eq. 13)."""
    m, n, p, q = (inertia * values for values in numbers)
    k = np.arange(1.0, len(stiffness) + 1)
    per_station = (p + _beyond(n) - (k - 0.5) * _beyond(m)) / stiffness
    constant = (-q - (k - 0.5) * _beyond(n) + (k**3 - (k - 1) ** 3) / 3 * _beyond(m)) / stiffness
    matrix: Floats = (k * np.cumsum(per_station, axis=1) + np.cumsum(constant, axis=1)).T
    return matrix


class Cantilever:
    def __init__(self, case: Case) -> None:
        self.case, beam = case, case.beam
        n = self.n = case.interval_count
        step = case.length / n
        numbers = [values.astype(float) for values in station_numbers(n).values()]
        torsion, bending = numbers[:4], numbers[4:]
        self.averages: dict[str, Averages] = {}
        self.matrices: dict[str, Floats] = {}
        self.constants = {"δ": step}
        if case.twists:
            c = self.averages["C"] = Averages.of(beam.torsional_stiffness, n)
            i = self.averages["I"] = Averages.of(beam.polar_inertia, n)
            self.dynamical = self.matrices["α"] = twist_matrix(c.ratios, i.ratios, *torsion[:2])
            #: λ ω².
            self.scale = self.torsion_scale = c.root / (i.root * step**2)
        if case.bends:
            b = self.averages["B"] = Averages.of(beam.bending_stiffness, n)
            m = self.averages["m"] = Averages.of(beam.lateral_mass, n)
            self.dynamical = self.matrices["β"] = deflection_matrix(b.ratios, m.ratios, bending)
            self.scale = b.root / (m.root * step**4)
        if case.motion == "coupled":
            unbalance = beam.own_mass * beam.cg_offset if beam.own_mass and beam.cg_offset else None
            s = self.averages["S"] = Averages.of(unbalance, n, math.sqrt(i.root * m.root))
            self.matrices["γ"] = twist_matrix(c.ratios, s.ratios, *bending[:2])
            self.matrices["δ"] = deflection_matrix(b.ratios, s.ratios, torsion)
            big, epsilon = self.scale / self.torsion_scale, s.root**2 / (m.root * i.root)
            self.constants |= {"r₀": s.root / m.root, "Γ": big, "ε": epsilon}
            alpha, beta, gamma, delta = self.matrices.values()
            self.dynamical = np.block([[big * alpha, epsilon * big * gamma], [delta, beta]])

        values, vectors = np.linalg.eig(self.dynamical)
        order = np.argsort(-np.abs(values))
        # The last roots of a rough beam can be complex or negative: they are no modes.
        sound = (np.abs(values.imag) < 1e-9 * values.real) & (
            values.real > 1e-13 * abs(values).max()
        )
        order = order[np.logical_and.accumulate(sound[order])]
        self.roots, self.vectors = values.real[order], vectors.real[:, order].T

    def shape(self, vector: Floats) -> ModeShape:
        case, n = self.case, self.n
        twist = np.append(0.0, vector[:n])
        deflection = np.append(0.0, vector[-n:]) * self.constants.get("r₀", 1.0)
        bent = case.bends and np.abs(vector[-n:]).max() > AT_REST * np.abs(vector).max()
        leading = deflection if bent else twist
        unit = leading[unit_point(leading)]
        return ModeShape(
            x=np.linspace(0, case.length, n + 1),
            deflection=deflection / unit if case.bends else None,
            twist=twist / unit if case.twists else None,
        )


def station_functions(case: Case, count: int) -> Result:
    beam = Cantilever(case)
    modes = [
        Mode.of(number, math.sqrt(beam.scale / root), beam.shape(vector))
        for number, root, vector in zip(range(1, count + 1), beam.roots, beam.vectors, strict=False)
    ]
    return Result(
        case=case,
        method="station-functions",
        modes=modes,
        rigid_body_modes=0,
        _tables=lambda: _tables(beam, modes),
    )


def _tables(beam: Cantilever, modes: list[Mode]) -> list[Table]:
    stations = [str(station) for station in range(1, beam.n + 1)]
    table = Table("beam", "Interval averages, as ratios to the root")
    intervals = Rows.named("k", stations)
    for name, averages in beam.averages.items():
        table.given(name, f"{name}_k", averages.ratios, intervals, unit=u.NUMBER)
        table.given(f"{name}0", f"{name}₀", averages.root, unit=_ROOT_UNITS[name])
    for index, (label, value) in enumerate(beam.constants.items()):
        table.given(
            ("step", "r0", "Gamma", "epsilon")[index],
            label,
            value,
            unit=u.LENGTH if label in ("δ", "r₀") else u.NUMBER,
        )
    tables = [table, numbers_table(beam.n)]
    keys = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta"}
    tables += [
        _matrix(keys[name], f"Matrix {name}", stations, m) for name, m in beam.matrices.items()
    ]
    letters = {"torsion": "θ", "bending": "y", "coupled": "θy"}[beam.case.motion]
    unknowns = [letter + station for letter in letters for station in stations]
    if beam.case.motion == "coupled":
        tables += [
            _matrix("dynamical", "Dynamical matrix (eq. 14); y is y/r₀", unknowns, beam.dynamical)
        ]
        tables += _uncoupled(beam)
    else:
        tables[-1].title += ", the dynamical matrix"
    return tables + _iterations(beam, modes, Rows.named("Row", unknowns))


def _matrix(key: str, title: str, names: list[str], matrix: Floats) -> Table:
    table, rows = Table(key, title), Rows.named("i \\ j", names)
    for index, name in enumerate(names):
        table.given(f"j{index + 1}", name, matrix[:, index], rows, unit=u.NUMBER)
    return table


def _iterations(beam: Cantilever, modes: list[Mode], rows: Rows) -> list[Table]:
    """Each mode's first few iterations, on the matrix with the lower modes taken out."""
    tables, matrix = [], beam.dynamical
    left_roots, left_vectors = np.linalg.eig(matrix.T)
    for mode, root, vector in zip(modes, beam.roots, beam.vectors, strict=False):
        table = Table(str(mode.number), f"Mode {mode.number}: matrix iteration, root and shape")
        unit, trial, estimates = unit_point(vector), np.ones(len(vector)), []
        for step in range(1, SHOWN_ITERATIONS + 1):
            image = matrix @ trial
            if not image[unit]:
                break
            estimates.append(f"{image[unit]:.6g}")
            trial = image / image[unit]
            table.given(f"trial{step}", f"Trial {step}", trial, rows, unit=u.NUMBER)
        table.given("shape", "Limit", vector / vector[unit], rows, unit=u.NUMBER)
        table.given("root", "λ", root, unit=u.NUMBER)
        table.given("omega2", f"ω² = {beam.scale:.6g} / λ", mode.omega**2, unit=u.OMEGA2)
        table.remarks.append(f"From a column of ones, the trials give λ = {', '.join(estimates)}.")
        if mode.number > 1:
            table.remarks.append(
                "Each lower mode v is first taken out of the matrix, as λ v wᵀ / wᵀv."
            )
        left = left_vectors.real[:, np.argmin(np.abs(left_roots - root))]
        if abs(left @ vector) > AT_REST:
            matrix = matrix - root * np.outer(vector, left) / (left @ vector)
        tables.append(table)
    return tables


def _uncoupled(beam: Cantilever) -> list[Table]:
    """Appendix C. Its eq. C2, as scanned, has 1 − γ where eqs. C1 give 1 + γ."""
    largest = [float(np.linalg.eigvals(beam.matrices[name]).real.max()) for name in "βα"]
    if min(largest) <= 0:
        return []
    bending, torsion = beam.scale / largest[0], beam.torsion_scale / largest[1]
    s, m, i = (beam.averages[name].ratios for name in "SmI")
    epsilon = beam.constants["ε"] * float(s.sum() ** 2 / (m.sum() * i.sum()))
    ratio = torsion / bending
    root = 2 * ratio / (1 + ratio + math.sqrt((1 - ratio) ** 2 + 4 * ratio * epsilon))
    table = Table("uncoupled", "Uncoupled frequencies, and appendix C's estimate")
    table.given("bending", "ω_b", math.sqrt(bending), unit=u.OMEGA)
    table.given("torsion", "ω_t", math.sqrt(torsion), unit=u.OMEGA)
    table.given("ratio", "γ = (ω_t/ω_b)²", ratio, unit=u.NUMBER)
    table.given("epsilon", "ε of the mean section", epsilon, unit=u.NUMBER)
    table.given("root", "Ω, the lower root of (1 − ε)Ω² − (1 + γ)Ω + γ", root, unit=u.NUMBER)
    table.given("estimate", "ω₁ by the estimate, ω_b √Ω", math.sqrt(bending * root), unit=u.OMEGA)
    return [table]
