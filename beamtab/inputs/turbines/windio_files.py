"""A windIO file as a tree, of which only what a beam needs is parsed."""

import re
from typing import NamedTuple

import numpy as np

from beamtab.inputs.document import Node, parse_document
from beamtab.inputs.numbers import plain_number, quoted
from beamtab.inputs.turbines.between_rows import MOST_STATIONS
from beamtab.inputs.turbines.matrix_beams import checked_fractions
from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

#: Most of a file is airfoils. This is their block: the lines up to the next key at the margin.
_AIRFOILS = r"^airfoils:[ \t]*\n(?:[- \t#][^\n]*\n|\n)*"
#: Most of the rest is lists of numbers. The parser sees a word in place of each.
_NUMBERS = r"\[[-+.0-9eE,\s]{40,}\]"
_INCLUDE = r"(?<=[:-] )\s*!include\s+(\"[^\"\n]*\"|'[^'\n]*'|[^\s#]+)"


class Branch(NamedTuple):
    file: TextFile
    node: Node
    #: Dotted, from the top of the file.
    key: str
    #: That of its key.
    line: int
    #: The text of the file's lists of numbers, by the words that stand for them.
    lists: dict[str, str]

    @property
    def place(self) -> str:
        return f"{self.file.name}:{self.line}"

    def refuse(self, cause: str) -> InputError:
        return InputError(f"{self.key or 'the file'} {cause}", place=self.place)

    def find(self, *keys: str) -> "Branch | None":
        """The first of these dotted keys that has a value."""
        for key in keys:
            name, _, rest = key.partition(".")
            pairs = self.node.pairs() if self.node.kind == "mapping" else []
            for word, value in reversed(pairs):
                if word.text == name and not value.empty:
                    child = self._child(value, name, word.line)
                    if found := child.find(rest) if rest else child:
                        return found
        return None

    def at(self, *keys: str) -> "Branch":
        if found := self.find(*keys):
            return found
        raise self.refuse(f"has no {keys[0]}. Add it, or check that the file is whole.")

    def items(self) -> list["Branch"]:
        if self.node.kind != "list":
            raise self.refuse("must be a list. Correct it.")
        return [self._child(node, str(n), node.line) for n, node in enumerate(self.node.items, 1)]

    def _child(self, node: Node, name: str, line: int) -> "Branch":
        key = f"{self.key}.{name}".lstrip(".")
        if node.kind == "mapping" and [word.text for word in node.items[::2]] == ["!include"]:
            return tree(self.file.named(Line(self.file, line, ""), node.items[1].text), key)
        if node.text in self.lists:
            node = _unpacked(self.lists[node.text], node.line)
        return Branch(self.file, node, key, line, self.lists)

    def number(self) -> float:
        return self._number(self.node)

    def _number(self, node: Node) -> float:
        value = plain_number(node.text)
        if value is None or not abs(value) <= limits.MAGNITUDE:
            found = quoted(node.text) if node.kind == "text" else f"a {node.kind}"
            raise self._replace(line=node.line).refuse(f"has {found} for a number. Correct it.")
        return value

    def numbers(self, count: int | None = None) -> Floats:
        found = len(self.node.items)
        if self.node.kind != "list" or not found or found != (count or found):
            wanted = "numbers" if count is None else f"{count} numbers, but has {found}"
            raise self.refuse(f"must be a list of {wanted}. Correct it.")
        return np.array([self._number(node) for node in self.node.items])

    def grid(self) -> Floats:
        grid = self.at("grid")
        values = grid.numbers()
        if len(values) > MOST_STATIONS:
            raise grid.refuse(f"has {len(values):,} places. Use at most {MOST_STATIONS:,}.")
        return checked_fractions(values, [f"{self.file.name}:{grid.line}"] * len(values), grid.key)

    def curve(self) -> tuple[Floats, Floats]:
        """Its grid and values."""
        grid = self.grid()
        return grid, self.at("values").numbers(len(grid))


def tree(file: TextFile, key: str = "") -> Branch:
    # A case file's curly quotes are taken for straight ones, but here they are part of the text.
    text = re.sub("[“”‘’]", " ", file.text)
    if "!include" in text:
        text = re.sub(_INCLUDE, r'{"!include": \1}', text)
    lists: dict[str, str] = {}

    def packed(found: re.Match[str]) -> str:
        word = f"numbers/{len(lists)}"
        lists[word] = found[0]
        return word + _blank(found)

    try:
        short = re.sub(_AIRFOILS, _blank, text, flags=re.MULTILINE)
        top = parse_document(re.sub(_NUMBERS, packed, short), file.name)
    except InputError:
        # An anchor may lie among the airfoils. If not, this finds the fault in the true text.
        top = parse_document(text, file.name)
    return Branch(file, top, key, top.line, lists)


def _blank(found: re.Match[str]) -> str:
    """So that what follows keeps its line numbers."""
    return "\n" * found[0].count("\n")


def _unpacked(text: str, line: int) -> Node:
    node = Node("list", line)
    for item in text[1:-1].rstrip().removesuffix(",").split(","):
        line += item.rstrip().count("\n")
        node.items.append(Node("text", line, item.strip()))
    return node


def on_one_grid(*curves: tuple[Floats, Floats]) -> tuple[Floats, list[Floats]]:
    """With straight lines between each one's points. A place that comes twice is a step."""
    grids = [np.round(grid, 12) for grid, _ in curves]
    places = {place for grid in grids for place in grid.tolist()}
    steps = {place for grid in grids for place in grid[1:][np.diff(grid) == 0].tolist()}
    merged = np.sort([*places, *steps])
    before_step = np.append(np.diff(merged) == 0, False)
    sampled = []
    for grid, (_, values) in zip(grids, curves, strict=True):
        after = np.interp(merged, grid, values)
        before = np.interp(-merged, -grid[::-1], values[::-1])
        sampled.append(np.where(before_step, before, after))
    return merged, sampled
