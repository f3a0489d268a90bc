"""A case file with one of its values changed."""

import copy
import re
from collections.abc import Callable

from beamtab.inputs.document import Node, parse_document
from beamtab.inputs.numbers import quoted
from beamtab.inputs.words import normal
from beamtab.model import limits
from beamtab.model.errors import InputError

#: Mappings whose keys are numbers, as a list's are.
_BY_MODE = ("start", "assumed_omega2")
#: What a value becomes, given what it was. None removes it.
_Change = Callable[[Node], Node | None]


def _index(node: Node, name: str) -> int | None:
    """Where in `node.items` the value of that name is. Lists count from 1."""
    if node.kind == "list" and name.isdecimal() and 0 < int(name[:9]) <= len(node.items):
        return int(name[:9]) - 1
    names = [normal(word.text) for word, _ in node.pairs()] if node.kind == "mapping" else []
    return 2 * names.index(normal(name)) + 1 if normal(name) in names else None


def with_value(node: Node, key: str, text: str) -> Node:
    """A copy in which the dotted `key` has this value, on the old one's line."""
    return _changed(node, key, lambda old: Node("text", old.line, text), None)


def with_setting(node: Node, key: str, text: str, line: int) -> Node:
    """A copy in which `key` has this YAML as its value, as if on `line`. `null` removes it."""
    if not Node("text", line, text.strip()).empty:
        value = setting_node(text, line)
        return _changed(node, key, lambda old: value, line)
    if not text.strip():
        raise InputError(f"{key} has no value. Give one, or null to remove it.")
    if found_at(node, key) is None:
        raise InputError(f"the case has no {quoted(key)} to remove. Check the spelling.")
    return _changed(node, key, lambda old: None, line)


def with_node(node: Node, key: str, value: Node | None, line: int) -> Node:
    """A copy in which `key` has this value. None removes it, if it is there."""
    return _changed(node, key, lambda old: value, line)


def setting_node(text: str, line: int) -> Node:
    top, typed = parse_document(text, ""), text.strip()
    # YAML would drop the end of `Span #3` as a comment, and the start of `&c 2` as an anchor.
    bare = "\n" not in typed and not typed.startswith(tuple("\"'“‘"))
    if bare and (typed.startswith("#") or (top.kind == "text" and re.search(r"\s#|^[&!]", typed))):
        return Node("text", line, typed)
    waiting = [top]
    while waiting:
        node = waiting.pop()
        node.line = node.last_line = line
        waiting += node.items
    return top


def _changed(node: Node, key: str, change: _Change, line: int | None) -> Node:
    """New keys are added. So is a list's next item, if there is a `line` to blame for it."""
    name, _, rest = key.partition(".")
    if not name or key.endswith(".") or rest.count(".") > limits.NESTING:
        raise _no_such(key)
    changed = copy.copy(node)
    changed.items = items = list(node.items)
    index = _index(node, name)
    if index is None:
        listed = rest.partition(".")[0].isdecimal() and normal(name) not in _BY_MODE
        blank = Node("list" if listed else "mapping", line or node.line)
        if node.kind == "mapping":
            items += [Node("text", blank.line, name), blank]
        elif line and node.kind == "list" and name == str(len(items) + 1):
            items.append(blank)
        elif node.kind == "list" and name.isdecimal():
            remedy = f"The next to add is {len(items) + 1}." if line else "Add the item first."
            raise InputError(
                f"the case has no item {quoted(name)} there: the list has {len(items) or 'none'}, "
                f"counting from 1. {remedy}"
            )
        else:
            raise _no_such(key)
        index = len(items) - 1
    new = _changed(items[index], rest, change, line) if rest else change(items[index])
    first = index - 1 if node.kind == "mapping" else index
    if new is None:
        del items[first : index + 1]
        return changed
    if line and not rest:
        # A fault in a value is blamed on the line of its key.
        items[first] = Node("text", line, name)
    items[index] = new
    return changed


def _no_such(key: str) -> InputError:
    return InputError(
        f"the case has no {quoted(key)} there. Name an input as in rotation.speed or "
        "attachments.1.mass, counting list items from 1."
    )


def found_at(node: Node, key: str) -> Node | None:
    for name in key.split("."):
        if (index := _index(node, name)) is None:
            return None
        node = node.items[index]
    return node


def written(node: Node, key: str) -> str:
    """The text that the dotted `key` has; empty if it has none."""
    found = found_at(node, key)
    return found.text if found else ""
