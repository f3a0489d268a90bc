"""A case's text before it is read, while its values can still be changed by key."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beamtab.inputs.case.case_file import open_case, read_case
from beamtab.inputs.case.overrides import found_at, with_setting, with_value, written
from beamtab.inputs.document import Node, parse_document
from beamtab.inputs.reading import Reading
from beamtab.inputs.words import normal
from beamtab.model.case import Case
from beamtab.model.errors import MAPPING, InputError, Source

if TYPE_CHECKING:
    from beamtab.inputs.turbines.imported import Imported

Settings = Sequence[tuple[str, str]]
#: Fields of a Case that are keys of its file as they stand, and that no other key is read by.
_SETTABLE = {"method", "modes", "intervals", "iterations", "normalise"}
#: Settings that choose a turbine file, and its part.
_CHOOSING = ("beam.file", "beam.part")
#: A file that a case names with one of these endings is not searched for a turbine.
_TABLES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


class Draft:
    def __init__(self, document: Node, reading: Reading, settings: Settings) -> None:
        reading.settings = tuple(settings)
        self._document, self._reading = document, reading
        self.imported: Imported | None = None
        # A turbine file is read before the settings are made, since they may change its keys.
        numbered = list(enumerate(settings, 1))
        choosing = [(n, setting) for n, setting in numbered if normal(setting[0]) in _CHOOSING]
        self._change(choosing)
        self._join()
        if self.imported:
            self._change([item for item in numbered if item not in choosing])
        else:
            self._document = document
            self._change(numbered)
            if written(self._document, "beam.file") != written(document, "beam.file"):
                self._join()

    def _change(self, numbered: Sequence[tuple[int, tuple[str, str]]]) -> None:
        for number, (key, text) in numbered:
            if self.imported:
                from beamtab.inputs.turbines.remarks import warn_of_replacing

                warn_of_replacing(self.imported, self._document, key, text)
            with placed(self._reading.place(-number)):
                self._document = with_setting(self._document, key, text, -number)

    def _join(self) -> None:
        name = written(self._document, "beam.file")
        if not name or (name.lower().endswith(_TABLES) and name != Path(self._reading.name).name):
            return
        from beamtab.inputs.turbines.joining import joined, turbine_in

        if imported := turbine_in(self._document, self._reading):
            self.imported = imported
            self._document = joined(self._document, imported, self._reading)

    @staticmethod
    def of_file(path: Path, settings: Settings) -> "Draft":
        return Draft(*open_case(path), settings)

    @staticmethod
    def of_mapping(mapping: Mapping[Any, Any], settings: Settings) -> "Draft":
        from beamtab.inputs.mappings import case_text

        text = case_text(mapping)
        with placed(MAPPING):
            document = parse_document(text, "")
        return Draft(document, Reading("", Path(), text), settings)

    @staticmethod
    def of_source(source: Source, settings: Settings) -> "Draft":
        """From what was read then, whatever has become of the files since."""
        folder, contents = Path(source.name).parent, dict(source.contents)
        reading = Reading(source.name, folder, source.text, contents=contents)
        document = parse_document(source.text, source.name)
        return Draft(document, reading, [*source.settings, *settings])

    def case(self) -> Case:
        return self._read(self._document)

    def case_with(self, key: str, text: str) -> Case:
        """One point of a sweep."""
        return self._read(with_value(self._document, key, text))

    def _read(self, document: Node) -> Case:
        reading = self._reading.afresh()
        if not self.imported:
            return _noted(read_case(document, reading))
        from beamtab.inputs.turbines.remarks import in_the_files_terms, take_remarks

        take_remarks(self.imported, document, reading)
        with in_the_files_terms(self.imported):
            return _noted(read_case(document, reading))

    def commented(self, heading: Sequence[str]) -> str:
        """As a case file that holds all that its turbine file gave."""
        from beamtab.inputs.turbines.writing import commented_case

        assert self.imported
        return commented_case(self._document, self.imported, heading)

    def written(self, key: str) -> str:
        return written(self._document, key)

    def is_one_value(self, key: str) -> bool:
        """As one that is not there yet will be."""
        node = found_at(self._document, key)
        return node is None or node.kind == "text"


@contextmanager
def placed(place: str) -> Iterator[None]:
    """Any refusal raised inside has this place, and no other."""
    try:
        yield
    except InputError as error:
        error.place = place
        raise


def _noted(case: Case) -> Case:
    """With a note of the values that its text and settings stand for."""
    values = {name: getattr(case, name) for name in Case.__dataclass_fields__ if name != "source"}
    return replace(case, source=replace(case.source, as_read=values))


def restated(case: Case) -> Case:
    """With a source that is true of it, though it was changed after it was read.

    A changed option becomes a setting. Any other change leaves the case with no text.
    """
    source = case.source
    changed = [name for name, old in source.as_read.items() if not _same(getattr(case, name), old)]
    if not changed:
        return case
    if not _SETTABLE.issuperset(changed) or any(getattr(case, n) is None for n in changed):
        return replace(case, source=replace(source, text="", as_read={}))
    settings = (*source.settings, *((name, str(getattr(case, name))) for name in changed))
    return _noted(replace(case, source=replace(source, settings=settings)))


def _same(new: object, old: object) -> bool:
    """Pickling keeps the identity of everything but plain values."""
    return new is old or (type(new) is type(old) and type(new) in (float, int, str) and new == old)
