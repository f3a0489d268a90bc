"""The circuit of a `differences` beam, with its loads, and what its resistors' errors do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from beamtab.methods.links.chain import Chain
from beamtab.methods.links.condensed import Condensed
from beamtab.methods.result import Result
from beamtab.methods.solve import solve
from beamtab.model import limits
from beamtab.model.arrays import Floats, without_round_off
from beamtab.model.case import Case
from beamtab.model.errors import InputError
from beamtab.model.loads import History
from beamtab.response import chains
from beamtab.response.dynamic_checks import check_dynamics, check_no_losses
from beamtab.response.loading import applied_loads, prepared
from beamtab.studies.circuit import Amplifier, Circuit, Resistor

#: Howe's, in ohms. With 1 µF, a unit of τ takes 0.2 s.
UNIT_RESISTOR = 0.2e6
#: A run with no end given lasts this many periods of the first mode.
PERIODS = 3


class Recorder(NamedTuple):
    """A quantity of the beam in the case's units, as a sum of voltages."""

    name: str
    x: float
    terms: dict[str, float]


class Errors(NamedTuple):
    """What an error of `percent` in the summing resistors does, in percent, by mode."""

    percent: float
    resistors: list[Resistor]
    #: For each resistor too large by that much, to first order.
    effects: Floats
    #: The place of the resistor that does most, and what it does exactly, too large or too small.
    worst: list[int]
    worst_effects: Floats


@dataclass(frozen=True)
class Analyzer:
    result: Result
    circuit: Circuit
    recorders: list[Recorder]
    #: Of each source.
    histories: dict[str, History]
    #: A unit of τ in the beam's seconds, and in the circuit's.
    unit_time: float
    rc: float
    until: float
    #: In the beam's rad/s.
    highest_omega: float
    errors: Errors | None


def analyzer(case: Case, rc: float | None, until: float | None, percent: float | None) -> Analyzer:
    """With no `rc`, the circuit runs in the beam's own time."""
    with case.source.blamed():
        if case.surface:
            raise InputError("the analyzer is for beams. Use solve.")
        case = prepared(replace(case, method="differences"), ("differences",), "analyzer")
        _check(case)
        result = solve(replace(case, loads=()))
        wiring = _Wiring(Chain(case, "differences"))
        circuit, unit_time = wiring.circuit(damped=True), wiring.chain.omega2_unit**-0.5
    if not result.modes:
        raise InputError("this beam has no elastic mode. Give it some mass that can move.")
    omegas = np.array([mode.omega for mode in result.modes])
    errors = None
    if percent is not None:
        errors = _errors(wiring.circuit(damped=False), omegas * unit_time, percent)
    return Analyzer(
        replace(result, case=case),
        circuit,
        wiring.recorders(circuit),
        {name: case.loads[wiring.loads.index(name)].history for name in circuit.sources},
        unit_time,
        rc or unit_time,
        until or PERIODS * math.tau / omegas[0],
        float(wiring.omegas[-1]) / unit_time,
        errors,
    )


def _check(case: Case) -> None:
    if case.interval_count > limits.ANALYZER_CELLS:
        raise InputError(
            f"the analyzer takes up to {limits.ANALYZER_CELLS} cells, not {case.interval_count:,}. "
            "Use --intervals.",
            "intervals",
        )
    if any(case.damping.ratios) and any(load.ground for load in applied_loads(case)):
        raise InputError(
            "a damping ratio acts on the motion less the moving support's, whose velocity the "
            "circuit does not have. Use viscous damping.",
            "damping",
            "ratio",
        )
    check_no_losses(case)
    check_dynamics(case)


def _errors(circuit: Circuit, omegas: Floats, percent: float) -> Errors:
    resistors, effects = list(circuit.summing_resistors()), circuit.resistor_effects(omegas)
    worst, exact = np.abs(effects).argmax(axis=0).tolist(), []
    for omega, place in zip(omegas.tolist(), worst, strict=True):
        changed = [
            circuit.omega_with(omega, resistors[place], 1 + e / 100) for e in (percent, -percent)
        ]
        exact.append([100 * (each / omega - 1) for each in changed])
    return Errors(percent, resistors, percent * effects, worst, np.array(exact))


class _Wiring:
    def __init__(self, chain: Chain) -> None:
        self.chain, self._case = chain, chain.case
        loads, nodes, hinges = chain.case.loads, len(chain.nodes), len(chain.hinge_stiffness)
        forces, moved = chains.load_forces(chain, loads), chains.settlements(chain, loads)
        self._equations = equations = Condensed(chain, forces.T, moved.T)
        first_mounted = chain.deflection.shape[1] - len(chain.mounted)
        moving = [
            (j, "yv") if j < nodes else (j - first_mounted + 1, "zw") for j in equations.moving
        ]
        self._motions = [f"{letters[0]}{n}" for n, letters in moving]
        self._velocities = [f"{letters[1]}{n}" for n, letters in moving]
        self._signs = [(-1) ** int(n) for n, _ in moving]
        self._forces = [
            f"m{k + 1}" if k < hinges else f"f{k - hinges + 1}" for k in equations.springs
        ]
        self.loads = [f"load{number}" for number in range(1, len(loads) + 1)]
        #: An impulse has no source. It sets the velocities at the start.
        self._sudden = np.array([load.history.impulse for load in loads], bool)
        squares, self._shapes = eigh(equations.stiffness, equations.mass)
        self.omegas = np.sqrt(squares.clip(0)) * (np.arange(len(squares)) >= chain.network.rigid)

    def _terms(self, *parts: tuple[Sequence[str], Floats]) -> dict[str, float]:
        sudden = {name for name, impulse in zip(self.loads, self._sudden, strict=True) if impulse}
        pairs = (pair for names, row in parts for pair in zip(names, row.tolist(), strict=True))
        return {name: size for name, size in pairs if name not in sudden}

    def circuit(self, damped: bool) -> Circuit:
        equations, circuit = self._equations, Circuit(list(self._terms((self.loads, self._sudden))))
        places, speeds = self._start()
        for index, sign in enumerate(self._signs):
            circuit.add(
                Amplifier(self._velocities[index], True, -sign, {}, -sign * speeds[index], True)
            )
            circuit.add(Amplifier(self._motions[index], True, sign, {}, sign * places[index]))
            circuit.connect(self._motions[index], {self._velocities[index]: 1.0})
        for name, stretch in zip(self._forces, equations.stretches, strict=True):
            sign = -1 if stretch @ self._signs > 0 else 1
            circuit.add(Amplifier(name, False, sign, differences=True))
        own = equations.flexibility.diagonal()[:, None]
        others = np.eye(len(own)) - equations.flexibility / own
        for name, *rows in zip(
            self._forces,
            equations.stretches / own,
            others,
            _tidy(equations.stretched / own),
            strict=True,
        ):
            names = (self._motions, self._forces, self.loads)
            circuit.connect(name, self._terms(*zip(names, rows, strict=True)))
        inverse = np.linalg.inv(equations.mass)
        drags = -self._damping() if damped else 0 * inverse
        pulls, pushes = -inverse @ equations.stretches.T, _tidy(inverse @ equations.pushes)
        for name, *rows in zip(self._velocities, pulls, drags, pushes, strict=True):
            names = (self._forces, self._velocities, self.loads)
            circuit.connect(name, self._terms(*zip(names, rows, strict=True)))
        return circuit

    def _damping(self) -> Floats:
        """M⁻¹C."""
        chain, equations, damping = self.chain, self._equations, self._case.damping
        nodes, mass = chain.deflection.toarray(), chain.network.mass.toarray()
        shares = chains.node_shares(chain, damping.viscous) if damping.viscous else 0 * chain.x
        dashpots = nodes.T * shares @ nodes / (chain.mass_unit * chain.omega2_unit**0.5)
        if any((equations.basis.T @ each @ equations.settled).any() for each in (mass, dashpots)):
            raise InputError(
                "a support that moves carries part of a station's mass, and a circuit cannot find "
                "the acceleration of its input. Choose intervals that put it on a station.",
                "loads",
            )
        numbers = (np.arange(len(self.omegas)) - chain.network.rigid).clip(
            0, len(damping.ratios) - 1
        )
        modal = (
            self._shapes * (2 * np.array(damping.ratios)[numbers] * self.omegas) @ self._shapes.T
        )
        viscous = np.linalg.solve(equations.mass, equations.basis.T @ dashpots @ equations.basis)
        return np.asarray(viscous + modal @ equations.mass)

    def _start(self) -> tuple[Floats, Floats]:
        chain, equations = self.chain, self._equations
        momenta = equations.basis.T @ (chain.network.mass @ chains.start(chain).T)
        places, speeds = np.linalg.solve(equations.mass, momenta).T
        kicks = np.linalg.solve(equations.mass, equations.net_pushes @ self._sudden)
        rate = chain.omega2_unit**0.5
        return without_round_off(places), without_round_off(speeds / rate + kicks * rate)

    def recorders(self, circuit: Circuit) -> list[Recorder]:
        chain, equations = self.chain, self._equations
        names, hinges = [*self._motions, *self._forces, *self.loads], len(chain.hinge_stiffness)
        rows = [
            (f"deflection{n}", chain.x[n], row)
            for n, row in enumerate(chain.deflection @ equations.displacements)
        ]
        rows += [
            (f"moment{n}", chain.x[n], row * chain.force_unit * chain.cell)
            for n, row in enumerate(equations.spring_forces[:hinges], 1)
        ]
        return [
            Recorder(n, float(x), circuit.signed(self._terms((names, row)))) for n, x, row in rows
        ]


def _tidy(loads: Floats) -> Floats:
    """Each load's column, with no round-off."""
    return np.reshape([without_round_off(column) for column in loads.T], loads.T.shape).T
