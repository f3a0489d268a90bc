"""What every method returns."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.worksheet.table import Table


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """The modes of a case, and the working behind them."""

    case: Case
    method: str
    #: The elastic modes, ascending.
    modes: list[Mode]
    rigid_body_modes: int
    #: False if an iteration or a refinement stopped short of its tolerance.
    converged: bool = True
    warnings: list[str] = field(default_factory=list)
    #: What is printed under the frequencies.
    remarks: Sequence[str] = ()
    #: Of a hand method on a beam.
    intervals: int | None = None
    #: Why this method and these stations, if the case left that open.
    choice: str = ""
    #: Among complex modes, the roots s of motions that go as exp(st) and do not oscillate.
    overdamped_roots: list[float] | None = None
    _tables: Callable[[], list[Table]] = field(default=list, repr=False)

    @cached_property
    def tables(self) -> list[Table]:
        """The working. Its structure is not part of the public API; that of the JSON is."""
        return self._tables()


class Trial(NamedTuple):
    """A method's frequencies, for deciding whether the rest of its work is worth doing."""

    omegas: list[float]
    finish: Callable[[], Result]
    #: Those of the result's warnings that only foresee an error, before it is measured.
    cautions: Sequence[str] = ()


def shortfall(error: float, tolerance: float) -> list[str]:
    """A warning, if refinement left more than the tolerance."""
    if error > tolerance:
        return [
            f"the converged answer did not reach its tolerance of {tolerance:g}: "
            f"it may be off by {error:.1g} of its value."
        ]
    return []
