"""Slips of typing that are still good YAML, and so would pass for other numbers."""

import itertools
import re

from beamtab.inputs.document import Node
from beamtab.inputs.numbers import NUMBER, plain_number, quoted
from beamtab.inputs.reading import Reading
from beamtab.model.errors import Key, dotted

#: In an orderly list, a number is at most this many times the one before it.
_ORDERLY_RATIO = 20


def warn_of_arithmetic(node: Node, key: Key, reading: Reading) -> None:
    """Two numbers that have run together make a sum or a difference."""
    text, line = node.text, node.line
    if len(text) > 200:
        return
    in_list = bool(key) and isinstance(key[-1], int)
    numbers_only = re.fullmatch(rf"{NUMBER}(?:\s*[-+]\s*{NUMBER})+", text)
    broken = node.last_line > node.line and (in_list or numbers_only)
    if nastran := re.fullmatch(r"([-+]?(?:\d+\.?\d*|\.\d+))([-+]\d\d?)", text):
        remedy = f"For a power of ten write {nastran[1]}e{nastran[2]}; else put it in brackets."
    elif broken and re.search(r"[\w.)] - ", text):
        line, remedy = node.last_line, "If these are items of a list, line up their dashes."
    elif (broken or in_list or numbers_only) and re.search(r"[\w.)] +[-+][\w.]", text):
        remedy = "If these are items of a list, put a comma between them."
    elif in_list and numbers_only and not re.match(r"1 ?[-+] ?0?\.", text):  # As in 1 - 0.2.
        remedy = "If these are two items, put a comma between them; else put it in brackets."
    else:
        return
    reading.warnings.append(
        f"{reading.place(line)}: {quoted(text)} in {dotted(key)} was read as arithmetic, "
        f"giving one number. {remedy}"
    )


def check_commas(node: Node, key: Key, reading: Reading) -> None:
    """In a list, 10,000 is two items and 0,5 is two more."""
    pairs = list(itertools.pairwise(node.items))
    spaced = any(not after.tight and after.line == before.line for before, after in pairs)
    doubtful = []
    for before, after in pairs:
        if not (after.tight and before.text[-1:].isdigit() and after.text[:1].isdigit()):
            continue
        text = f"{before.text},{after.text}"
        whole = re.fullmatch(r"[-+]?\d+", before.text)
        if whole and (spaced or re.match(r"0\d", after.text)):
            raise reading.refuse(
                after,
                f"{dotted(key)} has {quoted(text)}, which a list reads as two numbers. Use a "
                "decimal point and no thousands separators, and a space after every comma.",
            )
        if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}(\.\d*)?", text):
            doubtful.append((after.line, text))
    if doubtful and not _is_orderly(node):
        line, text = doubtful[0]
        reading.warnings.append(
            f"{reading.place(line)}: {text} in {dotted(key)} was read as two numbers."
        )


def _is_orderly(node: Node) -> bool:
    """Like [0,30,110] or [900,600,300]. Thousands that were cut up would zigzag or leap."""
    values = [plain_number(item.text) or 0.0 for item in node.items]
    if len(values) < 3 or sorted(values) not in (values, values[::-1]):
        return False
    steps = itertools.pairwise(values)
    return values[0] == 0 or all(after <= _ORDERLY_RATIO * before for before, after in steps)
