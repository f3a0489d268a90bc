"""What every reader shares while one case is read."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from beamtab.inputs.document import Node
from beamtab.inputs.files import read_bytes
from beamtab.inputs.quantities import Converter
from beamtab.model.attachment import Attachment
from beamtab.model.errors import ColumnRead, InputError, Key, Source, dotted
from beamtab.model.units import LENGTH

#: On a beam shorter than this, in metres, millinewtons and milligrams are to be expected.
_SMALL_SPECIMEN = 0.25


@dataclass
class Reading:
    """What is known so far about the file being read."""

    name: str
    folder: Path
    text: str = ""
    settings: tuple[tuple[str, str], ...] = ()
    #: The bytes of each file, so that none is read twice and perhaps found changed.
    contents: dict[str, bytes] = field(default_factory=dict)
    converter: Converter = field(default_factory=lambda: Converter(None))
    #: Values that later ones depend on: `length`, `motion`, `g`.
    known: dict[str, Any] = field(default_factory=dict)
    lines: dict[Key, int] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    #: The other files read, so that each is parsed once.
    files: dict[Path, Any] = field(default_factory=dict)
    #: By table, what this case has taken from it.
    uses: dict[Any, Any] = field(default_factory=dict)
    columns: list[ColumnRead] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    #: Attachments that another file gives.
    attachments: list[Attachment] = field(default_factory=list)
    places: tuple[str, ...] = ()

    def source(self) -> Source:
        return Source(
            self.name,
            self.lines,
            tuple(self.warnings),
            tuple(map(str, self.files)),
            tuple(self.columns),
            tuple(self.passed_over),
            self.text,
            self.settings,
            self.contents,
            self.places,
        )

    def afresh(self) -> "Reading":
        """For another reading of the same file, which need not parse its tables again."""
        same = (self.name, self.folder, self.text, self.settings, self.contents)
        return Reading(*same, files=self.files, places=self.places)

    def bytes_of(self, path: Path) -> bytes:
        """Of a file that the case names."""
        if str(path) not in self.contents:
            self.contents[str(path)] = read_bytes(path, ordinary=True)
        return self.contents[str(path)]

    def path_to(self, name: str) -> Path:
        """A file beside the case file, however its folders were parted."""
        return self.folder / name.replace("\\", "/")

    def place(self, line: int) -> str:
        return self.source().place_of_line(line)

    def refuse(self, node: Node, cause: str) -> InputError:
        return InputError(cause, place=self.place(node.line))

    @contextmanager
    def at(self, node: Node, key: Key) -> Iterator[None]:
        """Put this key and its line on a refusal that has no place yet."""
        try:
            yield
            if self.converter.slips:
                self.warn_of_slips(f"{self.place(node.line)}: {dotted(key)}")
        except InputError as error:
            if error.place:
                raise
            raise self.refuse(node, f"{dotted(key)}: {error.cause}") from None

    def warn_of_slips(self, place: str) -> None:
        """Of the units converted since this was last asked."""
        slips, self.converter.slips = self.converter.slips, ()
        small = _SMALL_SPECIMEN * self.converter.from_si(LENGTH)
        for slip in slips if self.known.get("length", small) >= small else ():
            if not any(warning.endswith(slip) for warning in self.warnings):
                self.warnings.append(f"{place}: {slip}")
