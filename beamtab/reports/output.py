"""Where a report goes, and in which format."""

import os
import shutil
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from importlib import import_module
from pathlib import Path

from beamtab.model.errors import InputError
from beamtab.reports.report import Blocks, Report
from beamtab.reports.sizes import checked
from beamtab.reports.spelling import fit_for
from beamtab.reports.writers import text

#: `module:function` under beamtab.reports.writers for each file ending. It returns the content.
WRITERS = {
    ".txt": "text:plain_text",
    ".md": "text:markdown",
    ".csv": "data_files:csv_text",
    ".json": "data_files:json_text",
    ".xlsx": "workbook:workbook",
    ".html": "page:html",
    ".tex": "latex:latex",
    ".png": "plots:png",
    ".svg": "plots:svg",
    ".pdf": "plots:pdf",
}
#: The endings that only one command writes.
OWN_FILES = {".cir": "analyzer"}
#: The formats that may go to standard output.
FORMATS = {"terminal": "", "text": ".txt", "markdown": ".md", "csv": ".csv", "json": ".json"}
BYTE_ORDER_MARK = "\ufeff"


def _rendered(report: Report, ending: str) -> Blocks | bytes:
    if ending in OWN_FILES:
        if ending not in report.own_files:
            raise InputError(f"only {OWN_FILES[ending]} writes {ending}. Use another ending.")
        return [report.own_files[ending]()]
    module, function = WRITERS[ending].split(":")
    writer = getattr(import_module(f"beamtab.reports.writers.{module}"), function)
    content: str | Blocks | bytes = writer(checked(report, ending))
    return [content] if isinstance(content, str) else content


def _pieces(blocks: Blocks) -> Iterator[str]:
    for block in blocks:
        yield from [block] if isinstance(block, str) else block


def ending_of(path: Path, format_name: str | None) -> str:
    """Checked before the work is done."""
    ending = path.suffix.lower()
    known = ending in WRITERS or ending in OWN_FILES
    if not known and not format_name:
        raise InputError(
            f"cannot tell the format of {path} from its ending. Use one of {' '.join(WRITERS)}."
        )
    if not format_name:
        return ending
    named = FORMATS[format_name] or ".txt"
    if known and ending != named:
        raise InputError(f"--format {format_name} does not suit {path}. Leave --format out.")
    return named


def save(report: Report, path: Path, ending: str, command: str = "") -> None:
    """`command` is what the user typed to get the report, for the documents that state it."""
    content = _rendered(replace(report, command=command), ending)
    if ending == ".csv" and any(
        isinstance(block, str) and not block.isascii() for block in content
    ):
        # Without this mark, Excel reads ω² in the computer's own code page.
        assert isinstance(content, list)
        content.insert(0, BYTE_ORDER_MARK)
    write_whole(path, content, report.inputs)


def printable(report: Report, format_name: str | None) -> Callable[[], object]:
    """Lays the report out, which may take long, and returns what will print it."""
    encoding = sys.stdout.encoding or "ascii"
    if format_name in (None, "terminal") and sys.stdout.isatty():
        return text.for_terminal(checked(report, ".txt"))
    if format_name in (None, "terminal", "text"):
        width = shutil.get_terminal_size().columns
        content = text.plain_text(checked(report, ".txt"), width, encoding, format_name == "text")
        return lambda: sys.stdout.write(content)
    blocks = _rendered(report, FORMATS[format_name or ""])
    assert isinstance(blocks, list)
    fitted = [fit_for(block, encoding) if isinstance(block, str) else block for block in blocks]
    return lambda: sys.stdout.writelines(_pieces(fitted))


def write_whole(path: Path, content: str | Blocks | bytes, inputs: Sequence[str]) -> None:
    """The file is replaced in one step or not at all, and never if it is an input."""
    content = [content] if isinstance(content, str) else content
    data = (
        [content]
        if isinstance(content, bytes)
        else (piece.encode("utf-8", "replace") for piece in _pieces(content))
    )
    try:
        if path.exists() and any(path.samefile(name) for name in inputs if os.path.exists(name)):
            raise InputError(f"{path} is an input of this run. Write to another file.")
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not an ordinary file. Write to another name.")
        target = path.resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.part")
        try:
            with draft.open("wb") as file:
                file.writelines(data)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}. Choose another place.") from None
