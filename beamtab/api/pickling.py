"""Cases and results hold functions, which `pickle` cannot carry and cloudpickle can."""

import copyreg
import io
import pickle
from functools import cache
from typing import Any, TypeVar

from beamtab.model.case import Case
from beamtab.model.loads import IMPULSE, STEP
from beamtab.model.mode import Mode
from beamtab.model.profile import Curve
from beamtab.worksheet.factor import ONE
from beamtab.worksheet.rows import SINGLE

Kind = TypeVar("Kind", bound=type)
#: These are told by identity, so they must come back as themselves and not as copies.
_CONSTANTS = (STEP, IMPULSE, ONE, SINGLE)
_CONSTANT_NUMBERS = {id(constant): number for number, constant in enumerate(_CONSTANTS)}


def picklable(kind: Kind) -> Kind:
    """Has `pickle` hand this class's objects, with all that they hold, to cloudpickle."""
    copyreg.pickle(kind, _reduced)
    return kind


def _reduced(thing: object) -> tuple[Any, ...]:
    buffer = io.BytesIO()
    _pickler()(buffer).dump(thing)
    return _restored, (buffer.getvalue(),)


def _restored(data: bytes) -> object:
    """Naming this imports this module, so another process can send the object back."""
    return pickle.loads(data)


def _constant(number: int) -> object:
    return _CONSTANTS[number]


@cache
def _pickler() -> Any:
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, thing: object) -> Any:
            if id(thing) in _CONSTANT_NUMBERS:
                return _constant, (_CONSTANT_NUMBERS[id(thing)],)
            # A cached function would go by its name, and a local one has none to be found by.
            if type(thing) is type(_pickler) and "<locals>" in vars(thing)["__qualname__"]:
                return cache, (vars(thing)["__wrapped__"],)
            # One pickle holds it all, so that what is shared stays shared.
            if copyreg.dispatch_table.get(type(thing)) is _reduced:
                return object.__reduce_ex__(thing, pickle.DEFAULT_PROTOCOL)
            return super().reducer_override(thing)

    return Pickler


for _kind in (Case, Curve, Mode):
    picklable(_kind)
