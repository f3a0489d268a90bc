"""A turbine file's keys, joined to those of the case that names it under `beam`."""

from pathlib import Path
from typing import Any

from beamtab.inputs.case.overrides import found_at, with_node, written
from beamtab.inputs.document import Node
from beamtab.inputs.files import decode
from beamtab.inputs.reading import Reading
from beamtab.inputs.turbines.formats import format_of, read_turbine
from beamtab.inputs.turbines.imported import Imported
from beamtab.inputs.turbines.text_files import TextFile, located
from beamtab.inputs.words import normal
from beamtab.model.errors import ELSEWHERE, InputError

#: With one of these, `beam.file` is a table, whatever else it might be taken for.
_OF_A_TABLE = ("columns", "x", "sheet")
#: The case's keys under these are added to the file's. Any other takes the place of the file's.
_SHARED = ("beam", "rotation", "ends", "damping")


def turbine_in(document: Node, reading: Reading) -> Imported | None:
    """What `beam.file` gives, if it is a turbine file."""
    name, part = found_at(document, "beam.file"), found_at(document, "beam.part")
    if not name or not name.text or any(found_at(document, f"beam.{k}") for k in _OF_A_TABLE):
        return None
    itself = Path(reading.name).name == name.text
    path = Path(reading.name) if itself else located(reading.folder, name.text, reading)
    try:
        reader = format_of(decode(reading.bytes_of(path), str(path)))
    except InputError:
        return None  # It may be a workbook. If it is missing, the table reader says so.
    if reader is None:
        return None
    if part and (part.kind != "text" or part.empty):
        raise reading.refuse(part, "beam.part must be a name, such as blade or tower.")
    try:
        return read_turbine(TextFile(path, reading), reader, part.text if part else None)
    except InputError as error:
        about_part = part and error.key == ("beam", "part")
        error.place = error.place or (
            reading.place(part.line) if part and about_part else str(path)
        )
        raise


def joined(document: Node, imported: Imported, reading: Reading) -> Node:
    """One case, with the file's values on lines that stand for their places in it."""
    reading.places = tuple(entry.place for entry in imported.entries)
    whole = Node("mapping", document.line)
    for line, entry in enumerate(imported.entries, ELSEWHERE):
        imported.nodes[entry.key] = _node(entry.value, line)
        whole = with_node(whole, entry.key, imported.nodes[entry.key], line)
    alone = written(document, "beam.file") == Path(reading.name).name
    for key in ("beam.file", "beam.part"):
        document = with_node(document, key, None, document.line)
    whole = _overlaid(whole, document, _SHARED)
    if alone:
        whole.line = ELSEWHERE  # The file as a whole, which is the place of its title.
    return whole


def _node(value: Any, line: int) -> Node:
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, float):
        # Twelve figures hold all that a file has, without the noise of our own arithmetic.
        return Node("text", line, f"{value + 0.0:.12g}")
    if not isinstance(value, dict | list | tuple):
        return Node("text", line, str(value).lower() if isinstance(value, bool) else str(value))
    node = Node("mapping" if isinstance(value, dict) else "list", line)
    items = [item for pair in value.items() for item in pair] if isinstance(value, dict) else value
    node.items = [_node(item, line) for item in items]
    return node


def _overlaid(under: Node, over: Node, shared: tuple[str, ...] = ()) -> Node:
    """`null` removes a key of the file's. A key that the case has twice stays so, to be refused."""
    theirs = {normal(word.text): value for word, value in under.pairs()}
    own = {normal(word.text) for word, _ in over.pairs()}
    pairs = [pair for pair in under.pairs() if normal(pair[0].text) not in own]
    for word, value in over.pairs():
        name = normal(word.text)
        old = theirs.get(name)
        if old and value.empty:
            continue
        if old and name in shared and old.kind == value.kind == "mapping":
            value = _overlaid(old, value)
        elif old and name == "attachments" and value.kind == "list":
            both = Node("list", value.line)
            both.items = [*value.items, *old.items]
            value = both
        pairs.append((word, value))
    order = {name: index for index, name in enumerate(theirs)}
    pairs.sort(key=lambda pair: order.get(normal(pair[0].text), len(order)))
    result = Node("mapping", over.line)
    result.items = [node for pair in pairs for node in pair]
    return result
