import io
import sys
import time

import pytest

from beamtab.cli import progress


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture(autouse=True)
def quick_ticks(monkeypatch):
    monkeypatch.setattr(progress, "TICK", 0.001)


def shown_on(stream, monkeypatch, quiet, patience):
    """What the stream gets from a run that waits, half way through, for something to be shown."""
    monkeypatch.setattr(progress, "QUIET", quiet)
    monkeypatch.setattr(sys, "stderr", stream)
    line, deadline = progress.Progress(), time.monotonic() + patience
    with line.showing("Working"):
        for step in line.counting(range(4)):
            while step == 2 and "50 %" not in stream.getvalue() and time.monotonic() < deadline:
                time.sleep(0.001)
    return stream.getvalue()


def test_a_long_run_shows_how_far_it_is_and_then_wipes_the_line(monkeypatch):
    *lines, wiped, end = shown_on(Terminal(), monkeypatch, quiet=0, patience=30).split("\r")
    assert any(line.startswith("Working: 50 %, ") for line in lines)
    assert (wiped, end) == (" " * max(map(len, lines)), "")


def test_a_short_run_shows_nothing(monkeypatch):
    assert shown_on(Terminal(), monkeypatch, quiet=60, patience=0.05) == ""


def test_a_file_or_pipe_gets_no_progress(monkeypatch):
    assert shown_on(io.StringIO(), monkeypatch, quiet=0, patience=0.05) == ""
