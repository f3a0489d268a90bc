"""Which rows of a page are its head, which its data, and which are remarks."""

import itertools
import re
from dataclasses import dataclass, field

from beamtab.inputs.tables.cells import (
    TOP_ROWS,
    HeaderTest,
    Page,
    Remark,
    Row,
    cell_at,
    is_comment,
    is_rule,
)
from beamtab.inputs.tables.figures import is_quantity
from beamtab.inputs.tables.headings import DISTANCE, SEGMENT_PLACE, words
from beamtab.inputs.tables.labels import LENGTH_UNIT, SCALE_NAME, Label, only_measure, read_label
from beamtab.inputs.tables.notes import clauses
from beamtab.inputs.tables.reshaping import transposed, unmerged, with_ranges_split
from beamtab.inputs.tables.respelling import plain_position
from beamtab.inputs.tables.row_kinds import (
    all_measures,
    counts_or_scales,
    has_measure,
    has_scale,
    is_footnote,
    is_numbered,
    is_scale_row,
    is_subheading,
    is_subtotal,
    is_total,
    numbers_in,
)

HIDDEN = "is hidden, and was left out. To read it, add `hidden_rows: use`"
UNREAD_UNIT = "may give a unit or a scale, which was not applied. Put any in its column's heading"
COMMENTED = "was taken for a comment. If it is a row of the table, remove the mark"


@dataclass
class Layout:
    page: Page
    #: The row of headings; it has no cells if the table has none.
    header: Row = (1, [])
    #: Rows of units, scales or descriptions, next to the header.
    above: list[Row] = field(default_factory=list)
    below: list[Row] = field(default_factory=list)
    data: list[Row] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    #: If the file has its properties in rows, the line that each column came from.
    across: list[int] = field(default_factory=list)
    #: Headers or rows of units among the data: the line of each, and its units by column.
    later_units: list[tuple[int, dict[int, Label]]] = field(default_factory=list)

    def set_aside(self, row: Row, doubt: str = "") -> None:
        if not is_rule(row[1]):
            self.remarks.append(Remark(row[0], self.page.text_of(row[1]), doubt))


def lay_out(page: Page, is_header: HeaderTest, use_hidden: bool = False) -> Layout:
    layout = Layout(page, remarks=list(page.remarks))
    rows = list(unmerged(page))
    if page.hidden and not use_hidden:
        rows = _without_hidden(rows, layout)
    index = _header_index(rows, is_header)
    if index is not None:
        rows[index:] = with_ranges_split(rows[index:])
    to_beat = 0 if index is None else is_header(rows[index][1])
    if turned := transposed(rows, is_header, to_beat):
        rows, layout.across, others = turned
        for row in others:
            layout.set_aside(row)
        index = _header_index(rows, is_header)
    if index is not None:
        rows[index + 1 :] = _with_plain_positions(rows[index + 1 :], rows[index][1])
    start = _first_data(rows, 0 if index is None else index + 1)
    if index is None:
        index = _plain_header_index(rows, start)
    if index is not None:
        layout.header = rows[index]
        _sort_above(rows[:index], layout)
    _sort_below(rows[0 if index is None else index + 1 : start], layout)
    _sort_body(rows[start:], layout)
    return layout


def _with_plain_positions(rows: list[Row], headings: list[str]) -> list[Row]:
    """Anywhere but under a position's heading, `EL 5` is a label."""
    for at, heading in enumerate(headings[:TOP_ROWS]):
        name = words(read_label(heading).name)
        if not re.fullmatch(rf"(?:{DISTANCE})|(?:{SEGMENT_PLACE}) ?(?:from|to|top|bottom)", name):
            continue
        texts = [cell_at(cells, at) for _, cells in rows[:TOP_ROWS]]
        if any(plain_position(text) != text for text in texts):
            rows = [
                (line, [plain_position(cell) if n == at else cell for n, cell in enumerate(cells)])
                for line, cells in rows
            ]
    return rows


def _without_hidden(rows: list[Row], layout: Layout) -> list[Row]:
    """A hidden row of headings or units still counts."""
    shown = []
    for row in rows:
        if row[0] in layout.page.hidden and numbers_in(row[1]) > 1:
            layout.set_aside(row, HIDDEN)
        else:
            shown.append(row)
    return shown


def _header_index(rows: list[Row], is_header: HeaderTest) -> int | None:
    scores = [is_header(cells) for _, cells in rows[:TOP_ROWS]]
    return scores.index(max(scores)) if any(scores) else None


def _plain_header_index(rows: list[Row], start: int) -> int | None:
    """With no known name to go by: the last row of words that spans the numbers."""
    if start == len(rows):
        return None
    width = max(n for n, cell in enumerate(rows[start][1][:50], 1) if is_quantity(cell))
    for index in reversed(range(max(start - 5, 0), start)):
        cells = rows[index][1]
        prose = is_comment(cells) and any(cell in ("in", "of") for cell in cells)
        if len(cells) >= width and not (all_measures(cells) or numbers_in(cells) or prose):
            return index
    return None


def _first_data(rows: list[Row], start: int) -> int:
    for index in range(start, len(rows)):
        cells = rows[index][1]
        following = rows[index + 1][1] if index + 1 < len(rows) else []
        if is_comment(cells) and not is_numbered(cells):
            continue
        if counts_or_scales(cells, rows[index + 1 : index + 3]):
            continue
        # Under a header, even one number makes a row; without one, it may be a title's.
        if numbers_in(cells) > (0 if start else 1) and not is_scale_row(cells, following):
            return index
    return len(rows)


def _sort_above(rows: list[Row], layout: Layout) -> None:
    """Rows that touch the header and have its columns belong to it. The rest are titles."""
    width = len(layout.header[1])
    touching = True
    for row in reversed(rows):
        cells = row[1]
        if is_rule(cells):
            continue
        lines_up = len(cells) == width if layout.page.by_spaces else 1 < len(cells) <= width
        described = not (layout.page.by_spaces or is_comment(cells) or numbers_in(cells))
        keyed = len(cells) < width and bool(cells[0]) and not only_measure(cells[0])
        named = len(cells) < width and re.match(rf"{SCALE_NAME}|units?: *\w", cells[0].lower())
        # A title's commas may cut it into as many cells.
        lines_up = lines_up and cells[0].count("(") == cells[0].count(")")
        fitting = lines_up or (all_measures(cells) and has_measure(cells) and not cells[0])
        touching = touching and fitting and (all_measures(cells) or described)
        if touching and not keyed and not named:
            layout.above.append(row)
        elif lines_up and has_scale(cells) and not clauses(Remark(row[0], ", ".join(cells))):
            layout.set_aside(row, UNREAD_UNIT)
        else:
            layout.set_aside(row)


def _sort_below(rows: list[Row], layout: Layout) -> None:
    width = len(layout.header[1])
    for row in rows:
        cells = row[1]
        lines_up = not layout.page.by_spaces or len(cells) == width or not width
        if _is_for_any_column(cells, layout.header[1]):
            layout.set_aside(row)
        elif all_measures(cells) and has_measure(cells) and (lines_up or not is_comment(cells)):
            if not lines_up:
                raise layout.page.refuse(
                    row[0], "the units do not line up with the headings. Put each in brackets."
                )
            layout.below.append(row)
        elif width and lines_up and len(cells) > 1 and not is_comment(cells) and not is_rule(cells):
            layout.below.append(row)
        else:
            layout.set_aside(row, _comment_doubt(cells))


def _is_for_any_column(cells: list[str], headings: list[str]) -> bool:
    """A lone unit under the positions, which is no length, is a note."""
    label = only_measure(cells[0]) if len(cells) == 1 and headings else None
    if not label or not label.unit or re.fullmatch(rf"(?i){LENGTH_UNIT}|%", label.unit):
        return False
    return bool(re.fullmatch(DISTANCE, words(read_label(headings[0]).name)))


def _comment_doubt(cells: list[str]) -> str:
    numbers = numbers_in(cells[1:])
    return COMMENTED if is_comment(cells) and numbers > max(1, len(cells) / 2 - 1) else ""


def _sort_body(rows: list[Row], layout: Layout) -> None:
    head = [cells for _, cells in (layout.header, *layout.above, *layout.below)]
    firsts = (cells[0] for _, cells in itertools.islice(rows, TOP_ROWS))
    # Then #2 is a label. Among numbers, it is a row that has been struck out.
    labelled = not any(map(is_quantity, firsts))
    stations = (n for n, cells in reversed(rows) if _is_station(cells))
    last = next(stations, 0)
    for row in rows:
        cells = row[1]
        if cells[0][:1].isdigit() and len(cells) > 1:
            layout.data.append(row)
        elif row[0] < last and (units := _units_again(cells, layout)):
            layout.later_units.append((row[0], units))
        elif cells in head:
            continue
        elif is_comment(cells) and not (labelled and is_numbered(cells)):
            layout.set_aside(row, _comment_doubt(cells))
        elif is_rule(cells) or is_subtotal(cells) or is_subheading(cells):
            layout.set_aside(row)
        else:
            layout.data.append(row)
    while layout.data and _ends_in_words(layout):
        layout.set_aside(layout.data.pop())


def _is_station(cells: list[str]) -> bool:
    return numbers_in(cells) > 1 and not (
        is_total(cells) or is_footnote(cells) or is_comment(cells)
    )


def _units_again(cells: list[str], layout: Layout) -> dict[int, Label]:
    """Those of a header, or a row of units, that has one for every column. Else it is refused."""
    headings = layout.header[1]
    if len(cells) != len(headings) or layout.across or numbers_in(cells):
        return {}
    labels = [only_measure(cell) or read_label(cell) for cell in cells]
    names = [read_label(heading).name for heading in headings]
    alike = all_measures(cells) or [label.name for label in labels] == names
    return dict(enumerate(labels)) if alike and all(label.unit for label in labels) else {}


def _ends_in_words(layout: Layout) -> bool:
    line, cells = layout.data[-1]
    prose = layout.page.by_spaces and clauses(Remark(line, layout.page.text_of(cells)))
    return is_footnote(cells) or is_total(cells) or bool(prose and "in" in cells)
