"""What a document says of its own making, so that the calculation can be run again."""

import ast
import hashlib
import os
import re
import shlex
import textwrap
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from beamtab.inputs.bundled import bundled
from beamtab.inputs.files import decode, read_bytes
from beamtab.model.errors import InputError, Source
from beamtab.reports.report import Report

TITLE = "Record of the calculation"
#: The name under which a case that had no file is kept.
UNNAMED = "case.yaml"
#: A workbook's cell holds 32,767 letters, so a longer call runs on over several statements.
_LONGEST = 30_000
_OUTPUT_OPTIONS = ("-o", "--output", "--blank-sheet")


@dataclass(frozen=True)
class InputFile:
    #: As the case names it; or its last part alone, which says nothing of the user's folders.
    name: str
    data: bytes

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @property
    def lines(self) -> list[str] | None:
        """None if it is not text."""
        try:
            return decode(self.data, self.name).removesuffix("\n").split("\n")
        except InputError:
            return None


@dataclass(frozen=True)
class Record:
    #: Sentences: the version, the command, and whatever was changed for this run.
    statements: list[str]
    files: list[InputFile]


def version() -> str:
    # The package stands above the reports, so they cannot import it as they load.
    return f"beamtab {import_module('beamtab').__version__}"


def record_of(report: Report) -> Record:
    statements, files = [f"Made by {version()}."], []
    if report.command:
        command = f"Command: {_portable(report)}"
        statements += textwrap.wrap(command, _LONGEST) if len(command) > _LONGEST else [command]
    for source in report.sources:
        statements += _statements(source)
        files += _files(source)
    kept = {name for source in report.sources for name in source.contents}
    for path in (Path(name) for name in report.inputs if name and name not in kept):
        if path.is_file():
            files.append(InputFile(path.name, read_bytes(path)))
        else:
            statements.append(f"{path.name} is not an ordinary file, so it could not be kept.")
    return Record(list(dict.fromkeys(statements)), list(dict.fromkeys(files)))


def _portable(report: Report) -> str:
    """The command or call, naming each file as the record does."""
    inputs = {Path(name) for name in report.inputs if name}
    tables = {Path(name) for source in report.sources for name in source.files}

    def as_kept(word: str) -> str:
        return Path(word).name if Path(word) in inputs - tables else word

    if report.command.startswith("beamtab "):
        return shlex.join(map(as_kept, _without_output(shlex.split(report.command))))
    text = r"'(?:[^'\\]|\\.)*'|\"(?:[^\"\\]|\\.)*\""
    return re.sub(text, lambda found: repr(as_kept(ast.literal_eval(found[0]))), report.command)


def _without_output(command: list[str]) -> list[str]:
    """So that a document is the same under any name."""
    kept, words = [], iter(command)
    for word in words:
        if word in _OUTPUT_OPTIONS:
            next(words, None)
        elif not word.startswith(("-o", "--output=", "--blank-sheet=")):
            kept.append(word)
    return kept


def _statements(source: Source) -> list[str]:
    lines = [f"Changed for this run: --set {key}={value}" for key, value in source.settings]
    if not source.text:
        lines.append("The case was built or changed in Python, so no file gives it whole.")
    elif source.name not in source.contents:
        lines.append(f"The case was given in Python, and is written out as {UNNAMED}.")
    return lines


def _files(source: Source) -> list[InputFile]:
    folder = Path(source.name).parent
    files = [InputFile(_beside(folder, Path(name)), data) for name, data in source.contents.items()]
    if source.text and source.name not in source.contents:
        files.insert(0, InputFile(UNNAMED, source.text.encode("utf-8", "replace")))
    return files


def _beside(folder: Path, path: Path) -> str:
    return (path.relative_to(folder) if path.is_relative_to(folder) else path).as_posix()


def warnings_of(report: Report) -> list[str]:
    """As a document states them: without the folder that the examples are installed in."""
    folder = f"{bundled('cases')}{os.sep}"
    return [f"Warning: {warning.replace(folder, '')}" for warning in report.warnings]
