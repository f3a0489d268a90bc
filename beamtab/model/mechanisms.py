"""How many ways hinges let a beam fold without straining anything."""

from collections.abc import Iterable, Sequence

import numpy as np

from beamtab.model.arrays import Floats
from beamtab.model.case import Case
from beamtab.model.profile import Profile


class _Links:
    """The beam as straight links. A row gives some motion from the deflections of their ends."""

    def __init__(self, case: Case, hinges: Sequence[float]) -> None:
        self.length = case.length
        self.ends = np.array([0.0, *hinges, case.length]) / case.length
        self.unit = np.eye(len(self.ends))

    def slope(self, x: float) -> Floats:
        """At a hinge, on its root side."""
        link = int(np.searchsorted(self.ends[1:-1], x / self.length))
        return np.asarray(self.unit[link + 1] - self.unit[link])

    def deflection(self, x: float) -> Floats:
        """It may be beyond an end."""
        link = int(np.searchsorted(self.ends[1:-1], x / self.length))
        share = (x / self.length - self.ends[link]) / (self.ends[link + 1] - self.ends[link])
        return np.asarray(self.unit[link] + share * self.slope(x))

    def under(self, profile: Profile | None) -> list[int]:
        """The links on which the profile is not nothing."""
        return np.flatnonzero(profile.integrals(self.ends, 2)).tolist() if profile else []

    def deflections(self, profile: Profile | None) -> list[Floats]:
        return [self.unit[link + end] for link in self.under(profile) for end in (0, 1)]

    def slopes(self, links: Iterable[int]) -> list[Floats]:
        return [self.unit[link + 1] - self.unit[link] for link in links]

    def freedoms(self, rows: list[Floats]) -> int:
        return len(self.ends) - (int(np.linalg.matrix_rank(np.array(rows))) if rows else 0)


def _resisted(case: Case, links: _Links) -> list[Floats]:
    rows = [links.deflection(r.x) for r in case.restraints if r.motion == "deflection"]
    rows += [links.slope(r.x) for r in case.restraints if r.motion == "slope"]
    rows += links.deflections(case.beam.foundation)
    # An axial load resists or drives any turning of the link that it passes through.
    everywhere = case.self_weight or (case.rotation and case.rotation.speed)
    loaded = range(len(links.ends) - 1) if everywhere else links.under(case.axial_force)
    return rows + links.slopes(loaded)


def mechanisms(case: Case) -> int:
    """Those that the beam would not have without its hinges."""
    if not case.hinges:
        return 0
    hinged, whole = _Links(case, case.hinges), _Links(case, [])
    return hinged.freedoms(_resisted(case, hinged)) - whole.freedoms(_resisted(case, whole))


def moves_no_mass(case: Case) -> bool:
    """Whether the beam can move sideways with neither stiffness nor inertia against it."""
    links = _Links(case, case.hinges)
    rows = _resisted(case, links) + links.deflections(case.beam.lateral_mass)
    rows += links.slopes(links.under(case.beam.rotary_inertia))
    rows += [links.deflection(item.x + item.lever) for item in case.attachments if item.mass]
    rows += [links.slope(item.x) for item in case.attachments if item.rotary_inertia]
    return links.freedoms(rows) > 0
