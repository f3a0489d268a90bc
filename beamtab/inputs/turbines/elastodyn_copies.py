"""A blade or tower file with other coefficients, and every other byte as it was."""

import re
from collections.abc import Mapping

import numpy as np

from beamtab.inputs.files import decode, encoding_of
from beamtab.inputs.turbines.elastodyn_files import Member
from beamtab.model.arrays import Floats

_DECIMALS = 6
#: The line ends that `decode` knows.
_LINE_END = re.compile(r"(\r\r\n|\r\n|\r|\n)")
_WHOLE_PATH = re.compile(
    r"""^[ \t]*["']?(?:[A-Z]:)?[/\\].{0,400}\s(?:Bld|Twr|ED)File""", re.IGNORECASE | re.MULTILINE
)


def names_a_whole_path(data: bytes) -> bool:
    """If so, its copy does not name the other copies."""
    return bool(_WHOLE_PATH.search(decode(data, "")))


def with_coefficients(member: Member, shapes: Mapping[str, Floats]) -> bytes:
    """`shapes` has the five of each label."""
    data = member.file.reading.contents[member.file.name]
    codec = _lossless_codec(data)
    pieces = _LINE_END.split(data.decode(codec, "surrogateescape"))
    for label, coefficients in shapes.items():
        for line, value in zip(member.coefficient_lines(label), rounded(coefficients), strict=True):
            index = 2 * (line.row - 1)
            pieces[index] = pieces[index].replace(line.words[0], f"{value:.{_DECIMALS}f}", 1)
    return "".join(pieces).encode(codec, "surrogateescape")


def rounded(coefficients: Floats) -> Floats:
    """So that they sum to 1 as they are written."""
    others = coefficients[:-1].round(_DECIMALS)
    return np.append(others, round(1 - others.sum(), _DECIMALS)) + 0.0


def _lossless_codec(data: bytes) -> str:
    """One that leaves any byte-order mark in the text."""
    encoding = encoding_of(data)
    if encoding in ("utf-16", "utf-32"):
        return encoding + ("-le" if data.startswith(b"\xff") else "-be")
    return encoding
