"""Whether a beam's `tube` section stays round at the frequencies found for it.

If its hoops do not stretch, a wall that moves W(x) cos nθ outward is a Timoshenko beam on a
foundation, which is the bending of the hoops (Vlasov's semi-membrane theory). With R and h the
local radius and thickness, so that a tube may taper:

    EI = E h R³/n⁴        kGA = G h R/n²        foundation = E h³ (n² − 1)²/12(1 − ν²)R³
    mass = ρ h R (1 + 1/n²)        rotary inertia = ρ h R³/n⁴

The section is taken as held round wherever the beam is held or carries anything.
"""

import math

from beamtab.methods.converged.eigen import converged_roots
from beamtab.methods.converged.mesh import Mesh
from beamtab.model.attachment import Attachment
from beamtab.model.beam import Beam
from beamtab.model.case import Case
from beamtab.model.ends import End, Hold
from beamtab.model.profile import as_profile, derived
from beamtab.model.shell import Tube

#: By whether an end holds the deflection, and the slope.
_ENDS = {
    (True, True): End.CLAMPED,
    (True, False): End.PINNED,
    (False, True): End.SLIDING,
    (False, False): End.FREE,
}
#: Only the first few digits are wanted; and only of so many hoop waves.
_TARGET, _MOST_WAVES = 1e-4, 60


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
    tube, found = case.beam.tube, None
    if tube is None or not all(p.samples[1].min() > 0 for p in (tube.wall, tube.density)):
        return None
    for waves in range(2, _MOST_WAVES):
        beam = _as_beam(tube, waves, case.beam)
        assert beam.foundation
        assert beam.mass
        # No end can bring it below its softest hoop, which stiffens with the waves.
        if derived(lambda k, m: k / m, beam.foundation, beam.mass).samples[1].min() >= ceiling**2:
            break
        omega = float(converged_roots(Mesh(_held(case, beam)), 1, _TARGET).omega2[0]) ** 0.5
        if omega < ceiling:
            found, ceiling = (omega, waves), omega
    return found


def _as_beam(tube: Tube, n: int, own: Beam) -> Beam:
    radius = derived(lambda diameter, wall: (diameter - wall) / 2, tube.diameter, tube.wall)
    area = tube.wall * radius
    moment = derived(lambda area, r: area * r * r / n**4, area, radius)
    hoops = derived(
        lambda young, nu, h, r: young * (h / r) ** 3 * (n * n - 1) ** 2 / (12 * (1 - nu * nu)),
        tube.E,
        tube.poisson,
        tube.wall,
        radius,
    )
    return Beam(
        EI=tube.E * moment,
        kGA=derived(
            lambda young, nu, a: young * a / (2 + 2 * nu) / n**2, tube.E, tube.poisson, area
        ),
        mass=tube.density * area * as_profile(1 + 1 / n**2),
        rotary_inertia=tube.density * moment,
        # What beds the beam beds its wall all round.
        foundation=hoops + own.foundation * as_profile(1 / math.pi) if own.foundation else hoops,
    )


def _held(case: Case, beam: Beam) -> Case:
    rings = sorted({item.x for item in case.attachments})

    def end(own: End | Hold, x: float) -> End:
        return _ENDS[own.holds_deflection or x in rings, own.holds_slope]

    return Case(
        length=case.length,
        beam=beam,
        root=end(case.root, 0),
        tip=end(case.tip, case.length),
        attachments=[Attachment(x=x, support="pinned") for x in rings if 0 < x < case.length],
    )
