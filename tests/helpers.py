"""Beams to test with, and their closed forms."""

import itertools
from pathlib import Path

import numpy as np
from scipy.optimize import brentq

import beamtab
from beamtab import Beam, Case

ROOT = Path(__file__).parents[1]
ENDS = ("clamped", "pinned", "free", "sliding")
END_PAIRS = list(itertools.product(ENDS, repeat=2))
UNIFORM = "length: 1\nbeam: {EI: 1, mass: 1}\n"
#: EI = (1 − x/2)⁴, m = (1 − x/2)², by shooting.
BENCHMARK = [4.62515025243, 19.5476131805, 48.5788993339, 91.8127682608, 149.389914279]
CANTILEVER = [3.5160152685, 22.0344915647, 61.6972144135]


def uniform(root="clamped", tip="free", *attachments, beam=None, **options):
    properties = {"EI": 1, "mass": 1} if options.get("motion") != "torsion" else {}
    if "motion" in options:
        properties |= {"GJ": 1, "polar_inertia": 1}
    return Case(
        length=options.pop("length", 1),
        beam=Beam(**properties | (beam or {})),
        root=root,
        tip=tip,
        attachments=[beamtab.Attachment(**item) for item in attachments],
        **options,
    )


def taper(power):
    return beamtab.Profile.function(lambda s: (1 - s / 2) ** power)


def benchmark(root="clamped", tip="free", *attachments, **options):
    return uniform(root, tip, *attachments, beam={"EI": taper(4), "mass": taper(2)}, **options)


def omegas(case, **options):
    result = beamtab.solve(case, **options)
    assert result.converged, result.warnings
    return np.array([mode.omega for mode in result.modes])


def roots(function, count, start=0.05, step=0.01):
    found = []
    for left in itertools.count(start, step):
        if function(left) * function(left + step) < 0:
            found.append(brentq(function, left, left + step, xtol=1e-15, rtol=1e-15))
        if len(found) == count:
            return np.array(found)


def uniform_omegas(root, tip, count=3):
    """From the textbook frequency equation of each pair of ends."""
    sin, cos, tanh = np.sin, np.cos, np.tanh

    def sech(b):
        return 2 * np.exp(-b) / (1 + np.exp(-2 * b))

    equations = {
        "clamped clamped,free free": lambda b: cos(b) - sech(b),
        "clamped free": lambda b: cos(b) + sech(b),
        "clamped pinned,free pinned": lambda b: sin(b) - cos(b) * tanh(b),
        "clamped sliding,free sliding": lambda b: sin(b) + cos(b) * tanh(b),
        "pinned pinned,sliding sliding": sin,
        "pinned sliding": cos,
    }
    pair = " ".join(sorted((root, tip)))
    equation = next(f for pairs, f in equations.items() if pair in pairs.split(","))
    return roots(equation, count, start=0.5, step=0.1) ** 2


def rigid_count(root, tip):
    pair = " ".join(sorted((root, tip)))
    return {"free free": 2, "free pinned": 1, "free sliding": 1, "sliding sliding": 1}.get(pair, 0)


def keeps_order(case, exact, method, order, worst_at_40=np.inf):
    """Error × intervals^order settles to a constant. One order less would grow it fourfold."""
    *coarse, fine = (
        np.abs(omegas(case, method=method, intervals=n, modes=len(exact)) / exact - 1).max()
        * n**order
        for n in (40, 80, 160, 640)
    )
    return coarse[0] <= worst_at_40 * 40**order and max(coarse) / 10 < fine < 1.7 * max(coarse)
