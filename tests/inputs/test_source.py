"""A case remembers what it was read from."""

from pathlib import Path

from helpers import uniform

import beamtab

CASE = "length: 1  # metres\nbeam: {EI: {file: t.csv, x: x, value: EI}, mass: 1}\n"
TABLE = b"x,EI\r\n0,2\r\n1,1\r\n"


def test_the_bytes_that_were_read_are_kept(write):
    write(TABLE, "t.csv")
    source = beamtab.load_case(write(CASE)).source
    Path("t.csv").write_text("changed since")
    assert source.text == CASE
    assert source.contents == {"case.yaml": CASE.encode(), "t.csv": TABLE}


def test_a_case_built_from_the_classes_has_no_text():
    source = uniform().source
    assert (source.text, source.settings, source.contents) == ("", (), {})
