"""A case file with one of its values changed."""

import copy

from beamtab.inputs.document import Node
from beamtab.inputs.fields import normal
from beamtab.inputs.numbers import quoted
from beamtab.model.errors import InputError


def with_value(node: Node, key: str, text: str) -> Node:
    """A copy in which the dotted `key` has this value. Lists count from 1; new keys are added."""
    name, _, rest = key.partition(".")
    changed = copy.copy(node)
    changed.items = list(node.items)
    if node.kind == "list" and name.isdecimal() and 0 < int(name[:9]) <= len(node.items):
        index = int(name) - 1
    elif node.kind == "mapping":
        names = [normal(word.text) for word, _ in node.pairs()]
        if normal(name) not in names:
            names.append(normal(name))
            changed.items += [Node("text", node.line, name), Node("mapping", node.line)]
        index = 2 * names.index(normal(name)) + 1
    else:
        raise InputError(
            f"the case has no {quoted(key)} there. Name an input as in rotation.speed or "
            "attachments.1.mass, counting list items from 1."
        )
    old = changed.items[index]
    changed.items[index] = with_value(old, rest, text) if rest else Node("text", old.line, text)
    return changed


def written(node: Node, key: str) -> str:
    """The text that the dotted `key` has; empty if it has none."""
    for name in key.split("."):
        places = {str(count): item for count, item in enumerate(node.items, 1)}
        if node.kind == "mapping":
            places = {normal(word.text): value for word, value in node.pairs()}
        node = places.get(normal(name), Node("text", 0))
    return node.text
