"""The report of `beamtab table`."""

from dataclasses import replace
from typing import Any

from beamtab.checking.golden.paper_tables import Note, PaperPart, PaperTable
from beamtab.reports.content.solution_data import table_data
from beamtab.reports.report import DEFAULT_DIGITS, Grid, Report, Strip, View, grid_of
from beamtab.reports.spelling import significant
from beamtab.worksheet.rules import Cell


def paper_table_report(paper: PaperTable, digits: int | None = None) -> Report:
    def grids(view: View) -> list[Grid]:
        found = [_grid(paper, part, view) for part in paper.parts]
        if view is View.WORKBOOK:
            working = [table for part in paper.parts for table in part.unprinted()]
            found += [replace(grid_of(table), sheet="Working") for table in working]
        return found

    return Report(
        title=f"NACA TN 1522, table {paper.name}. {paper.title}",
        preface=_preface(paper),
        grids=grids,
        data=lambda: _data(paper),
        digits=digits or DEFAULT_DIGITS,
        inputs=[path for part in paper.parts for path in part.result.case.source.paths],
        sources=[part.result.case.source for part in paper.parts],
        live=True,
        facsimile=True,
    )


def _preface(paper: PaperTable) -> list[str]:
    part = paper.parts[0]
    given = [f"{c.label} = {c.value:,.10g} {unit}" for c, unit in part.constants.items()]
    lines = ["; ".join(given)] if given else []
    case = part.entry["case"]
    source = case if case.startswith("example") else "the paper's inputs"
    lines.append(
        f"Every number is worked from {source} in full precision. "
        f"To see the printed ones beside them, run: beamtab compare {part.entry['table']}"
    )
    if "because" in part.entry:
        lines.append(f"Some differ from the paper's by more than 1 %. {part.entry['because']}")
    if paper.printed_omega2:
        lines.append(
            f"The paper prints ω² = {paper.printed_omega2}. "
            f"The continuous beam has {significant(_continuous_omega2(part), 6)}."
        )
    return lines


def _continuous_omega2(part: PaperPart) -> float:
    return (part.result.modes[-1].converged_omega or 0.0) ** 2


def _lead(note: Note) -> str:
    return f"({note.letter}) {note.words}" if note.letter else note.words


def _grid(paper: PaperTable, part: PaperPart, view: View) -> Grid:
    table, notes = part.table(), part.notes
    plain = grid_of(table)
    marks = {note.marks: f"({note.letter})" for note in notes if note.marks}
    stations, *worked = plain.strips
    numbered = {
        number: replace(strip, label=f"{strip.label} {marks.get(column, '')}".strip())
        for (number, column), strip in zip(part.numbered.items(), worked, strict=True)
    }
    # Where the paper turns a page, it gives a column number to the stations again.
    again = Strip(stations.label, stations.entries, stub=True)
    strips = [stations, *(numbered.get(n, again) for n in range(2, max(numbered) + 1))]
    footnotes: list[Cell | str] = []
    if view in (View.DATA, View.WORKBOOK) and part.constants:
        units = ", ".join(f"{c.label} ({unit})" for c, unit in part.constants.items())
        footnotes += [f"Given: {units}", *(Cell(c, 0) for c in part.constants)]
    for note in notes:
        footnotes += [_lead(note), *note.cells]
    return replace(
        plain,
        title=table.title and f"{table.title}  (table {part.name})",
        strips=strips,
        footnotes=footnotes,
        marks={cell: mark for cell, mark in marks.items() if isinstance(cell, Cell)},
        sheet=f"Table {paper.name}",
    )


def _data(paper: PaperTable) -> dict[str, Any]:
    part = paper.parts[0]
    data: dict[str, Any] = {
        "table": paper.name,
        "title": paper.title,
        "constants": [
            {"label": column.label, "value": column.value, "unit": unit}
            for column, unit in part.constants.items()
        ],
    }
    if paper.printed_omega2:
        data["printed_omega2"] = float(paper.printed_omega2)
        data["converged_omega2"] = _continuous_omega2(part)
    return data | {"tables": [_part_data(paper, part) for part in paper.parts]}


def _part_data(paper: PaperTable, part: PaperPart) -> dict[str, Any]:
    table = part.table()
    data = table_data(table)
    for column, number in zip(data["columns"], part.numbered, strict=True):
        column |= {"number": number, "worksheet_key": part.worksheet_keys[str(number)]}
    names = {column: name for name, column in reversed(part.printed.items())}
    for footnote, column in zip(data["footnotes"], table.footnotes, strict=True):
        name = names[column]
        footnote |= {"name": name, "worksheet_key": part.worksheet_keys[name]}
    return data | {
        "title": table.title or paper.title,
        "method": part.result.method,
        "remarks": [_lead(note) for note in part.notes],
    }
