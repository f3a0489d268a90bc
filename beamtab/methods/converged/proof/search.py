"""Each mode's proof, on the fewest stations that make it one."""

import math
from functools import cache, partial

from beamtab.methods.converged.proof.beam import ExactMode, ProofBeam
from beamtab.methods.converged.proof.table import Proof, prove
from beamtab.methods.fewest import CLOSE, fewest
from beamtab.model.bays import Fitting
from beamtab.model.case import Case
from beamtab.worksheet.table import Table

#: The misfit of the shape that will do, up to so many intervals. One pass magnifies what its
#: quadrature leaves of a lower mode by the ratio of their ω², so a high mode cannot come back well.
POOR = 0.05
DEMANDS = ((0.01, 39), (POOR, 120), (math.inf, 4000))
#: Each try is a whole table, so one within this share of the fewest intervals is kept.
SLACK = 0.2


def shortest_proof(case: Case, mode: ExactMode, constants: Table) -> Proof:
    fitting, omega = Fitting(case, mode.number), math.sqrt(mode.omega2)

    @cache
    def proof(intervals: int) -> Proof:
        return prove(ProofBeam(case, mode, fitting.stations(intervals), constants))

    def excess(misfit: float, intervals: int) -> float:
        found = proof(intervals)
        if not math.isfinite(found.worked_omega):
            return math.inf
        return max(abs(found.worked_omega / omega - 1) / CLOSE, found.misfit / misfit)

    least, chosen = 0, None
    for misfit, most in DEMANDS:
        guess = max(fitting.likely_intervals * 4 // 3, least)
        if misfit == POOR:
            most = max(most, 3 * len(fitting.edges))
        if guess > 3 * most:
            continue
        counts = [count for count in fitting.totals(min(most, 20 * guess)) if count >= least]
        if chosen := fewest(partial(excess, misfit), counts, guess, SLACK):
            break
        least = counts[-1] if counts else least
    found = proof(chosen or least)
    found.tables[-1].remarks += _verdict(found, omega)
    return found


def _verdict(proof: Proof, omega: float) -> list[str]:
    lines = [
        f"Worked ω is {100 * (proof.worked_omega / omega - 1):+.2g} % from the converged ω. "
        f"The shape came back to {100 * proof.misfit:.2g} %."
    ]
    if proof.misfit > POOR:
        lines.append(
            "One pass magnifies any trace of a lower mode, so at this frequency Y is no test of y."
        )
    return lines
