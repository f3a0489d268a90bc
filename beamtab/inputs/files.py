"""The one place where users' files are opened and decoded."""

import codecs
import re
from pathlib import Path

from beamtab.model import limits
from beamtab.model.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, ordinary: bool = False) -> bytes:
    """A file that a case names must be `ordinary`: a pipe or a device could wait for ever."""
    try:
        usable = not path.is_dir() and (not ordinary or path.is_file() or not path.exists())
        if usable:
            with path.open("rb") as file:
                data = file.read(limits.FILE_BYTES + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "not a usable name"
        raise InputError(f"cannot read {path}: {reason}. Check the name.") from None
    if not usable:
        raise InputError(f"{path} is not an ordinary file. Name one that is.")
    if len(data) > limits.FILE_BYTES:
        raise InputError(
            f"{path} is larger than the limit of {limits.FILE_BYTES >> 20} MB. Use fewer rows."
        )
    return data


def encoding_of(data: bytes) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:400]
    if encoding == "utf-8" and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return encoding


def decode(data: bytes, name: str) -> str:
    """Text with plain line ends, from any encoding that editors and spreadsheets save."""
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Digits are the same in every Windows code page, so at worst a title is misspelled.
        text = data.decode("cp1252" if encoding == "utf-8" else encoding, "replace")
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    text = text.replace("\ufeff", "").replace("\u200b", "").rstrip("\x1a\x00")
    if control := re.search(r"[\x00-\x08\x0e-\x1f\x7f]", text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(
            "this is not a text file: it holds control characters. Save it as plain text.",
            place=f"{name}:{line}",
        )
    return text
