"""One line on a terminal that says how a long run is getting on."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

#: In seconds: how long a run lasts before anything is shown, and between changes of the line.
QUIET, TICK = 2.0, 0.25
Step = TypeVar("Step")


class Progress:
    """A thread keeps the line, so it moves even inside one long call to LAPACK."""

    def __init__(self) -> None:
        self._started = time.monotonic()
        #: Of the steps that are being counted, if any are.
        self._share: float | None = None

    def start(self) -> None:
        self._started = time.monotonic()

    def counting(self, steps: Sequence[Step]) -> Iterator[Step]:
        for done, step in enumerate(steps):
            self._share = done / len(steps)
            yield step
        self._share = None

    @contextmanager
    def showing(self, stage: str) -> Iterator[None]:
        """The line is wiped at the end, so nothing else may be printed inside."""
        if not sys.stderr.isatty():
            yield
            return
        import threading

        self._share, finished = None, threading.Event()

        def keep() -> None:
            width = 0
            while not finished.wait(TICK):
                if line := self._line(stage):
                    width = max(width, len(line))
                    _put(line.ljust(width))
            if width:
                _put(" " * width + "\r")

        keeper = threading.Thread(target=keep, daemon=True)
        keeper.start()
        try:
            yield
        finally:
            finished.set()
            keeper.join()

    def _line(self, stage: str) -> str:
        seconds, share = time.monotonic() - self._started, self._share
        if seconds < QUIET:
            return ""
        done = "" if share is None else f"{100 * share:.0f} %, "
        return f"{stage}: {done}{seconds:.0f} s"


def _put(text: str) -> None:
    sys.stderr.write(f"\r{text}")
    sys.stderr.flush()


PROGRESS = Progress()
