"""Merged cells and tables that lie on their side, made into plain rows."""

import bisect
import re

from beamtab.inputs.tables.cells import TOP_ROWS, HeaderTest, Page, Row, cell_at, filled, is_comment
from beamtab.inputs.tables.figures import is_quantity
from beamtab.inputs.tables.headings import DISTANCE, words
from beamtab.inputs.tables.labels import SCALE_NAME, only_measure, read_label

#: Merged cells are filled no further to the right than this.
_MOST_COLUMNS = 500
_RANGE = r"(\d[\d.,]*) ?(?:[-–—…]|to|\.\.+) ?(\d[\d.,]*)"


def unmerged(page: Page) -> list[Row]:
    """Each cell of a merged block gets its value. A title across the page stays one cell."""
    if not page.merges:
        return page.rows
    lines = [line for line, _ in page.rows]
    rows = [list(cells) for _, cells in page.rows]
    width = min(max(map(len, rows), default=0), _MOST_COLUMNS)
    for merge in page.merges:
        first, stop = (bisect.bisect_left(lines, n) for n in (merge.lines.start, merge.lines.stop))
        left, right = merge.columns.start, min(merge.columns.stop, width)
        if first == stop or lines[first] != merge.lines.start or left >= right:
            continue
        value = cell_at(rows[first], left)
        is_title = right - left > 1 and sum(map(bool, rows[first])) == 1 and left == 0
        if is_title and not only_measure(value):
            continue
        for cells in rows[first:stop]:
            cells += [""] * (right - len(cells))
            cells[left:right] = [value] * (right - left)
    return list(filled(zip(lines, rows, strict=True)))


def with_ranges_split(rows: list[Row]) -> list[Row]:
    """`0-4` under a position's heading is a segment. Its end goes in a new last column."""
    (line, headings), *body = rows
    for at, heading in enumerate(headings[:TOP_ROWS]):
        label = read_label(heading)
        # With no unit, `1-2` may name a segment by its stations.
        if not (label.unit and re.fullmatch(f"range|zone|{DISTANCE}", words(label.name))):
            continue
        if not body or not re.fullmatch(_RANGE, cell_at(body[0][1], at)):
            continue
        if any(len(cells) > len(headings) for _, cells in body):
            continue
        ends = (
            f"{end} [{label.scale:g} {label.unit}]".replace("[1 ", "[") for end in ("from", "to")
        )
        split = [(line, _with_ends(headings, at, len(headings), *ends))]
        for line, cells in body:
            found = re.fullmatch(_RANGE, cell_at(cells, at))
            split.append(
                (line, _with_ends(cells, at, len(headings), *found.groups()) if found else cells)
            )
        return split
    return rows


def _with_ends(cells: list[str], at: int, width: int, start: str, end: str) -> list[str]:
    return [*(start if n == at else cell_at(cells, n) for n in range(width)), end]


def transposed(
    rows: list[Row], is_header: HeaderTest, to_beat: int
) -> tuple[list[Row], list[int], list[Row]] | None:
    """For a table with a property to each row: its columns as rows, their lines, and the rest.

    Its headings must score more than `to_beat`, the best of any row.
    """
    if len(rows) > TOP_ROWS:
        return None
    properties: list[Row] = []
    others: list[Row] = []
    for row in rows:
        numeric = sum(map(is_quantity, row[1][:50])) > 1 and not is_comment(row[1])
        (properties if numeric else others).append(row)
    width = max((len(cells) for _, cells in properties), default=0)
    columns = [[cell_at(cells, index) for _, cells in properties] for index in range(width)]
    if max(map(is_header, columns[:10]), default=0) <= to_beat:
        return None
    others = [_name_scales(row, columns) if row[0] < properties[0][0] else row for row in others]
    turned = list(filled((properties[0][0], cells) for cells in columns))
    return turned, [line for line, _ in properties], others


def _name_scales(row: Row, columns: list[list[str]]) -> Row:
    """Move the heading `Scale` into its column, to open a row of scales. Return what is left."""
    line, cells = row[0], list(row[1])
    for index, (cell, column) in enumerate(zip(cells, columns, strict=False)):
        scales = all(map(only_measure, filter(None, column)))
        if index and scales and re.fullmatch(SCALE_NAME, cell.lower()):
            column[0], cells[index] = f"Scale: {column[0]}", ""
    return line, cells
