"""A case that was joined from a turbine file, as YAML to read and edit."""

import re
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from beamtab.inputs.document import Node
from beamtab.inputs.mappings import as_yaml
from beamtab.inputs.numbers import plain_number
from beamtab.inputs.turbines.imported import Imported
from beamtab.model.errors import ELSEWHERE

_WIDTH = 100
#: These come last, so that the keys which people change are on the first page.
_LONG = ("axis", "beam")


def commented_case(document: Node, imported: Imported, heading: Sequence[str]) -> str:
    lines = [line for text in heading for line in _comment(text, "")]
    ordered = Node("mapping", document.line)
    pairs = sorted(document.pairs(), key=lambda pair: pair[0].text in _LONG)
    ordered.items = [node for pair in pairs for node in pair]
    return "".join(f"{line}\n" for line in [*lines, "", *_block(ordered, "", imported, 0)])


def _comment(text: str, indent: str) -> list[str]:
    harmless = "".join(letter if letter.isprintable() else " " for letter in text)
    opening = f"{indent}# "
    lines = textwrap.wrap(harmless, _WIDTH - len(opening), break_on_hyphens=False)
    return [f"{opening}{line}" for line in lines]


def _block(node: Node, indent: str, imported: Imported, explained: int) -> Iterator[str]:
    """Of a mapping or a list. `explained` is the line whose comment has been written."""
    if node.kind == "mapping":
        items = [(f"{_flow(word)}:", value) for word, value in node.pairs()]
    else:
        items = [("-", value) for value in node.items]
    for opening, value in items:
        line = value.line if _is_one_entry(value) else explained
        if line != explained and line >= ELSEWHERE:
            entry = imported.entries[line - ELSEWHERE]
            if entry.comment:
                yield from _comment(f"{entry.comment} ({Path(entry.place).name})", indent)
        whole = f"{indent}{opening} {_flow(value)}"
        if not value.items or (indent and len(whole) <= _WIDTH and line == value.line):
            yield whole
            continue
        if value.kind == "list" and all(plain_number(i.text) is not None for i in value.items):
            yield from textwrap.wrap(
                whole, _WIDTH, subsequent_indent=f"{indent}    ", break_on_hyphens=False
            )
            continue
        inner = list(_block(value, f"{indent}  ", imported, line))
        if opening == "-" and not inner[0].lstrip().startswith("#"):
            yield from [f"{indent}- {inner[0].lstrip()}", *inner[1:]]
        else:
            yield from [f"{indent}{opening}", *inner]


def _is_one_entry(node: Node) -> bool:
    """A mapping such as `beam` gathers several entries, or the user's own values."""
    return all(item.line == node.line for item in node.items)


def _flow(node: Node) -> str:
    if node.kind == "mapping":
        return "{" + ", ".join(f"{_flow(k)}: {_flow(v)}" for k, v in node.pairs()) + "}"
    if node.kind == "list":
        return f"[{', '.join(map(_flow, node.items))}]"
    return node.text if re.fullmatch(r"-\d[-+\w. ]*", node.text) else as_yaml(node.text, ())
