"""Notes that say where an end of the beam is, such as `tip at x = 0` or `x = 12: clamped`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from beamtab.inputs import quantities as q
from beamtab.inputs.tables.cells import TOP_ROWS
from beamtab.inputs.tables.figures import is_quantity
from beamtab.inputs.tables.hints import LONGEST
from beamtab.inputs.tables.labels import LENGTH_UNIT
from beamtab.inputs.tables.spans import Span
from beamtab.inputs.tables.use import Use
from beamtab.model import units as u

_CLAMP = (
    r"clamp(?:ed|ing)?|fixed|fixity|cantilevered|built in|encastr[eé]e?|eingespannt|einspannung"
)
_END = (
    r"\b(?:(?P<tip>tip|spitze)|(?P<root>root|wurzel)|(?P<free>free|freies ende)"
    rf"|(?P<clamp>{_CLAMP})|(?P<top>top)"
    r"|(?P<foot>base|bottom|support(?:ed)?|wall|hub(?= at [xr]\b)))\b(?! of (?:the )?table| row)"
)
_NAME = r"(?:[xyzrsh](?: ?/ ?[lrh])?|span|station|position|height|radius|el|elevation|level)"
_PLACE = (
    rf"(?<![\w.])(?P<named>{_NAME} ?[=:]?,? ?)?(?:(?P<figure>[-+]?\d+(?:\.\d+)?(?:e[-+]?\d\d?)?)"
    rf" ?(?P<unit>{LENGTH_UNIT}|%)?|(?P<word>(?<!/)l|zero|origin"
    r"|(?:first|last|top|bottom) (?:row|station|of (?:the )?table)|(?:left|right)(?: hand)? end))"
    r"(?![\w/]|\.\d)"
)
#: All that a plain statement has, besides its end and its place.
_FILLER = r"\b(?:at|from|is|in|the|end|note|blade|beam|wing|tower|mast|shaft|located|lies|bei)\b|\W"
#: How far a rounded position may be from an end, as a share of the length.
_SLACK = 0.01


class EndNote(NamedTuple):
    line: int
    text: str
    #: Which end it is about: root or tip.
    end: str
    #: Where it puts that end: 0 at the table's lowest position, and 1 at its highest.
    place: float
    #: Whether it says just that, and can mean nothing else.
    sure: bool

    def is_at(self, root: int) -> bool:
        """Whether it is true with the root at this place."""
        return abs(self.place - (root if self.end == "root" else 1 - root)) <= _SLACK


def end_notes(span: Span, starts_low: bool, use: Use) -> Iterator[EndNote]:
    yield from _beside_end_rows(span, use)
    for line, text in _texts(use):
        plain = re.sub(r"(?<=\d),(?=\d)", ".", text[:LONGEST].lower().replace("−", "-"))
        plain = " ".join(re.sub(r"(?<=[a-z])[-_](?=[a-z])", " ", plain).split())
        for clause in _clauses(plain):
            for name, end, place in _pairs(clause):
                at = _share(place, span, starts_low, use)
                rest = clause.replace(name[0], " ", 1).replace(place[0], " ", 1)
                bare = not re.sub(_FILLER, "", rest)
                if at is None or not (bare or _is_a_position(place, clause)):
                    continue
                if which := _which_end(end, use):
                    sure = bare and end not in ("top", "foot") and not place[0].endswith("end")
                    yield EndNote(line, text, which, at, sure)


def _beside_end_rows(span: Span, use: Use) -> Iterator[EndNote]:
    """A label such as `clamped`, or a comment that ends the line, is at that row's place."""
    rows = [] if use.table.layout.across or len(span.rows) < 2 else [span.rows[0], span.rows[-1]]
    for (line, cells), high in zip(
        rows, (span.x[0] > span.x[-1], span.x[0] < span.x[-1]), strict=False
    ):
        remarks = (remark for remark in use.table.page.remarks if not remark.place)
        for text in (*cells[:50], *(remark.text for remark in remarks if remark.line == line)):
            plain = text[:200].lower().replace("-", " ")
            name = re.search(_END, plain)
            bare = not re.sub(rf"{_END}|{_FILLER}|here", "", plain)
            if name and bare and (which := _which_end(name.lastgroup or "", use)):
                yield EndNote(line, text, which, float(high), False)


def _texts(use: Use) -> Iterator[tuple[int, str]]:
    layout = use.table.layout
    for remark in (*layout.remarks[:TOP_ROWS], *sorted(use.dropped)[:TOP_ROWS]):
        yield remark.line, remark.text
    for line, cells in (*layout.above, layout.header, *layout.below, *layout.data[:TOP_ROWS]):
        yield from ((line, cell) for cell in cells[:50] if cell and not is_quantity(cell))


def _clauses(text: str) -> Iterator[str]:
    """An end and its place may be in two clauses, as in `x = 0 (tip)`."""
    if not re.search(_END, text):
        return
    for sentence in re.split(r";|\.\s", text):
        parts = re.split(r"[,()[\]]|\band\b| - ", sentence)
        named = [part for part in parts if re.search(_END, part)]
        yield from named if all(re.search(_PLACE, part) for part in named) else [sentence]


def _pairs(clause: str) -> Iterator[tuple[re.Match[str], str, re.Match[str]]]:
    """Each end with its place: in order if there are as many of each, or else the nearest."""
    names, places = list(re.finditer(_END, clause)), list(re.finditer(_PLACE, clause))
    places = [place for place in places if _is_a_position(place, clause)] or places
    for at, name in enumerate(names if places else []):
        gaps = [max(place.start() - name.end(), name.start() - place.end()) for place in places]
        nearest = at if len(names) == len(places) else gaps.index(min(gaps))
        yield name, name.lastgroup or "", places[nearest]


def _is_a_position(place: re.Match[str], clause: str) -> bool:
    """And not a size, as in `root chord 3 m`."""
    led = re.search(rf"(?:\b(?:at|from|to)(?: the)?|@|{_END} ?[:=]) ?$", clause[: place.start()])
    return bool(led or place["named"] or place["word"] not in (None, "l") or place["figure"] == "0")


def _which_end(word: str, use: Use) -> str:
    """A clamp, or a free end, tells only if the case has one at just one end."""
    if word in ("tip", "top", "root"):
        return "root" if word == "root" else "tip"
    ends = {"root": "clamped", "tip": "free"} | use.reading.known.get("ends", {})
    if word == "foot":
        return "root" if ends["tip"] == "free" else ""
    alike = [end for end in ends if ends[end] == ("free" if word == "free" else "clamped")]
    return alike[0] if len(alike) == 1 else ""


def _share(place: re.Match[str], span: Span, starts_low: bool, use: Use) -> float | None:
    """From the table's lowest position. None if it is not on the beam."""
    word, unit = place["word"] or "", place["unit"]
    if word.startswith(("first", "top", "last", "bottom")):
        return float(word.startswith(("first", "top")) != starts_low)
    if word.endswith("end"):
        return float(word.startswith("right"))
    figure = float(place["figure"] or 0)
    if word == "l" or unit == "%" or re.search("/ ?l", place["named"] or ""):
        return 1.0 if word == "l" else figure / (100 if unit == "%" else 1)
    length, converter = use.reading.known["length"], use.reading.converter
    # With no unit, it may be in the column's or the case's.
    start, stretch = span.origin
    distances = [(figure * span.factor - start) * stretch, figure - start * stretch]
    if unit and converter.named:
        size = q.si_size(unit, u.LENGTH) * converter.from_si(u.LENGTH)
        distances = [figure * size - start * stretch]
    # A note may also measure from the beam's own end.
    distances.append(distances[-1] + start * stretch)
    shares = [d / length for d in distances if -_SLACK <= d / length <= 1 + _SLACK]
    at_ends = [share for share in shares if abs(share - round(share)) <= _SLACK]
    return next(iter([*at_ends, *shares]), None)
