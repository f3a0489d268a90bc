"""`elastodyn`."""

import os
from contextlib import suppress
from pathlib import Path

import numpy as np

from beamtab.api.arguments import PathName, call_text, path_of
from beamtab.api.cases import Changes, drafted, guarded, with_part
from beamtab.api.outcome import Outcome, in_digits
from beamtab.inputs.case.drafts import Draft
from beamtab.inputs.turbines.elastodyn import Part
from beamtab.inputs.turbines.elastodyn_copies import names_a_whole_path, with_coefficients
from beamtab.inputs.turbines.elastodyn_files import TOWER
from beamtab.inputs.words import normal
from beamtab.model.case import Case
from beamtab.model.ends import End
from beamtab.model.errors import InputError
from beamtab.reports.content.deck_check import deck_report
from beamtab.reports.output import write_whole
from beamtab.studies.polynomial_check import CheckedFile, CheckedShape, compared
from beamtab.studies.polynomial_terms import PLANES


def elastodyn(
    deck: PathName, output: PathName | None = None, *, part: str | None = None, set: Changes = None
) -> Outcome:
    """The frequencies that a deck's polynomials imply, beside beamtab's and the true ones.

    `deck` is a file of ElastoDyn, a .fst, or a case file that names one. `output` is a folder for
    copies with beamtab's coefficients. The result is not `ok` if the deck's are clearly worse.
    """
    folder = None if output is None else path_of("output", output)
    drafts = _drafts(path_of("deck", deck), with_part(set, part))
    numbered = sum(part.member.layout is not TOWER for _, part in drafts) > 1
    checked = [_checked(*pair, numbered) for pair in drafts]
    copies = _copies([part for _, part in drafts], checked) if folder else {}
    written = _write(copies, folder) if folder else []
    warnings = [
        f"{path.name} names a file by its whole path, so its copy names the original. Edit that."
        for path, data in copies.items()
        if names_a_whole_path(data)
    ]
    warnings += _shared(checked)
    well = all(file.sound and file.result.converged for file in checked)
    report = in_digits(deck_report, Path(deck).name, checked, written, warnings)
    return Outcome("elastodyn", call_text("elastodyn", deck), report, well)


def _drafts(path: Path, changes: Changes) -> list[tuple[Draft, Part]]:
    """Of the part that was asked for, or else of each that has polynomials."""
    settings = dict(changes or {})
    chosen = {key: value for key, value in settings.items() if normal(key) == "beam.part"}
    found = _draft(path, chosen).imported
    if found and not (chosen or isinstance(found, Part)):
        # A .fst whose blades are BeamDyn's still has ElastoDyn's tower.
        with suppress(InputError):
            found = _draft(path, {"beam.part": "tower"}).imported
    if not isinstance(found, Part):
        raise InputError(
            "this has no polynomials of ElastoDyn's. Give its main file, a blade or tower file, or "
            "the .fst. For any other beam, use `beamtab solve --elastodyn`.",
            place=str(path),
        )
    if chosen or found.deck != str(path):
        return [_with_its_part(_draft(path, settings))]
    of_all = {key: value for key, value in settings.items() if normal(key)[:8] != "rotation"}
    if of_all and len(found.parts) > 1:
        raise InputError(
            "this could be meant for the blade or for the tower. Add --part.",
            place=f"--set {next(iter(of_all))[:60]}",
        )
    spun = {name: of_all if name == "tower" else settings for name in found.parts}
    if settings != of_all and found.parts == ["tower"]:
        raise InputError("only a tower is checked here. Leave `rotation` out.", place=str(path))
    return [_with_its_part(_draft(path, with_part(own, name))) for name, own in spun.items()]


def _draft(path: Path, changes: Changes) -> Draft:
    draft = drafted(path, changes)
    assert isinstance(draft, Draft)
    return draft


def _with_its_part(draft: Draft) -> tuple[Draft, Part]:
    if not isinstance(draft.imported, Part):
        raise InputError("beam.file cannot be changed here. Give the file itself as DECK.")
    return draft, draft.imported


def _checked(draft: Draft, part: Part, numbered: bool) -> CheckedFile:
    case, member = draft.case(), part.member
    layout = member.layout
    given = {
        plane: np.array([member.coefficients(label) for label in labels])
        for plane, labels in zip(PLANES, layout.shapes, strict=True)
    }
    with guarded(case):
        result, comparisons = compared(case, given)
    names = [
        (label, f"{direction} {number}")
        for direction, labels in zip(layout.directions, layout.shapes, strict=True)
        for number, label in enumerate(labels, 1)
    ]
    shapes = [CheckedShape(*name, found) for name, found in zip(names, comparisons, strict=True)]
    name = part.name if numbered else layout.name
    return CheckedFile(member.file.name, name, result, shapes, _unjudged(draft, part, case))


def _shared(checked: list[CheckedFile]) -> list[str]:
    first: dict[str, CheckedFile] = {}
    return [
        f"{file.part} has the file of {owner.part}, {Path(file.name).name}, but not its TipMass "
        f"or PreCone. A copy gets the coefficients of {owner.part}. For both, give each a file."
        for file in checked
        if (owner := first.setdefault(os.path.abspath(file.name), file)) is not file
    ]


def _unjudged(draft: Draft, part: Part, case: Case) -> str:
    if part.base_moves and case.root is End.CLAMPED and not draft.written("ends.root"):
        return (
            "they were made for a base that moves. Give that base in a case file, and check that; "
            "or, to take it as clamped, add --part tower --set ends.root=clamped."
        )
    topped = any(item.x == case.length and item.has_inertia for item in case.attachments)
    if part.member.layout is TOWER and not topped:
        return "they were made for a mass at its top. Give ElastoDyn's main file, or attach one."
    return ""


def _copies(parts: list[Part], checked: list[CheckedFile]) -> dict[Path, bytes]:
    """Of every file that was read, by its whole path."""
    copies = {
        Path(os.path.abspath(name)): file.result.case.source.contents[name]
        for file in checked
        for name in file.result.case.source.paths
    }
    # Of blades that share a file, the first has the last word.
    for part, file in zip(parts[::-1], checked[::-1], strict=True):
        if not file.unjudged and file.result.converged:
            best = {shape.label: shape.comparison.ours.coefficients for shape in file.shapes}
            copies[Path(os.path.abspath(file.name))] = with_coefficients(part.member, best)
    return copies


def _write(copies: dict[Path, bytes], folder: Path) -> list[str]:
    """They lie as their originals do, so that they still name one another."""
    inputs, top = list(map(str, copies)), os.path.commonpath([path.parent for path in copies])
    targets = {folder / path.relative_to(top): data for path, data in copies.items()}
    for target in targets:
        if os.path.exists(target) and any(map(target.samefile, inputs)):
            raise InputError(f"{target} is an input of this run. Write to another folder.")
        if os.path.isdir(target):
            raise InputError(f"{target} is a folder, and not a file. Write to another folder.")
    try:
        for target in targets:
            target.parent.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", "not a usable name")
        raise InputError(f"cannot make {folder}: {reason}. Choose another place.") from None
    for target, data in targets.items():
        write_whole(target, data, inputs)
    return list(map(str, targets))
