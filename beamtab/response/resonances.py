"""The peaks of a steady response, and TN D-3387's energy balance at each."""

from typing import NamedTuple

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.response.fields import families, strays
from beamtab.response.receptance import Receptance

#: Where a range gets more points, in half-power widths from each peak.
_ABOUT_PEAK = np.sinh(np.linspace(-3, 3, 25))


class Resonance(NamedTuple):
    """A mode driven at its own frequency. The amplitudes are None if nothing damps it."""

    #: None if modes of other motions, which were left out, lie below it.
    mode: int | None
    omega: float
    #: Where the mode is largest.
    x: float
    #: From work in = work lost, in that mode alone (eqs. 7 and 8).
    energy_balance: float | None
    direct: float | None
    #: The motion that those are amplitudes of.
    motion: str


def about_peaks(receptance: Receptance, low: float, high: float) -> Floats:
    modes = receptance.modes
    chosen = modes.driven & (modes.omega > 0)
    undamped = modes.undamped[chosen, None]
    widths = np.where(undamped, 0.004, modes.ratio[chosen, None])
    points = (modes.omega[chosen, None] * (1 + widths * _ABOUT_PEAK))[
        ~(undamped & (_ABOUT_PEAK == 0))
    ]
    return np.asarray(points[(points > low) & (points < high)])


def resonances(receptance: Receptance, omega: Floats) -> list[Resonance]:
    """Those in the range of `omega`; if there is none, the nearest."""
    model, modes, stations = receptance.model, receptance.modes, receptance.model.places.stations
    driven = np.flatnonzero(modes.driven & (modes.omega > 0))
    outside = np.maximum(omega.min() - modes.omega[driven], modes.omega[driven] - omega.max())
    found = []
    for index in driven[outside <= max(outside.min(initial=np.inf), 0)].tolist():
        shape = {
            f.motion: np.abs(modes.shapes[index] @ model.shapes[f.motion][: model.size, stations])
            for f in families(model.case)
        }
        motion, own = _leading_motion(model.case, shape), modes.omega[index : index + 1]
        # Round-off must not choose between equal peaks, as at a chain's sliding tip.
        station = int(np.flatnonzero(shape[motion] >= (1 - 1e-9) * shape[motion].max())[-1])
        balance = direct = None
        if not modes.undamped[index]:
            balance = float(modes.force[index] * shape[motion][station] / modes.resistance[index])
            steady = receptance.field(motion, own, receptance.amounts(own), stations)
            direct = float(abs(steady[0, station])) if np.isfinite(steady).all() else None
        number = index + 1 - model.rigid if index < model.in_order else None
        x = float(model.places.x[stations[station]])
        found.append(Resonance(number, float(own[0]), x, balance, direct, motion))
    return found


def _leading_motion(case: Case, shape: dict[str, Floats]) -> str:
    """A coupled mode's deflection, if it has any. Otherwise, what moves the mass furthest."""
    sizes = {motion: values.max() for motion, values in shape.items()}
    if case.motion == "coupled":
        return "twist" if "deflection" in strays(case, shape) else "deflection"
    if case.motion == "spatial" and case.total_mass:
        sizes["twist"] *= (case.total_polar_inertia / case.total_mass) ** 0.5
    return next(
        motion for motion, size in sizes.items() if size >= (1 - 1e-6) * max(sizes.values())
    )
