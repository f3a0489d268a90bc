"""Several changes to one case, none of which may undo another unseen."""

from beamtab.inputs.case.drafts import Settings
from beamtab.inputs.document import Node
from beamtab.inputs.words import normal
from beamtab.model.errors import InputError, setting_place


def in_working_order(settings: Settings) -> Settings:
    """List items are removed last, from the end, so each number means the item that it did."""
    removals = [setting for setting in settings if _removes_item(*setting)]
    changes = [setting for setting in settings if setting not in removals]
    for removal in removals:
        later = settings[settings.index(removal) + 1 :]
        for key, text in changes:
            if _within(key, removal[0]) or ((key, text) in later and _within(removal[0], key)):
                raise InputError(
                    f"{removal[0]} is removed too. Keep one of the two changes. Items keep their "
                    "numbers until every change is made.",
                    place=setting_place(key, text),
                )
    return [*changes, *sorted(removals, key=lambda removal: _parts(removal[0]), reverse=True)]


def check_sweep_key(swept: str, settings: Settings) -> None:
    for key, text in settings:
        if _within(key, swept):
            cause = f"the sweep gives {swept} its values. Drop this change, or sweep another input."
        elif _removes_item(key, text) and _renumbers(key, swept):
            cause = f"this leaves in doubt which item {swept} is. Remove the item from the case."
        else:
            continue
        raise InputError(cause, place=setting_place(key, text))


def _parts(key: str) -> list[str]:
    """Padded, so that numbers sort as numbers."""
    return [part.zfill(9) if part.isdecimal() else normal(part) for part in key.split(".")]


def _within(key: str, outer: str) -> bool:
    return _parts(key)[: len(_parts(outer))] == _parts(outer)


def _removes_item(key: str, text: str) -> bool:
    return key.rpartition(".")[2].isdecimal() and Node("text", 0, text.strip()).empty


def _renumbers(removed: str, key: str) -> bool:
    return _within(key, removed.rpartition(".")[0]) and _parts(key) >= _parts(removed)
