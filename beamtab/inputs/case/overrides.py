"""A case file with one of its values changed."""

import copy

from beamtab.inputs.document import Node
from beamtab.inputs.numbers import quoted
from beamtab.inputs.words import normal
from beamtab.model.errors import InputError


def _index(node: Node, name: str) -> int | None:
    """Where in `node.items` the value of that name is. Lists count from 1."""
    if node.kind == "list" and name.isdecimal() and 0 < int(name[:9]) <= len(node.items):
        return int(name) - 1
    names = [normal(word.text) for word, _ in node.pairs()] if node.kind == "mapping" else []
    return 2 * names.index(normal(name)) + 1 if normal(name) in names else None


def with_value(node: Node, key: str, text: str) -> Node:
    """A copy in which the dotted `key` has this value. New keys are added."""
    name, _, rest = key.partition(".")
    changed = copy.copy(node)
    changed.items = list(node.items)
    index = _index(node, name)
    if index is None:
        if node.kind != "mapping":
            raise InputError(
                f"the case has no {quoted(key)} there. Name an input as in rotation.speed or "
                "attachments.1.mass, counting list items from 1."
            )
        changed.items += [Node("text", node.line, name), Node("mapping", node.line)]
        index = -1
    old = changed.items[index]
    changed.items[index] = with_value(old, rest, text) if rest else Node("text", old.line, text)
    return changed


def written(node: Node, key: str) -> str:
    """The text that the dotted `key` has; empty if it has none."""
    for name in key.split("."):
        if (index := _index(node, name)) is None:
            return ""
        node = node.items[index]
    return node.text
