"""What a reader makes of a turbine file: the keys of an ordinary case, and what to say of them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from beamtab.inputs.numbers import quoted
from beamtab.inputs.words import normal, suggestion
from beamtab.model.errors import InputError


class Entry(NamedTuple):
    #: Dotted, as for --set.
    key: str
    #: Text, a number, an array, or a list or dict of these.
    value: Any
    #: The file and line that it came from.
    place: str
    comment: str


class Caution(NamedTuple):
    text: str
    #: Keys of the finished case: one that must be there and not zero, and one that must not.
    when: str
    unless: str


class Imported:
    def __init__(self, title: str, place: str) -> None:
        self.entries: list[Entry] = []
        self.cautions: list[Caution] = []
        self.notes: list[str] = []
        #: By key, the refusal of a case that does not add it.
        self.needs: dict[str, InputError] = {}
        self.give("title", title, place)
        self.give("units", "si", place)
        self.give("motion", "spatial", place)

    def give(self, key: str, value: Any, place: str, comment: str = "") -> None:
        """A key that is given again takes its later value."""
        self.entries.append(Entry(key, value, place, comment))

    def attach(self, attachment: dict[str, Any], place: str, comment: str = "") -> None:
        """Give its x as `L` or `0.3*L`, so that it follows a change of length."""
        self.give(self._next_attachment(), attachment, place, comment)

    def _next_attachment(self) -> str:
        count = sum(entry.key.startswith("attachments.") for entry in self.entries)
        return f"attachments.{count + 1}"

    def warn(self, text: str, when: str = "", unless: str = "") -> None:
        """Of what bears on the modes, and was left out or may have been meant otherwise."""
        self.cautions.append(Caution(text, when, unless))

    def note(self, text: str) -> None:
        """How the case was made, for the report's description."""
        self.notes.append(text)

    def need(self, key: str, cause: str, example: str, place: str) -> None:
        """The file lacks something that no case can do without."""
        remedy = f"Add --set {key}={example}, with the right value, or give `{key}` in a case file."
        self.needs[key] = InputError(f"{cause} {remedy}", place=place)

    def warn_of_top_mass(self, what: str, mass: float | None = None) -> None:
        """It comes after the file's own attachments, and is silenced by one more."""
        key = self._next_attachment()
        self.warn(
            f"left out: weight, and {what}. To add weight and a mass at the top: "
            f"--set '{key}={{x: L, mass: {f'{mass:.0f}' if mass else '...'}}}' "
            "--set self_weight=standing",
            unless=key,
        )

    def lacks_hub(self, name: str) -> None:
        self.warn(
            f"{name} has no hub radius or precone, so the blade spins about its root. Add "
            "--set rotation.hub_radius=... and --set rotation.precone=...",
            when="rotation.speed",
            unless="rotation.hub_radius",
        )


def chosen_part(part: str | None, parts: Sequence[str], name: str) -> str:
    """The one of `parts` that the user named, or else the first."""
    if part is None:
        return parts[0]
    for choice in parts:
        if normal(choice) == normal(part):
            return choice
    raise InputError(
        f"{name} has no part {quoted(part)}. {suggestion(part, parts)}", "beam", "part"
    )
