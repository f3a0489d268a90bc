"""Units that are given in a title, a comment or a footnote."""

import re
from typing import NamedTuple

from beamtab.inputs.tables.cells import Remark
from beamtab.inputs.tables.labels import Label, measure, read_label, unmarked

_OPENING = r"(?i)^[*†\s]*(?:\(?\d\)\s*)?(?:(?:notes?(?: \d)?|n\.?b\.?|units?)\s*[:.,=]?\s+)?"
_FILLER = r"(?i)\b(?:all|the|(?:values?|figures)(?: of)?|is|are|given|expressed|measured)\b"
_ANY_LENGTH = r"(?i)dimensions?|dims|lengths?|distances?|positions?"


class Clause(NamedTuple):
    """Such as `EI in kN m2`. With no name, it is for any column that the unit fits."""

    remark: Remark
    label: Label


def clauses(remark: Remark) -> list[Clause]:
    """What the remark says of units. Nothing, unless every word of it is understood."""
    if remark.doubt or remark.place or len(remark.text) > 250:
        return []
    text = re.sub(_OPENING, "", re.sub(r"^\(([^()]*)\)$", r"\1", unmarked(remark.text)))
    found = []
    for part in re.split(r"[,;]|\band\b|\.\s", text.removesuffix(".")):
        words = " ".join(re.sub(_FILLER, " ", part).split())
        label = measure(words) or read_label(words)
        if not label.measures and label.name:
            return []
        if re.fullmatch(_ANY_LENGTH, label.name):
            label = label._replace(name="")
        if label.measures:
            found.append(Clause(remark, label))
    return found
