"""Text as rows of cells: CSV, TSV, or columns set apart by spaces."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from beamtab.inputs.tables.cells import (
    ALIGNED,
    NAMED,
    SPACED,
    TOP_ROWS,
    HeaderTest,
    Page,
    Remark,
    Row,
    filled,
    is_number,
)
from beamtab.inputs.tables.labels import measure, only_measure
from beamtab.inputs.tables.respelling import from_latex
from beamtab.model import limits
from beamtab.model.errors import InputError

_WORD = re.compile(r'"[^"]*"|[\[(][^\])]*[\])]|[^\s\[(]+(?:[\[(][^\])]*[\])])?|\S+')
_PHRASE = re.compile(r"\S+(?: \S+)*")
_NUMBERS_ONLY = re.compile(r"\s*[-+±.\d][-+±.,\deEdD\s]*")
_LABELLED = re.compile(r"\s*\w+(?:\s+[-+±.\d][-+.,\deEdD]*){2,}\s*")
_MARK = re.compile(r"\s*(?:[#!%]|//)+(?!\d)")
_END_COMMENT = re.compile(r"(?<=\d)[ \t]+(?:#(?!\d|N/A|[A-Z/0]+[!?])|!|//).*")
_HEAD_COMMENT = re.compile(r"(?<=[\w\])²⁴])[ \t]+(?:#|!|//)+ ?[^\s,;|].*")


def text_page(text: str, name: str, is_header: HeaderTest) -> Page:
    """Split in the way that best shows the header."""
    lines = text.split("\n")
    longest = max(range(len(lines)), key=lambda index: len(lines[index]))
    if len(lines[longest]) > limits.LINE_CHARACTERS:
        raise InputError(
            f"the line is longer than the limit of {limits.LINE_CHARACTERS:,} characters. "
            "Put one station on each line.",
            place=f"{name}:{longest + 1}",
        )
    if sum("&" in line and line.rstrip().endswith("\\\\") for line in lines[:TOP_ROWS]) > 1:
        lines = list(map(from_latex, lines))
        text = "\n".join(lines)
    remarks = _take_head_comments(lines, is_header)
    separator = _best_separator(lines, [m for m in "\t;|" if m in text[:20_000]], is_header)
    page = Page(name, separator, [], remarks=remarks)
    for index, line in enumerate(lines):
        if "#" in line or "!" in line or "//" in line:
            lines[index] = _without_comment(line, index + 1, page)
    page.rows = list(itertools.islice(_split(lines, separator, name), limits.ROWS + TOP_ROWS + 1))
    return page


def _take_head_comments(lines: list[str], is_header: HeaderTest) -> list[Remark]:
    """Cut a comment from the end of a header. In `Station # x`, the mark is part of a heading."""
    remarks = []
    for index, line in enumerate(lines[:TOP_ROWS]):
        if not (found := _HEAD_COMMENT.search(line)):
            continue
        before = line[: found.start()]
        gaps = (r" *[,;|\t] *", r"\s+(?![\[(])(?![^\[(]*[\])])")
        is_head = any(is_header(re.split(gap, before.strip())) for gap in gaps)
        # A heading that follows it has numbers below.
        below = next(
            (
                text
                for text in lines[index + 1 : index + 5]
                if re.search(r"\d[\s,;|]+[-+.]?\d", text)
            ),
            "",
        )
        if is_head and not _has_more_columns(below, before):
            remarks.append(Remark(index + 1, found[0].strip()))
            lines[index] = before
    return remarks


def _has_more_columns(row: str, header: str) -> bool:
    row = _END_COMMENT.sub("", row)
    if mark := next((mark for mark in "\t;|," if mark in header and mark in row), ""):
        return row.count(mark) > header.count(mark)
    return len(row.split()) > len(_joined(_WORD.findall(header.lstrip("#!% ")), True))


def _without_comment(line: str, number: int, page: Page) -> str:
    found = _END_COMMENT.search(line) if re.match(r"\s*[-+±.\d]", line) else None
    # Between separators it may be a label, with numbers after it.
    if not found or (not page.by_spaces and re.search(rf"[{page.separator}]\s*[-.\d]", found[0])):
        return line
    page.remarks.append(Remark(number, found[0].strip()))
    return line[: found.start()]


def _best_separator(lines: list[str], marks: list[str], is_header: HeaderTest) -> str:
    tops = {separator: _top_rows(lines, separator) for separator in (*marks, ",", ALIGNED, SPACED)}
    # A wrong separator leaves numbers glued together, or splits them at their commas.
    numeric = {
        separator: [cells for cells in top if sum(map(_is_bare_number, cells[:8])) > 1]
        for separator, top in tops.items()
    }

    def by_header(separator: str) -> tuple[int, ...]:
        header, rows = max(tops[separator], key=is_header, default=[]), numeric[separator]
        # The headings may also run down the first column.
        score = max(is_header(header), is_header([cells[0] for cells in rows]))
        spaced = separator in (ALIGNED, SPACED)
        if not score or (spaced and not rows):
            return ()
        fits = any(len(cells) == len(header) for cells in rows)
        return score // NAMED, bool(rows) and not spaced, fits, score

    def by_numbers(separator: str) -> int:
        glued = r"\d[\s;|]+\d"
        return sum(separator != "," or not re.search(glued, "".join(c)) for c in numeric[separator])

    best = max(tops, key=by_header)
    return best if by_header(best) else max([*marks, ",", SPACED], key=by_numbers)


def _top_rows(lines: list[str], separator: str) -> list[list[str]]:
    try:
        return [cells for _, cells in itertools.islice(_split(lines, separator), TOP_ROWS)]
    except InputError:
        return []


def _is_bare_number(text: str) -> bool:
    return " " not in text and is_number(text.removesuffix("%"))


def _split(lines: list[str], separator: str, name: str = "") -> Iterator[Row]:
    if separator in (ALIGNED, SPACED):
        spans = _column_spans(lines, separator)
        yield from filled((n, _words(line, separator, spans)) for n, line in enumerate(lines, 1))
        return
    reader = csv.reader((f"{line}\n" for line in lines), delimiter=separator, skipinitialspace=True)
    try:
        yield from filled((reader.line_num, cells) for cells in reader)
    except csv.Error:
        raise InputError(
            "a quotation mark is never closed. Close it.", place=f"{name}:{reader.line_num}"
        ) from None


def _column_spans(lines: list[str], separator: str) -> list[range]:
    """Where the cells stand, on a typical line of numbers."""
    found = []
    for line in lines[: 2 * TOP_ROWS]:
        phrases = separator == ALIGNED and not _NUMBERS_ONLY.fullmatch(line)
        words = list(re.finditer(_PHRASE if phrases else r"\S+", line.expandtabs()))
        if sum(_is_bare_number(word[0]) for word in words[:8]) > 1 and not _MARK.match(line):
            found.append([range(*word.span()) for word in words])
    usual = Counter(map(len, found)).most_common(1)
    return next((spans for spans in found if len(spans) == usual[0][0]), [])


def _words(line: str, separator: str, spans: list[range]) -> list[str]:
    """A heading may hold spaces, so it is split in the way that fills the columns."""
    line = line.replace("± ", " ±")
    if _NUMBERS_ONLY.fullmatch(line) and not re.fullmatch(r"\s+1[eE]\S+\s*", line):
        return line.split()
    if len(cells := line.split()) == len(spans) and _LABELLED.fullmatch(line):
        return cells
    line, mark = line.expandtabs(), ""
    if (found := _MARK.match(line)) and not re.match(r"\s*%(?: span)?\s\s", line):
        line, mark = " " * found.end() + line[found.end() :], found[0].strip() + " "
    phrases = _PHRASE.findall(line)
    words = [word.strip('"') for word in _WORD.findall(line)]
    headings = _joined(words, brackets_only=True)
    ways = [phrases, headings] if separator == ALIGNED else [headings, phrases]
    ways += [words, _joined(words, brackets_only=False)]
    sizes = [len(way) for way in ways]
    if mark == "# " and len(spans) not in sizes and len(phrases) == len(spans) - 1 > 1:
        return ["#", *phrases]  # It heads a column of row numbers.
    fitting = (way for way in ways if len(way) == len(spans))
    cells = _by_place(line, spans) or next(fitting, ways[0])
    return [mark + cells[0], *cells[1:]] if cells else []


def _joined(words: list[str], brackets_only: bool) -> list[str]:
    """Each unit goes with the name before it."""
    cells: list[str] = []
    for word in words:
        follows = word[:1] in ("[", "(") or not (brackets_only or measure(word) is None)
        if cells and follows and not cells[-1].endswith(("]", ")")):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _by_place(line: str, spans: list[range]) -> list[str] | None:
    """A row of units with gaps in it, if each unit stands over just one column."""
    cells = [""] * len(spans)
    if not line.strip():
        return None
    for phrase in _PHRASE.finditer(line):
        start, end = phrase.span()
        under = [n for n, span in enumerate(spans) if span.start < end and start < span.stop]
        if len(under) != 1 or cells[under[0]] or not only_measure(phrase[0]):
            return None
        cells[under[0]] = phrase[0]
    return [cell or "-" for cell in cells]
