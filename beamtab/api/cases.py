"""Every form in which a case may be given."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from beamtab.api.arguments import PathName, path_of, refusal, whole, words
from beamtab.inputs.bundled import examples
from beamtab.inputs.case.drafts import Draft, Settings, placed, restated
from beamtab.inputs.case.settings import check_sweep_key, in_working_order
from beamtab.methods.solve import overridden
from beamtab.model import limits
from beamtab.model.case import Case
from beamtab.model.errors import Breakdown, setting_place

if TYPE_CHECKING:
    from beamtab.inputs.case.built import Built

AnyCase = Case | PathName | Mapping[str, Any]
#: New values by their dotted keys. Text is read as YAML, and None removes a key.
Changes = Mapping[str, Any] | None


def load_case(path: AnyCase, *, part: str | None = None, set: Changes = None) -> Case:
    """Read and check a case: a file, an example's name, or a mapping with a case file's keys.

    In a mapping, a value may also be an array or a pint quantity. `part` picks the blade, tower
    or body of a wind-turbine file. `set` changes inputs, as in {"rotation.speed": "400 rpm"}.
    Raises InputError, which says where the fault is.
    """
    changes = with_part(set, part)
    if isinstance(path, Case) and changes is None:
        return path
    return drafted(path, changes).case()


def with_part(changes: Changes, part: str | None) -> Changes:
    """Choosing a part is a change like any other."""
    if part is None:
        return changes
    return {**dict(_settings(changes)), "beam.part": words("part", part)}


def drafted(case: AnyCase, changes: Changes, swept: str | None = None) -> "Draft | Built":
    settings = in_working_order(_settings(changes))
    if swept:
        check_sweep_key(swept, settings)
    if isinstance(case, Case):
        case = restated(case)
        if case.source.text:
            return Draft.of_source(case.source, settings)
        from beamtab.inputs.case.built import Built

        return Built(case, settings)
    if isinstance(case, Mapping):
        return Draft.of_mapping(case, settings)
    if not isinstance(case, str | os.PathLike):
        raise refusal("the case", case, "Give a Case, a mapping, or a file's or example's name.")
    return Draft.of_file(_file_or_example(case), settings)


def _file_or_example(name: PathName) -> Path:
    path = path_of("the case", name)
    return path if os.path.exists(path) else examples().get(os.fsdecode(name), path)


def _settings(changes: Changes) -> Settings:
    if changes is None:
        return []
    if not isinstance(changes, Mapping):
        raise refusal("set", changes, 'Give a mapping, such as {"rotation.speed": 10}.')
    return [(str(key), _as_text(str(key), value)) for key, value in changes.items()]


def _as_text(key: str, value: object) -> str:
    if isinstance(value, str):
        return str(value)
    from beamtab.inputs.mappings import as_yaml

    with placed(setting_place(key, "...")):
        return as_yaml(value, (key,))


def with_options(
    case: Case, method: str | None = None, modes: int | None = None, intervals: int | None = None
) -> Case:
    """With those that are given in place of its own, and its source saying so."""
    if method is not None and not isinstance(method, str):
        raise refusal("method", method, "It must be a method's name.")
    if modes is not None:
        modes = whole("modes", modes, 1, limits.MODES)
    if intervals is not None:
        intervals = whole("intervals", intervals, 1, limits.INTERVALS)
    return restated(overridden(case, method=method, modes=modes, intervals=intervals))


@contextmanager
def guarded(case: Case) -> Iterator[None]:
    """Arithmetic that overflows is refused, and neither printed nor passed on as nan."""
    # A case with no text may hold the caller's own functions, which keep the caller's rules.
    rule: Any = "raise" if case.source.text else None
    try:
        with np.errstate(over=rule, invalid=rule, divide=rule):
            yield
    except (ArithmeticError, np.linalg.LinAlgError, MemoryError) as error:
        raise Breakdown.of(error) from error
