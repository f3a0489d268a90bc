"""The search for the fewest intervals that are accurate enough."""

import bisect
import math
from collections.abc import Callable, Sequence

#: How close to the converged frequency a table must come, as a share of it.
CLOSE = 0.002


def fewest(
    excess: Callable[[int], float], counts: Sequence[int], guess: int, slack: float = 0.0
) -> int | None:
    """The one of the ascending `counts` that will do, where the one before will not.

    `excess` is a count's error over the error allowed. It is taken to fall as the fourth power.
    With `slack`, a count will do that by this law is no more than that share above the fewest.
    """
    failed, passed = -1, len(counts)
    wanted: float = guess
    # Among hundreds of intervals, a few more or less make no odds.
    while passed - failed > max(1, failed // 25) or (passed == len(counts) > failed + 1):
        index = min(max(bisect.bisect_left(counts, wanted), failed + 1), passed - 1)
        found = excess(counts[index])
        if (1 + slack) ** -4 < found <= 1:
            return counts[index]
        if found <= 1:
            passed = index
        else:
            failed = index
        wanted = counts[index] * (min(max(found, 0.05), 300) ** 0.25 if math.isfinite(found) else 2)
        wanted *= 1 + slack / 3
    return counts[passed] if passed < len(counts) else None
