"""Whether a beam's `tube` section stays round at the frequencies found for it.

If its hoops do not stretch, a wall that moves W(x) cos nθ outward is a Timoshenko beam on a
foundation, which is the bending of the hoops (Vlasov's semi-membrane theory). With R and h the
local radius and thickness, so that a tube may taper:

    EI = E h R³/n⁴        kGA = G h R/n²        foundation = E h³ (n² − 1)²/12(1 − ν²)R³
    mass = ρ h R (1 + 1/n²)        rotary inertia = ρ h R³/n⁴

The section is taken as held round wherever the beam is held or carries anything.
"""

import math
from typing import Any

import numpy as np

from beamtab.methods.converged.eigen import converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.model.arrays import Floats, distinct, middles
from beamtab.model.attachment import Attachment
from beamtab.model.beam import Beam
from beamtab.model.case import Case
from beamtab.model.ends import END_HOLDING, End, Hold
from beamtab.model.profile import as_profile

#: Only two or three digits are wanted. So the wall is read at this many places,
SAMPLES, TARGET = 49, 1e-4
#: and rings closer than this share of the length are one.
ONE_RING = 1e-4
HOOP_WAVES = range(2, 60)
#: A span with a free end is about as soft as a pinned one so many times as long.
OVERHANG = 1.7


def ovalising(case: Case, highest: float) -> list[str]:
    """A warning, if the wall has a mode of its own below this ω."""
    if not case.bends or (found := lowest_wall_mode(case, highest)) is None:
        return []
    omega, waves = found
    return [
        f"the tube ovalises at about {omega / math.tau:.3g} Hz, in {waves} hoop waves, unless "
        f"rings stiffen it. That is below the highest mode here, {highest / math.tau:.3g} Hz, and "
        "a beam has no such modes. For them, give the wall as a `shell` in place of the `beam`."
    ]


def lowest_wall_mode(case: Case, ceiling: float) -> tuple[float, int] | None:
    """Its ω and its hoop waves, if it is below the ceiling."""
    tube = case.beam.tube
    if tube is None or not all(p.samples[1].min() > 0 for p in (tube.wall, tube.density)):
        return None
    rings, lowest, found = _softest_bays(case), math.inf, None
    for waves in HOOP_WAVES:
        wall = _as_beam(case, waves, np.linspace(rings[0], rings[-1], SAMPLES))
        # No end can bring it below its softest hoop, which stiffens with the waves.
        if (wall["foundation"] / wall["mass"]).min() >= min(ceiling, lowest) ** 2:
            break
        omega = float(converged_roots(Mesh(_held(case, wall, rings)), 1, TARGET).omega2[0]) ** 0.5
        if omega > lowest:
            break
        lowest, found = omega, (omega, waves)
    return found if lowest < ceiling else None


def _as_beam(case: Case, n: Any, s: Floats) -> dict[str, Floats]:
    """Its properties for n hoop waves, at the fractions `s`."""
    assert case.beam.tube
    diameter, h, young, nu, density = (profile(s) for profile in case.beam.tube)
    r = (diameter - h) / 2
    # What beds the beam beds its wall all round.
    bedding = case.beam.foundation(s) / math.pi if case.beam.foundation else 0.0
    return {
        "EI": young * h * r**3 / n**4,
        "kGA": young / (2 + 2 * nu) * h * r / n**2,
        "foundation": young * (h / r) ** 3 * (n * n - 1) ** 2 / (12 * (1 - nu * nu)) + bedding,
        "mass": density * h * r * (1 + 1 / n**2),
        "rotary_inertia": density * h * r**3 / n**4,
    }


def _softest_bays(case: Case) -> Floats:
    """The bounds, as fractions, of the bay that a sine finds softest, and of its neighbours."""
    places = np.array([item.x / case.length for item in case.attachments])
    inside = places[(places > ONE_RING) & (places < 1 - ONE_RING)]
    rings = distinct(np.append(inside, [0.0, 1.0]), ONE_RING)
    spans = case.length * np.diff(rings)
    for bay, end in ((0, _end(case, 0.0)), (-1, _end(case, 1.0))):
        spans[bay] *= 1 if end.holds_deflection else OVERHANG
    wall = _as_beam(case, np.array(HOOP_WAVES, float)[:, None], middles(rings))
    omega2 = (wall["EI"] * (math.pi / spans) ** 4 + wall["foundation"]) / wall["mass"]
    softest = int(omega2.min(axis=0).argmin())
    return rings[max(softest - 1, 0) : softest + 3]


def _end(case: Case, s: float) -> End:
    """How the wall is held at a ring, or at an end of the beam."""
    own: End | Hold = {0.0: case.root, 1.0: case.tip}.get(s, End.PINNED)
    carries = any(abs(item.x / case.length - s) <= ONE_RING for item in case.attachments)
    return END_HOLDING[own.holds_deflection or carries, own.holds_slope]


def _held(case: Case, wall: dict[str, Floats], rings: Floats) -> Case:
    x = (case.length * (rings - rings[0])).tolist()
    profiles: dict[str, Any] = {name: as_profile(values) for name, values in wall.items()}
    return Case(
        length=x[-1],
        beam=Beam(**profiles),
        root=_end(case, rings[0]),
        tip=_end(case, rings[-1]),
        attachments=[Attachment(x=place, support="pinned") for place in x[1:-1]],
    )
