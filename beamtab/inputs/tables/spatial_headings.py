"""The headings that engineers give to a spatial beam's properties, and to its two planes."""

import re
from collections.abc import Iterable

from beamtab.inputs.tables.headings import words

#: The properties that a section has for each plane.
TWINNED = ("EI", "I", "kGA", "rotary_inertia")
_STIFFNESS = r" ?(?:stiffness|stiff?|stff|rigidity)"
#: Other names, as patterns of lower-case words.
IN_SPACE = {
    "EA": rf"(?:e ?[*·]? ?a|ae)(?:{_STIFFNESS})?|(?:axial|extensional){_STIFFNESS}(?: ea)?",
    "pretwist": r"(?:pre|structural|str|strc|blade)? ?(?:twist|twst|tw)(?: angle)?",
    "kGA": rf"[kκ] ?g ?a|shear{_STIFFNESS}(?: kga)?",
    "rotary_inertia": r"(?:rotary|rotatory) inertia|iner",
}
_EDGE = (
    r"edge ?(?:wise)?|edg|chord ?wise|(?:lead ?)?lag|side ?(?:to)? ?side|in ?plane"
    r"|(?:\b|(?<=^ei))(?:ss|ip)\b|^twss"
)
_FLAP = r"flap ?(?:wise)?|flp|fore ?aft|out of plane|(?:\b|(?<=^ei))(?:fa|oo?p)\b|^twfa"


def is_edge(names: Iterable[str]) -> bool:
    """Whether any of a column's names puts it in the edge plane."""
    return any(re.search(_EDGE, words(name)) for name in names)


def without_plane(name: str) -> str:
    return words(re.sub(f"{_EDGE}|{_FLAP}", " ", words(name)))
