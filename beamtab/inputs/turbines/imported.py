"""What a reader makes of a turbine file: the keys of an ordinary case, and what to say of them."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from beamtab.inputs.document import Node
from beamtab.inputs.numbers import quoted
from beamtab.inputs.words import normal, suggestion
from beamtab.model.errors import InputError

#: As `unless`, any attachment that is not the file's. In a remark's text, the key that adds one.
ADDED = "attachments.+"
Keys = str | Sequence[str]


class Entry(NamedTuple):
    #: Dotted, as for --set.
    key: str
    #: Text, a number, an array, or a list or dict of these.
    value: Any
    #: The file and line that it came from.
    place: str
    comment: str


class Remark(NamedTuple):
    text: str
    #: Keys of the finished case: one that must be there and not zero, and one that must not.
    when: str
    unless: str
    #: The keys of the entries that it speaks of. It goes when they have all gone.
    about: Sequence[str]


class Imported:
    def __init__(self, title: str, place: str) -> None:
        self.entries: list[Entry] = []
        self.cautions: list[Remark] = []
        self.notes: list[Remark] = []
        #: By key, each entry as it was put into the case, so that a change to it can be seen.
        self.nodes: dict[str, Node] = {}
        #: By key, the refusal of a case that does not add it.
        self.needs: dict[str, InputError] = {}
        self.give("title", title, place)
        self.give("units", "si", place)
        self.give("motion", "spatial", place)

    def give(self, key: str, value: Any, place: str, comment: str = "") -> None:
        """A key that is given again takes its later value."""
        self.entries.append(Entry(key, value, place, comment))

    def attach(self, attachment: dict[str, Any], place: str, comment: str = "") -> str:
        """Give its x as `L` or `0.3*L`, so that it follows a change of length. Returns its key."""
        count = sum(entry.key.startswith("attachments.") for entry in self.entries)
        self.give(key := f"attachments.{count + 1}", attachment, place, comment)
        return key

    def warn(self, text: str, when: str = "", unless: str = "", about: Keys = ()) -> None:
        """Of what bears on the modes, and was left out or may have been meant otherwise."""
        self.cautions.append(Remark(text, when, unless, _several(about)))

    def note(self, text: str, unless: str = "", about: Keys = ()) -> None:
        """How the case was made, for the report. Any change to what it is about removes it."""
        self.notes.append(Remark(text, "", unless, _several(about)))

    def need(self, key: str, cause: str, example: str, place: str) -> None:
        """The file lacks something that no case can do without."""
        remedy = f"Add --set {key}={example}, with the right value, or give `{key}` in a case file."
        self.needs[key] = InputError(f"{cause} {remedy}", place=place)

    def warn_of_top_mass(self, what: str, mass: float | None = None) -> None:
        """Any attachment that the user adds silences it."""
        self.warn(
            f"left out: weight, and {what}. To add weight and a mass at the top: "
            f"--set '{ADDED}={{x: L, mass: {f'{mass:.0f}' if mass else '...'}}}' "
            "--set self_weight=standing",
            unless=ADDED,
        )

    def lacks_hub(self, name: str, place: str, blade: bool = True) -> None:
        """A blade is then at rest on a hub of no size, ready to be spun."""
        if blade:
            self.give("rotation.speed", 0, place, "At rest")
        self.warn(
            f"{name} has no hub radius or precone, so the blade spins about its root. Add "
            "--set rotation.hub_radius=... and --set rotation.precone=...",
            when="rotation.speed",
            unless="rotation.hub_radius",
        )


def _several(keys: Keys) -> Sequence[str]:
    return [keys] if isinstance(keys, str) else keys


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
