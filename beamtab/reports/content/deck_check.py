"""The report of `beamtab elastodyn`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from beamtab.reports.content.polynomials import coefficient_strips, fit_data
from beamtab.reports.description import describe
from beamtab.reports.report import Grid, Report, Strip, drawing, listing
from beamtab.studies.polynomial_check import WORSE_PERCENT, CheckedFile, CheckedShape

Pairs = list[tuple[CheckedFile, CheckedShape]]


def deck_report(
    name: str, files: Sequence[CheckedFile], written: Sequence[str], cautions: Sequence[str]
) -> Report:
    pairs = [(file, shape) for file in files for shape in file.shapes]
    preface = [_conclusion(files, pairs)]
    for file in files:
        preface += [f"The {file.part}, {Path(file.name).name}:", *describe(file.result.case)]
    preface += [f"Written: {path}" for path in written]
    warnings = [warning for file in files for warning in (*file.result.warnings, *_doubts(file))]
    sources = [file.result.case.source for file in files]

    def data() -> dict[str, Any]:
        return {
            "converged": all(file.result.converged for file in files),
            "sound": all(file.sound for file in files),
            "shapes": [_shape_data(*pair) for pair in pairs],
            "written": list(written),
        }

    return Report(
        f"The polynomials of {name}",
        preface,
        lambda view: [*map(_coefficients, files), _frequencies(pairs)],
        data,
        list(dict.fromkeys([*warnings, *cautions])),
        figures={"curvatures": drawing("polynomial_figures:curvatures", files)},
        inputs=[path for source in sources for path in source.paths],
        sources=sources,
    )


def _names(pairs: Pairs) -> list[str]:
    """A label has its blade's number too, if the deck's blades differ."""
    return [f"{shape.label}{_of_blade(file)}" for file, shape in pairs]


def _of_blade(file: CheckedFile) -> str:
    return f" of {file.part}" if file.part[-1].isdigit() else ""


def _conclusion(files: Sequence[CheckedFile], pairs: Pairs) -> str:
    verdicts = zip(_names(pairs), (file.verdict(shape) for file, shape in pairs), strict=True)
    faulty = [name for name, verdict in verdicts if verdict in ("worse", "bad sum")]
    if faulty:
        return f"Clearly worse than beamtab's: {', '.join(faulty)}."
    if all(file.unjudged for file in files):
        return "None could be judged."
    judged = " that could be judged" if any(file.unjudged for file in files) else ""
    return f"None{judged} is clearly worse than beamtab's."


def _doubts(file: CheckedFile) -> list[str]:
    name = Path(file.name).name
    found = [
        f"{shape.label} of {name} sums to {shape.comparison.given.sum():.6g}. It must sum to 1."
        for shape in file.shapes
        if not shape.comparison.sums_to_one
    ]
    if file.unjudged:
        found.append(f"the polynomials of {name} are not judged or replaced, since {file.unjudged}")
    return found


def _coefficients(file: CheckedFile) -> Grid:
    pairs = [(shape.comparison.given, shape.comparison.ours.coefficients) for shape in file.shapes]
    names = [f"{shape.label}, {whose}" for shape in file.shapes for whose in ("deck", "beamtab")]
    return listing(
        f"Coefficients of {Path(file.name).name}{_of_blade(file)}",
        Strip("Shape", names, prose=True),
        *coefficient_strips([row for pair in pairs for row in pair], ".4f"),
    )


def _frequencies(pairs: Pairs) -> Grid:
    theirs = [shape.comparison.theirs for _, shape in pairs]
    ours = [shape.comparison.ours for _, shape in pairs]
    files = Strip("File", [Path(file.name).name for file, _ in pairs], prose=True)
    return listing(
        "The frequencies that the polynomials imply, in Hz",
        Strip("Shape", _names(pairs), prose=True),
        Strip("True", [fit.true_hertz for fit in ours], style="#.5g"),
        Strip("Deck's", [fit and fit.implied_hertz for fit in theirs], style="#.5g"),
        Strip("Error, %", [fit and fit.error_percent for fit in theirs], style="+.2f"),
        Strip("beamtab's", [fit.implied_hertz for fit in ours], style="#.5g"),
        Strip("Error, %", [fit.error_percent for fit in ours], style="+.2f"),
        Strip("Verdict", [file.verdict(shape) for file, shape in pairs], prose=True),
        *([files] if any(_of_blade(file) for file, _ in pairs) else []),
        remarks=[f"Worse is more than {WORSE_PERCENT:g} % above beamtab's."],
    )


def _shape_data(file: CheckedFile, shape: CheckedShape) -> dict[str, Any]:
    given, theirs, ours = shape.comparison
    nothing = dict.fromkeys(fit_data(ours)) | {"coefficients": given, "true_hertz": ours.true_hertz}
    return {
        "label": shape.label,
        "file": file.name,
        "part": file.part,
        "mode": shape.mode,
        "verdict": file.verdict(shape),
        "deck": fit_data(theirs) if theirs else nothing,
        "beamtab": fit_data(ours),
    }
