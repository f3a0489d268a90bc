"""A column that holds the unit, or the power of ten, of the one beside it."""

import re
from collections.abc import Sequence

from beamtab.inputs.tables.cells import Row, cell_at
from beamtab.inputs.tables.hints import hints_at_unit
from beamtab.inputs.tables.labels import Label, measure

_UNITS = r"(?i)(?:(.*?)[ _])??(?:units?|uom|einheit|unité|unidad)(?: of (.*))?"
_POWERS = r"(?i)(?:(.*?)[ _])??(?:exp\.?|exponent|power of (?:ten|10)|[x×]? ?10\^n?)()"


def whose_units(heading: str) -> str | None:
    """The name in `EI unit`; empty if it names no column; None if it is no such heading."""
    found = re.fullmatch(_UNITS, heading) or re.fullmatch(_POWERS, heading)
    return (found[1] or found[2] or "") if found else None if heading else ""


def units_in(heading: str, index: int, rows: Sequence[Row]) -> dict[str, Label]:
    """What each text in the column means. Nothing, unless every one is understood."""
    texts = dict.fromkeys(filter(None, (cell_at(cells, index) for _, cells in rows)))
    if re.fullmatch(_POWERS, heading):
        # 1, 2, 3 would be the numbers of experiments.
        whole = all(re.fullmatch(r"[-+]?[12]?\d", text) for text in texts) and "1" not in texts
        return {text: Label(scale=10.0 ** int(text)) for text in texts} if whole else {}
    found = {}
    for text in texts:
        label = measure(text[:300])
        if not label and heading and len(texts) == 1 and hints_at_unit(text):
            label = Label(aside=text)  # It is tried as a unit, and refused if it is none.
        # With no heading, a lone letter may be a label.
        if not label or not (heading or (label.unit and (len(text) > 1 or text == "m"))):
            return {}
        found[text] = label
    return found
