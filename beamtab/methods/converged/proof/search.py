"""Each mode's proof, on the fewest stations that make it one."""

import math
from typing import NamedTuple

from beamtab.methods.converged.proof import POOR_MISFIT
from beamtab.methods.converged.proof.balance import BalancedPass
from beamtab.methods.converged.proof.beam import ExactMode, ProofBeam, is_pointed
from beamtab.methods.converged.proof.integration import Pass
from beamtab.methods.converged.proof.layout import fitted_to_mode
from beamtab.methods.converged.proof.table import Proof, prove
from beamtab.methods.fewest import CLOSE, fewest
from beamtab.model.bays import Fitting
from beamtab.model.case import Case
from beamtab.model.motions import AXIAL
from beamtab.worksheet.table import Table

#: The misfit of a good proof.
GOOD = 0.01
#: Each try is a whole table, so one within this share of the fewest intervals is kept.
SLACK = 0.2


class Demand(NamedTuple):
    kind: type[Pass]
    misfit: float
    intervals: int


#: The first that can be met is taken. Trimming a given M takes a time that goes as intervals³.
DEMANDS = (
    Demand(Pass, GOOD, 39),
    Demand(BalancedPass, GOOD, 120),
    Demand(Pass, POOR_MISFIT, 120),
    Demand(BalancedPass, POOR_MISFIT, 600),
    Demand(Pass, POOR_MISFIT, 4000),
)
SPATIAL_DEMANDS = (*DEMANDS[:2], Demand(BalancedPass, POOR_MISFIT, 400))


def shortest_proof(case: Case, mode: ExactMode, constants: Table) -> Proof:
    search = _Search(case, mode, constants)
    ladder = SPATIAL_DEMANDS if AXIAL in case.motions else DEMANDS
    demands = (demand for demand in ladder if case.bends or demand.kind is Pass)
    found = next(filter(None, map(search.meeting, demands)), None) or search.nearest()
    found.tables[-1].remarks.append(
        f"Worked ω is {100 * (found.worked_omega / search.omega - 1):+.2g} % from the converged ω. "
        f"The shape came back to {100 * found.misfit:.2g} %."
    )
    if search.excess(found, POOR_MISFIT) > 1:
        found.tables[-1].remarks.append(_why_it_failed(case, found))
    return found


class _Search:
    def __init__(self, case: Case, mode: ExactMode, constants: Table) -> None:
        self.case, self.mode, self.constants = case, mode, constants
        self.omega = math.sqrt(mode.omega2)
        self._fittings: dict[type[Pass], Fitting] = {Pass: Fitting(case, mode.number)}
        self._proofs: dict[tuple[type[Pass], int], Proof] = {}
        #: The most intervals that each kind of pass has failed on.
        self._failed = dict.fromkeys((Pass, BalancedPass), 0)

    def _fitting(self, kind: type[Pass]) -> Fitting:
        if kind not in self._fittings:
            self._fittings[kind] = fitted_to_mode(self.case, self.mode)
        return self._fittings[kind]

    def _proof(self, kind: type[Pass], intervals: int) -> Proof:
        if (kind, intervals) not in self._proofs:
            fitting = self._fitting(kind)
            s = fitting.stations(intervals)
            beam = ProofBeam(self.case, self.mode, s, fitting.edges, self.constants)
            self._proofs[kind, intervals] = self._prove(beam, kind)
        return self._proofs[kind, intervals]

    def _prove(self, beam: ProofBeam, kind: type[Pass]) -> Proof:
        if AXIAL not in self.case.motions:
            return prove(beam, kind)
        from beamtab.methods.converged.proof.spatial.table import prove_in_space

        return prove_in_space(beam, halved=kind is BalancedPass)

    def excess(self, proof: Proof, misfit: float) -> float:
        """Its worse error, over what is allowed."""
        errors = abs(proof.worked_omega / self.omega - 1) / CLOSE, proof.misfit / misfit
        return max(errors) if math.isfinite(sum(errors)) else math.inf

    def meeting(self, demand: Demand) -> Proof | None:
        kind, misfit, most = demand
        fitting, least = self._fitting(kind), self._failed[kind]
        guess = max(fitting.likely_intervals * 4 // 3, least)
        if guess > 3 * most:
            return None
        counts = [count for count in fitting.totals(min(most, 20 * guess)) if count >= least]
        chosen = fewest(lambda n: self.excess(self._proof(kind, n), misfit), counts, guess, SLACK)
        if chosen:
            return self._proof(kind, chosen)
        self._failed[kind] = max(counts, default=least)
        return None

    def nearest(self) -> Proof:
        """Of those that failed. A longer table must earn its length."""
        proofs = list(self._proofs.values()) or [self._proof(Pass, 0)]
        return min(proofs, key=lambda proof: proof.intervals * self.excess(proof, POOR_MISFIT))


def _why_it_failed(case: Case, proof: Proof) -> str:
    if is_pointed(case):
        return "The stations cannot follow the mode into the pointed end, where it is too steep."
    return (
        f"Either {proof.intervals + 1} stations cannot follow the mode, and no number that was "
        "tried could, or it is no mode of this beam."
    )
