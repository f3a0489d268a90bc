import gc
import json
import os

# Test processes run side by side, and would fight over threads.
os.environ.setdefault("OMP_NUM_THREADS", "1")

import pytest
import yaml
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import beamtab
from beamtab.cli import main

# With every library loaded, the collector's usual rounds take longer than many tests.
gc.set_threshold(100_000, 20, 100)
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=10,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
DUMPER = getattr(yaml, "CSafeDumper", yaml.SafeDumper)


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file in a scratch folder, which is made the working one."""
    monkeypatch.chdir(tmp_path)

    def write(content, name="case.yaml"):
        if isinstance(content, dict):
            content = yaml.dump(content, Dumper=DUMPER, sort_keys=False)
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return name

    return write


@pytest.fixture
def load(write):
    return lambda content: beamtab.load_case(write(content))


@pytest.fixture
def run(write):
    """Runs the command line, and insists on the exit status."""

    def run(*arguments, status=0):
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def run_json(run):
    return lambda *args, **options: json.loads(run(*args, "--format", "json", **options).stdout)


@pytest.fixture
def undrawn(monkeypatch):
    """For a test of a page's words: its pictures are left blank, which saves a second."""
    monkeypatch.setattr("beamtab.reports.writers.plots.picture", lambda *_, **__: b"<svg></svg>")


@pytest.fixture
def unjudged(monkeypatch):
    """For a test that ignores a hand transient's errors: its converged twin is not solved."""
    monkeypatch.setattr("beamtab.response.transient.judged", lambda case, result, *_: result)


@pytest.fixture
def refusal(run, write):
    """The one line with which a case is refused."""

    def refusal(content, *arguments, command="solve"):
        result = run(command, write(content), *arguments, status=2)
        assert result.stdout == ""
        assert result.stderr.count("\n") == 1
        return result.stderr

    return refusal
