"""How each hand method's error falls as its stations increase."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from beamtab.methods.converged.eigen import converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.methods.judging import FIT_TO_JUDGE
from beamtab.methods.registry import Method, covering
from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.validation import validate_inertia

#: Every count up to the first is tried; past it, only its doublings.
EVERY_UP_TO, FINEST = 20, 320
#: Smaller errors than this, in percent, say nothing about the order.
NOISE = 1e-10


@dataclass
class Convergence:
    """One method's errors in percent, by number of intervals; nan for a mode it cannot give."""

    method: str
    errors: dict[int, Floats] = field(default_factory=dict)
    orders: list[float | None] = field(default_factory=list)
    #: For each mode, the fewest intervals from which every finer one tried is accurate enough.
    fewest: list[int | None] = field(default_factory=list)


@dataclass(frozen=True)
class Study:
    case: Case
    accuracy: float
    omegas: Floats
    methods: list[Convergence]
    warnings: list[str]


def study(case: Case, accuracy: float) -> Study:
    """`accuracy` is in percent of ω."""
    plain = replace(
        case, start={}, assumed_omega2={}, zero_slope=None, iterations=None, intervals=1
    )
    plain = replace(plain, stations=case.stations if case.fitted else None, normalise="tip")
    validate_inertia(case)
    with case.source.blamed():
        if case.plate:
            raise InputError(
                "study is for straight beams. For this, solve shows the true error of `lumped`."
            )
        if case.axis:
            raise InputError(
                "study is for straight beams. For a curved one, solve shows its method's error."
            )
        methods = [method for method in covering(plain) if not method.continuous]
        omegas, errors = _exact(plain) if methods else np.empty((2, 0))
        if not len(omegas):
            raise InputError(
                "no hand method covers this case, so there is nothing to study. Use solve."
            )
    warnings = []
    if errors.max() > FIT_TO_JUDGE:
        warnings.append(f"the converged frequencies may be off by {100 * errors.max():.1g} %.")
    return Study(
        case, accuracy, omegas, [_follow(m, plain, omegas, accuracy) for m in methods], warnings
    )


def _exact(case: Case) -> tuple[Floats, Floats]:
    """The converged ω, and their relative errors."""
    if case.shell:
        from beamtab.methods.shell.modes import converged_shell

        modes = converged_shell(case, case.modes_wanted).modes
        return np.array([m.omega for m in modes]), np.array([m.error_estimate for m in modes])
    roots = converged_roots(Mesh(case), case.modes_wanted)
    return np.sqrt(roots.omega2), roots.errors


def _counts(method: Method, aligned: int) -> list[int]:
    doublings = {first * 2**power for first in (EVERY_UP_TO, aligned) for power in range(9)}
    most = min(FINEST, method.most_intervals)
    return sorted(count for count in {*range(1, EVERY_UP_TO), *doublings} if count <= most)


def _follow(method: Method, case: Case, omegas: Floats, accuracy: float) -> Convergence:
    def errors(count: int) -> Floats:
        found = np.full(len(omegas), math.nan)
        try:
            result = method.run(replace(case, intervals=count), len(omegas))
        except InputError:
            return found
        if result.converged:
            found[: len(result.modes)] = [mode.omega for mode in result.modes]
        return np.asarray(100 * (found / omegas - 1))

    # An order shows only while every attachment and step stays on a station.
    aligned = 1 if case.fitted else case.aligned_intervals or 1
    counts = _counts(method, aligned if EVERY_UP_TO % aligned else EVERY_UP_TO)
    record = Convergence(method.name, {count: errors(count) for count in counts})
    for mode in range(len(omegas)):
        sizes = {count: abs(float(record.errors[count][mode])) for count in counts}
        pairs = [n for n in counts if sizes[n] > NOISE and sizes.get(2 * n, 0) > NOISE]
        pairs = [n for n in pairs if n % aligned == 0] or pairs
        record.orders.append(math.log2(sizes[pairs[-1]] / sizes[2 * pairs[-1]]) if pairs else None)
        failing = max((n for n in counts if not sizes[n] <= accuracy), default=0)
        enough = next((n for n in counts if n > failing), None)
        while enough and enough - failing > 1:
            middle = (enough + failing) // 2
            close = abs(errors(middle)[mode]) <= accuracy
            enough, failing = (middle, failing) if close else (enough, middle)
        record.fewest.append(enough)
    return record
