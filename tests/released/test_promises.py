"""What worked with release 6c5ef25 still works. record.py made the expected values with it."""

import json
import runpy
from pathlib import Path

import pytest

HERE = Path(__file__).parent
RECORDS = [json.loads(line) for line in (HERE / "recorded.jsonl").read_text().splitlines()]
#: The release was 1.1 % off here, and the default now chooses better stations.
CORRECTED = "solve cases/mass-between-stations.yaml --summary --modes 1"
#: Words for people, and estimates of round-off. These need only keep their type.
FREE = {"warnings", "remarks", "title", "text", "error_estimate"}
#: The release fitted these to the deflection, and they implied too high a frequency.
FREE |= {"elastodyn"}


def assert_kept(now, then, values=True, path="script"):
    """Keys may be added, but none lost, and no value changed."""
    if path == "solve.tables":
        # A table is known by its key, since others may be added between.
        now, then = ({table["key"]: table for table in tables} for tables in (now, then))
    if isinstance(then, dict):
        assert then.keys() <= now.keys(), path
        for key, value in then.items():
            assert_kept(now[key], value, values and key not in FREE, f"{path}.{key}")
    elif isinstance(then, list):
        assert isinstance(now, list) and (not values or len(now) == len(then)), path
        for index, pair in enumerate(zip(now, then, strict=False)):
            assert_kept(*pair, values, f"{path}[{index}]")
    elif not values:
        assert type(now) is type(then), path
    elif isinstance(then, float) and ".order[" in path:
        # It is the logarithm of a ratio of errors as small as 1e-10, and so shows ω's last bits.
        assert now == pytest.approx(then, rel=1e-5), path
    elif ".peaks." in path and ".t[" in path:
        # The release found these on a grid of 5e-7. Where they have moved, the peak is larger.
        assert now == pytest.approx(then, abs=5e-7), path
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-6, abs=1e-8), path
    else:
        assert now == then, path


@pytest.mark.parametrize("record", RECORDS, ids=[record["command"] for record in RECORDS])
def test_a_command_keeps_its_flags_status_and_json(record, run_json, monkeypatch):
    monkeypatch.chdir(HERE)
    now = run_json(*record["command"].split(), status=record["status"])
    assert_kept(now, record["json"], record["command"] != CORRECTED, record["command"].split()[0])


def test_a_default_that_changed_is_nearer_the_same_true_frequency(run_json, monkeypatch):
    monkeypatch.chdir(HERE)
    [then] = next(r["json"]["modes"] for r in RECORDS if r["command"] == CORRECTED)
    [now] = run_json(*CORRECTED.split())["modes"]
    assert now["converged_omega"] == pytest.approx(then["converged_omega"], rel=1e-6)
    assert abs(now["error_percent"]) < 0.2 < abs(then["error_percent"])


def test_a_script_prints_what_it_did(monkeypatch, capsys):
    monkeypatch.chdir(HERE)
    runpy.run_path("script.py")
    assert_kept(json.loads(capsys.readouterr().out), json.loads((HERE / "script.json").read_text()))
