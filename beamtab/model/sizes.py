"""Work that is too large as a whole, though each of its sizes is within its own limit."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from beamtab.model import limits
from beamtab.model.errors import InputError

#: How many there are of each thing, by its plural name. The work grows as their product.
Sizes = Mapping[str, float]
#: Wraps the steps of a long run, as `tqdm` does.
Progress = Callable[[Sequence[int]], Iterable[int]]
FEWER_TABLES = (
    "Use fewer intervals or modes, or leave the tables out with --summary. "
    "The formats that hold most are .csv and .json."
)
FEWER_SAMPLES = "Use fewer times, frequencies or stations, or write .csv or .json."
#: The formats that get a long table even without --all.
DATA_FILES = (".xlsx", ".csv", ".json")
_destination = ContextVar("destination", default=("", "brief"))


def check_product(job: str, sizes: Sizes, limit: float, remedy: str, *key: str) -> None:
    """`job` ends the words "too large to"."""
    product = math.prod(sizes.values())
    if product <= limit:
        return
    factors = " × ".join(f"{count:,.0f} {name}" for name, count in sizes.items())
    total = f" = {product:,.0f}" if len(sizes) > 1 else ""
    raise InputError(
        f"this is too large to {job}: {factors}{total}, and the limit is {limit:,.0f}. {remedy}",
        *key,
    )


def check_written(sizes: Sizes, ending: str, remedy: str, room: float = 1.0) -> None:
    """`room` is the share of the format's limit that other uses of memory leave."""
    check_product(f"write as {ending}", sizes, room * limits.WRITTEN[ending], remedy)


@contextmanager
def bound_for(ending: str, detail: str = "brief") -> Iterator[None]:
    """Says which format the result will go to, so that work too large for it is not begun."""
    token = _destination.set((ending, detail))
    try:
        yield
    finally:
        _destination.reset(token)


def destination() -> tuple[str, str]:
    """The file ending, if it is known; and summary, brief or all."""
    return _destination.get()


def check_destination(sizes: Sizes, remedy: str, *endings: str) -> None:
    """If the result is bound for one of these formats, it will hold at least so many numbers."""
    if (ending := destination()[0]) in endings:
        check_written(sizes, ending, remedy)
