"""Which end of the beam a table starts from."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from beamtab.inputs.tables.cells import TOP_ROWS, Row, heading_key
from beamtab.inputs.tables.end_notes import EndNote, end_notes
from beamtab.inputs.tables.headings import POSITIONS, words
from beamtab.inputs.tables.hints import LONGEST
from beamtab.inputs.tables.mentions import MOST_QUOTED
from beamtab.inputs.tables.origins import tell_of_origin
from beamtab.inputs.tables.spans import Span, refuse_row
from beamtab.inputs.tables.use import Use

_PART = r"(?:(?:the|blade|wing|beam|tower|mast|pile) )*"
_TIP = rf"{_PART}(?:tip|free end)"
#: A top is a tower's tip, but may be a pile's root.
_TOP = rf"{_PART}(?:tip|free end|top|upper|head|oben)"
_FOOT = rf"{_PART}(?:root|fixed end|bottom|base|unten)"
_FROM = r"(?:from|below|(?:0|zero|origin|start(?:s|ing)?) (?:is )?at|dist(?:ance)? to)"
_MAY_RUN_DOWN = (
    rf"\b(?:{_FROM} {_TOP}(?! of (?!{_PART}(?:blade|wing|beam|tower|mast|pile)))"
    rf"|{_TOP} (?:down\w*|first|to {_FOOT}))\b"
)
_MEASURED_FROM_TIP = (
    rf"\W*(?:note\W+)?(?:all )?(?:[xzrs]|positions?|distances?|stations?)(?: is| are)?"
    rf"(?: measured| taken)? from {_TIP}\W*"
)
_REMEDY = "Say which end the first row is with `first_row: tip` or `first_row: root`."


class Sign(NamedTuple):
    """Text which suggests that the table starts from the tip."""

    line: int
    text: str
    sure: bool = False


def from_the_root(span: Span, given: Mapping[str, Any], use: Use) -> Span:
    """The span, turned round if the table's lowest position is the tip."""
    starts_low = _starts_low(span, use)
    if "first_row" in given:
        turn = (given["first_row"] == "tip") == starts_low
    else:
        turn = _is_shown_to_turn(span, starts_low, given, use)
    if turn:
        x = span.x.min() + span.x.max() - span.x
        return span._replace(x=x, turned=True, account=f"{span.account}, from the tip")
    tell_of_origin(span.origin, span.column, use)
    if root := span.origin.start / span.factor:
        return span._replace(account=f"{span.account}, with the root at {root:g}")
    return span


def _starts_low(span: Span, use: Use) -> bool:
    """Whether the table's first row has its lowest position."""
    low, high = _end_rows(span)
    return use.table.rows.index(low) <= use.table.rows.index(high)


def _end_rows(span: Span) -> tuple[Row, Row]:
    first, last = span.rows[0], span.rows[-1]
    return (first, last) if span.x[0] <= span.x[-1] else (last, first)


def _is_shown_to_turn(span: Span, starts_low: bool, given: Mapping[str, Any], use: Use) -> bool:
    signs = [*_in_head(span), *_in_labels(span, use), *_in_notes(span, starts_low, use)]
    notes = list(end_notes(span, starts_low, use))
    # It takes a plain note, and none against it, to turn the table.
    agreed = all(note.is_at(root=1) for note in notes)
    signs += [Sign(note.line, note.text, True) for note in notes if note.sure and agreed]
    turned = bool(signs) and _follow(signs, span, starts_low, given, use)
    _warn_of_notes([note for note in notes if not note.is_at(root=turned)], signs, turned, use)
    return turned


def _warn_of_notes(notes: list[EndNote], signs: list[Sign], turned: bool, use: Use) -> None:
    for note in list({note.text: note for note in notes}.values())[:MOST_QUOTED]:
        if turned or not any(sign.text == note.text for sign in signs):
            use.warn(
                note.line,
                f"{_in_full(note.text)} may put the {note.end} elsewhere: the "
                f"{'highest' if turned else 'lowest'} position was taken for the root. {_REMEDY}",
            )


def _in_full(text: str) -> str:
    return repr(" ".join(text.split())[:LONGEST])


def _follow(
    signs: list[Sign], span: Span, starts_low: bool, given: Mapping[str, Any], use: Use
) -> bool:
    sign = max(signs, key=lambda sign: sign.sure)
    text = _in_full(sign.text)
    keep, turn = ("root", "tip") if starts_low else ("tip", "root")
    # A case whose root is free may have been turned round to suit the table.
    root_is_free = use.reading.known.get("ends", {}).get("root") == "free"
    if sign.sure and not root_is_free and not span.by_lengths:
        use.warn(
            sign.line,
            f"the positions were measured from the tip, going by {text}. Add `first_row: {turn}` "
            f"to confirm it, or `first_row: {keep}` if they are from the root.",
        )
        return True
    doubt = f"the rows may run from the tip, going by {text}."
    if span.segments or not ("x" in given or _is_plainly_headed(span)):
        raise refuse_row(span.rows[0], span.column, f"{doubt} {_REMEDY}", use)
    use.warn(sign.line, f"{doubt} The lowest position was taken for the root. {_REMEDY}")
    return False


def _is_plainly_headed(span: Span) -> bool:
    return heading_key(span.column.label.name) in map(heading_key, POSITIONS)


def _in_head(span: Span) -> Iterator[Sign]:
    for line, text, _, _ in span.column.statements:
        if re.search(rf"\b{_FROM} {_TIP}\b", words(text)):
            yield Sign(line, text, sure=True)
        elif re.search(rf"{_MAY_RUN_DOWN}|\bdepth\b", words(text)):
            yield Sign(line, text)


def _in_notes(span: Span, starts_low: bool, use: Use) -> Iterator[Sign]:
    for remark in use.table.layout.remarks[:TOP_ROWS]:
        text = words(remark.text[:2000])
        # Heights that fall are listed from the top, and rightly read.
        only_order = not starts_low and not re.search(r"measured|distance|origin", text)
        if re.fullmatch(_MEASURED_FROM_TIP, text):
            yield Sign(remark.line, remark.text, sure=True)
        elif re.search(_MAY_RUN_DOWN, text) and not only_order:
            yield Sign(remark.line, remark.text)


def _in_labels(span: Span, use: Use) -> Iterator[Sign]:
    if len(span.rows) < 2:
        return
    low, high = _end_rows(span)
    # Beside a position, `Top of footing` is no sign. Lengths have nothing else to go by.
    around = r"(?:.* )?{}\b.*" if span.by_lengths else "{}"
    top, foot = _label(low, around.format(_TOP)), _label(high, around.format(_FOOT))
    if top or foot:
        sure = bool(_label(low, _TIP) and foot)
        yield Sign(low[0] if top else high[0], top or foot, sure)
    if span.by_lengths and span.column.index > 0:
        numbers = [re.sub(r"\D", "", cells[0]) for _, cells in span.rows]
        if numbers == [str(n) for n in range(len(numbers), 0, -1)]:
            yield Sign(low[0], low[1][0])


def _label(row: Row, pattern: str) -> str:
    return next((cell for cell in row[1] if re.fullmatch(pattern, words(cell[:200]))), "")
