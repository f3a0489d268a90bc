"""Iterate each mode in turn until it has converged, or as often as the case says."""

import math
from functools import partial

import numpy as np

from beamtab.methods.result import Result, Trial
from beamtab.methods.sizes import Tally, check_iterations
from beamtab.methods.tn1522.spacing import station_beam
from beamtab.methods.tn1522.spectrum import Spectrum, spectrum
from beamtab.methods.tn1522.steps import Iteration, Steps
from beamtab.model import units as u
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.features import rigid_motions
from beamtab.model.mode import AT_REST, Mode, ModeShape, unit_point
from beamtab.model.profile import as_profile
from beamtab.worksheet.across_rows import Stack
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.table import Detail, Table

#: A mode has converged when an iteration changes its shape by less than this.
TOLERANCE = 1e-8
#: On unequal stations, which no printed table binds, this will do: ω is then good to its square.
UNEQUAL_TOLERANCE = 1e-4
#: Round-off may excuse a larger change, up to this.
LOOSEST = 1e-4
#: Plain iteration gets this many tries before it starts afresh from a better shape.
PATIENCE = 30
#: Nobody works more intervals than this by hand, so there the iteration starts from the answer.
HAND_SIZED = 100


def summation(case: Case, count: int) -> Result:
    return trial(case, count, "summation").finish()


def equivalent_load(case: Case, count: int) -> Result:
    return trial(case, count, "equivalent-load").finish()


def trial(case: Case, count: int, method: str) -> Trial:
    """The frequencies that the iteration will reach are known before it starts."""
    if case.zero_slope is not None and all(m.kind != "rotation" for m in rigid_motions(case)):
        raise InputError(
            "zero_slope is for a beam that is free to rotate as a whole. Remove it.", "zero_slope"
        )
    check_iterations(case)
    steps = Steps(station_beam(case, equivalent_loads=method == "equivalent-load"))
    roots = spectrum(steps, count)
    omegas = np.sqrt(roots.omega2[:count]).tolist()
    return Trial(omegas, partial(_iterated, steps, roots, count, method), steps.beam.warnings)


def _iterated(steps: Steps, roots: Spectrum, count: int, method: str) -> Result:
    beam, case = steps.beam, steps.beam.case
    tables, warnings, modes, converged = list(steps.tables), list(beam.warnings), [], True
    tally = Tally(len(beam.grid.s))
    for number in range(1, min(count, len(roots.omega2)) + 1):
        search = _Search(steps, roots, tally)
        converged &= search.run()
        warnings += search.warnings
        table = Table(str(number), f"Mode {number}: the result")
        tables += [*search.shown(), table]
        shape = steps.close(table, search.iterations[-1])
        values = shape["Y"].numbers()
        found = ModeShape(
            x=case.length * beam.grid.s if beam.shown else np.linspace(0, case.length, len(values)),
            deflection=values if case.bends else None,
            twist=values if case.twists else None,
            sprung=shape["sprung"].numbers() if beam.mounts else None,
        )
        modes.append(Mode.of(number, math.sqrt(abs(search.iterations[-1].omega2)), found))
    return Result(
        case=case,
        method=method,
        modes=modes,
        rigid_body_modes=len(steps.rigid),
        converged=converged,
        intervals=beam.grid.intervals,
        warnings=warnings,
        _tables=lambda: tables,
    )


class _Search:
    """The iterations of one mode."""

    def __init__(self, steps: Steps, roots: Spectrum, tally: Tally) -> None:
        self.tally = tally
        self.steps, self.roots, self.case = steps, roots, steps.beam.case
        self.number = steps.number
        self.target = float(roots.omega2[self.number - 1])
        self.tolerance = min(TOLERANCE + float(roots.noise[self.number - 1]), LOOSEST)
        #: How near ω² must then be to the station model's own.
        self.slack = 100 * self.tolerance
        if steps.beam.shown:
            # What is left in a low mode comes back in the highest, by the ratio of their ω².
            highest = float(roots.omega2[: self.case.modes_wanted].max())
            self.tolerance = max(self.tolerance, UNEQUAL_TOLERANCE * self.target / highest)
            self.slack = max(self.slack, UNEQUAL_TOLERANCE**1.5)
        self.tables: list[Table] = []
        self.iterations: list[Iteration] = []
        self.warnings: list[str] = []

    def run(self) -> bool:
        """Returns whether the mode was found."""
        number, asked = self.number, self.case.iterations
        exact = self.roots.shapes[number - 1]
        hand_sized = self.steps.beam.grid.intervals <= HAND_SIZED
        given = self.case.start.get(number)
        if given is not None:
            start, remark = self._given(np.array(given, float)), "as given"
        elif hand_sized:
            start, remark = _sketch(exact), "a two-decimal sketch of the mode"
        else:
            start, remark = exact, "from block iteration"
        # The next mode fades by this ratio at each iteration.
        fading = self.target / self.roots.omega2[number:].min(initial=math.inf)
        worthwhile = hand_sized and fading**PATIENCE < self.tolerance * 100
        guessed = len(self.case.assumed_omega2.get(number, ()))
        tries = asked or max(PATIENCE if worthwhile else 2, guessed)
        if self._attempt(f"{number}.0", f"assumed shape, {remark}", start, tries):
            return True
        if given is not None and not self._nearest():
            self.warnings.append(
                f"the start given for mode {number} does not lead to that mode; it was replaced."
            )
        key, title = f"{number}.{len(self.iterations)}b", "fresh start, from block iteration"
        if self._attempt(key, title, exact, asked or PATIENCE):
            return True
        if not self.iterations:
            raise InputError(
                f"these stations cannot show mode {number}. Raise intervals.", "intervals"
            )
        self.warnings.append(
            f"mode {number} did not converge: its shape still changes by "
            f"{self.iterations[-1].change:.1g}. Change intervals, or use method converged."
        )
        return False

    def _attempt(self, key: str, title: str, start: dict[str, Floats], tries: int) -> bool:
        table = Table(key, f"Mode {self.number}: {title}")
        shape = self.steps.start(table, start, None if self.tables else 0)
        self.tables.append(table)
        self.tally.add(table)
        for _ in range(tries):
            step = len(self.iterations) + 1
            table = Table(
                f"{self.number}.{step}", f"Mode {self.number}, iteration {step}", Detail.ALL
            )
            last = self.steps.iterate(table, shape, step) if shape else None
            if last is None:
                return False
            self.tables.append(table)
            self.tally.add(table)
            self.iterations.append(last)
            shape = last.shape
            if last.change < self.tolerance and not self.case.iterations:
                return abs(last.omega2 / self.target - 1) < self.slack
        if not (self.case.iterations and self._nearest()):
            return False
        short = 100 * abs(math.sqrt(self.iterations[-1].omega2 / self.target) - 1)
        if short > 0.01:
            self.warnings.append(
                f"mode {self.number} was stopped after iteration {len(self.iterations)}, as asked, "
                f"{short:.2g} % from the frequency that it would converge to."
            )
        return True

    def _nearest(self) -> bool:
        """Whether the last ω² is nearer to this mode's than to any other's."""
        if not self.iterations or self.iterations[-1].omega2 <= 0:
            return False
        distance = np.abs(np.log(self.roots.omega2 / self.iterations[-1].omega2))
        return bool(distance[self.number - 1] <= distance.min() + LOOSEST)

    def _given(self, values: Floats) -> dict[str, Floats]:
        beam = self.steps.beam
        if len(values) != len(beam.grid.s) or self.case.fitted:
            values = as_profile(values)(beam.grid.s)
        sprung = beam.mounts.under.apply(values) if beam.mounts else np.empty(0)
        slopes = np.gradient(values, beam.reach * beam.grid.s)
        return {"Y": values, "turn": slopes[beam.turning.stations], "sprung": sprung}

    def shown(self) -> list[Table]:
        """The first and last iterations, with the convergence between and the rest on request."""
        first, last = self.iterations[0].table, self.iterations[-1].table
        first.detail = last.detail = Detail.BRIEF
        if first is last:
            return self.tables
        table = Table(f"{self.number}.convergence", f"Mode {self.number}: convergence")
        rows = Rows.named("Iteration", [str(step + 1) for step in range(len(self.iterations))])
        for index, equation in enumerate((11, 12, 13)):
            values = Stack(rows, [iteration.frequencies[index] for iteration in self.iterations])
            table.derive(f"eq{equation}", f"ω², eq. {equation}", values)
        table.given(
            "change",
            "Change",
            [float(f"{i.change:.1e}") for i in self.iterations],
            rows,
            unit=u.NUMBER,
        ).fixed = True
        return [*self.tables[:-1], table, self.tables[-1]]


def _sketch(shape: dict[str, Floats]) -> dict[str, Floats]:
    """The shape as an engineer would read it off a drawing."""
    deflection = shape["Y"]
    if np.abs(deflection).max() < AT_REST:
        return shape
    unit = deflection[unit_point(deflection)]
    return {part: np.round(v / unit, 2 if part == "Y" else 4) + 0.0 for part, v in shape.items()}
