"""YAML as a tree of text that remembers its lines.

YAML's own typing is not used: it reads 1e7 as text, 010 as eight and `no` as false.
"""

import re
from typing import Any

import yaml

from beamtab.inputs.numbers import quoted
from beamtab.inputs.words import normal
from beamtab.model import limits
from beamtab.model.errors import InputError

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_HARMLESS_TAGS = {None, "!", *(f"tag:yaml.org,2002:{tag}" for tag in ("str", "int", "float"))}


class Node:
    """Text, a list, or a mapping (whose `items` are keys and values in turn)."""

    __slots__ = ("items", "kind", "last_line", "line", "size", "text", "tight")

    def __init__(self, kind: str, line: int, text: str = "") -> None:
        self.kind, self.line, self.text = kind, line, text
        #: Where its text ends, if that runs on from line to line with no quotes.
        self.last_line = line
        self.items: list[Node] = [] if kind != "text" else _NO_ITEMS
        #: The number of values in it, with aliases expanded.
        self.size = 1
        #: Whether nothing but a comma parts it from the value before.
        self.tight = False

    def pairs(self) -> list[tuple["Node", "Node"]]:
        return list(zip(self.items[::2], self.items[1::2], strict=True))

    @property
    def empty(self) -> bool:
        return self.kind == "text" and self.text.lower() in ("", "~", "null")


_NO_ITEMS: list[Node] = []


def parse_document(text: str, name: str) -> Node:
    text = text.replace("\u00a0", " ").translate(str.maketrans("“”‘’", "\"\"''"))
    if tab := re.search(r"^ *\t[ \t]*[^\s#]", text, re.MULTILINE):
        line = text.count("\n", 0, tab.start()) + 1
        raise InputError("a tab is used to indent. Use spaces.", place=f"{name}:{line}")
    try:
        return _build(yaml.parse(text, _LOADER), name)
    except yaml.MarkedYAMLError as error:
        unclosed = "flow" in (error.context or "") or "quoted" in (error.context or "")
        mark = error.context_mark if unclosed else error.problem_mark
        line = min(mark.line + 1 if mark else 1, text.count("\n") + 1)
        raise InputError(
            f"this is not valid YAML: {error.problem}. Check the indentation and the brackets, "
            "and put quotes round text that has a colon.",
            place=f"{name}:{line}",
        ) from None
    except yaml.YAMLError:
        raise InputError(
            "this holds characters that YAML forbids. Save it as plain UTF-8 text.", place=name
        ) from None


def _build(events: Any, name: str) -> Node:
    top = Node("list", 1)
    open_nodes = [top]
    anchors: dict[str, Node] = {}
    count, last_end = 0, -2

    def refuse(cause: str) -> InputError:
        return InputError(cause, place=f"{name}:{event.start_mark.line + 1}")

    for event in events:
        kind = type(event)
        if kind is yaml.SequenceEndEvent or kind is yaml.MappingEndEvent:
            closed = open_nodes.pop()
            open_nodes[-1].size += closed.size - 1
            if closed.kind == "mapping":
                _merge(closed, name)
            continue
        if kind is yaml.AliasEvent:
            if event.anchor not in anchors or anchors[event.anchor] in open_nodes:
                raise refuse(f"*{event.anchor} names no earlier value. Mark one with &.")
            node = anchors[event.anchor]
        elif kind is yaml.ScalarEvent:
            node = Node("text", event.start_mark.line + 1, event.value.strip())
            node.tight = event.start_mark.index == last_end + 1 and not event.style
            if not event.style:
                node.last_line = event.end_mark.line + 1
            last_end = event.end_mark.index
        elif kind is yaml.SequenceStartEvent or kind is yaml.MappingStartEvent:
            shape = "list" if kind is yaml.SequenceStartEvent else "mapping"
            node = Node(shape, event.start_mark.line + 1)
        else:
            continue
        count += node.size
        if count > limits.YAML_VALUES:
            raise refuse(
                f"the file holds more than {limits.YAML_VALUES:,} values, counting each use of an "
                "alias. Put long tables in a file of their own."
            )
        open_nodes[-1].items.append(node)
        open_nodes[-1].size += node.size
        if kind is yaml.AliasEvent:
            continue
        if event.tag not in _HARMLESS_TAGS:
            raise refuse(f"the tag {quoted(event.tag)} has no meaning here. Remove it.")
        if event.anchor:
            anchors[event.anchor] = node
        if node.kind != "text":
            open_nodes.append(node)
            if len(open_nodes) > limits.NESTING:
                raise refuse(
                    f"values are nested more than {limits.NESTING} deep. Check the brackets."
                )
    documents = [node for node in top.items if not node.empty]
    if len(documents) > 1:
        raise InputError(
            "a second document starts here. Keep one case to a file.",
            place=f"{name}:{documents[1].line}",
        )
    return documents[0] if documents else Node("mapping", 1)


def _merge(mapping: Node, name: str) -> None:
    """Replace `<<: *other` by the other's keys. Its own keys come first, then earlier merges."""
    merged = [value for word, value in mapping.pairs() if word.text == "<<"]
    if not merged:
        return
    pairs = [(word, value) for word, value in mapping.pairs() if word.text != "<<"]
    taken = {normal(word.text) for word, _ in pairs}
    for value in merged:
        for other in value.items if value.kind == "list" else [value]:
            if other.kind != "mapping":
                raise InputError(
                    "<< merges mappings only. Give it one, as in `<<: *name`.",
                    place=f"{name}:{mapping.line}",
                )
            pairs += [pair for pair in other.pairs() if normal(pair[0].text) not in taken]
            taken |= {normal(word.text) for word, _ in other.pairs()}
    mapping.items = [node for pair in pairs for node in pair]
