"""What a reader said of its file, judged against the case as the user has left it."""

from collections.abc import Iterator
from contextlib import contextmanager

from beamtab.inputs.case.overrides import found_at
from beamtab.inputs.document import Node
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.reading import Reading
from beamtab.inputs.turbines.imported import ADDED, Imported, Remark
from beamtab.inputs.words import normal
from beamtab.model.errors import ELSEWHERE, InputError, dotted

#: A warning names no more than this many attachments.
_MOST_NAMED = 3


def take_remarks(imported: Imported, document: Node, reading: Reading) -> None:
    """Those that hold for the case as it now stands, after every change."""
    for key, refusal in imported.needs.items():
        if not found_at(document, key):
            raise refusal
    units = found_at(document, "units")
    if units is None or normal(units.text) != "si":
        raise reading.refuse(
            units or document,
            "a turbine file is in SI units. Keep `units: si`, and write any other unit beside "
            "its value, as in `mass: 200 lbm`.",
        )
    kept = _kept(imported, document)
    reading.passed_over += [
        note.text
        for note in imported.notes
        if _applies(note, document)
        and all(kept.get(key) is imported.nodes.get(key) for key in note.about)
    ]
    reading.warnings += [
        caution.text.replace(ADDED, _next_attachment(document))
        for caution in imported.cautions
        if _applies(caution, document)
        and (not caution.about or any(key in kept for key in caution.about))
    ]


def _kept(imported: Imported, document: Node) -> dict[str, Node]:
    """The entries that are still there, if only in part. Attachments may have new numbers."""
    there = [*_attachments(document), *(found_at(document, key) for key in imported.nodes)]
    by_line = {node.line: node for node in there if node}
    return {key: by_line[old.line] for key, old in imported.nodes.items() if old.line in by_line}


def _attachments(document: Node) -> list[Node]:
    listed = found_at(document, "attachments")
    return listed.items if listed and listed.kind == "list" else []


def _next_attachment(document: Node) -> str:
    return f"attachments.{len(_attachments(document)) + 1}"


def _applies(remark: Remark, document: Node) -> bool:
    if remark.when and not _is_set(document, remark.when):
        return False
    if remark.unless == ADDED:
        return all(item.line >= ELSEWHERE for item in _attachments(document))
    return not (remark.unless and found_at(document, remark.unless))


def _is_set(document: Node, key: str) -> bool:
    node = found_at(document, key)
    return node is not None and plain_number(node.text.partition(" ")[0].removesuffix("rpm")) != 0


def warn_of_replacing(imported: Imported, document: Node, key: str, text: str) -> None:
    """Before this setting is made. One who meant to add an attachment may lose the file's."""
    old = found_at(document, key)
    if old is None or Node("text", 0, text.strip()).empty:
        return
    everything = old is found_at(document, "attachments")
    lost = [
        imported.entries[item.line - ELSEWHERE]
        for item in _attachments(document)
        if item.line >= ELSEWHERE and (everything or item is old)
    ]
    if not lost:
        return
    names = [f'"{entry.comment}" ({entry.place})' for entry in lost[:_MOST_NAMED]]
    if len(lost) > _MOST_NAMED:
        names.append(f"{len(lost) - _MOST_NAMED} more")
    imported.warn(
        f"--set {key} takes the place of the file's {' and '.join(names)}. To add an attachment "
        f"instead, use --set '{_next_attachment(document)}={{...}}'."
    )


@contextmanager
def in_the_files_terms(imported: Imported) -> Iterator[None]:
    """The refusal of a key that the file gave says what the key was made from."""
    try:
        yield
    except InputError as error:
        made = {(entry.key, entry.place): entry.comment for entry in imported.entries}
        if comment := made.get((dotted(error.key[:2]), error.place)):
            error.cause += f" In this file, {dotted(error.key[:2])} is: {comment}."
        raise
