import ast
import functools
import graphlib
import subprocess
import sys

import pytest
from helpers import ROOT

LAYERS = [
    "cli",
    "api",
    "reports",
    "checking",
    "inputs",
    "studies",
    "response",
    "methods",
    "worksheet",
    "model",
]


@functools.cache
def imported(path):
    return list(names_imported(path))


def names_imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_every_package_has_a_layer():
    assert {path.parent.name for path in ROOT.glob("beamtab/*/__init__.py")} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS[1:])
def test_imports_point_down(layer):
    allowed = tuple(f"beamtab.{name}." for name in LAYERS[LAYERS.index(layer) :])
    upward = [
        (path.name, name)
        for path in (ROOT / "beamtab" / layer).rglob("*.py")
        for name in imported(path)
        if name.startswith("beamtab") and not name.startswith(allowed)
    ]
    assert upward == []


def test_no_modules_import_one_another_in_a_circle():
    """Imports inside functions, and those for type checking alone, count too."""
    modules = {
        ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
        for path in (ROOT / "beamtab").rglob("*.py")
    }
    graph = {
        module: {n if n in modules else n.rpartition(".")[0] for n in imported(path)}
        & modules.keys()
        for module, path in modules.items()
    }
    assert "beamtab.worksheet.factor" in graph["beamtab.worksheet.rules"]
    graphlib.TopologicalSorter(graph).prepare()


def test_a_plain_solve_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", "-m", "beamtab", "solve", "example-8"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "numpy" in loaded
    assert not loaded & {"scipy", "pint", "matplotlib", "rich", "openpyxl", "xlsxwriter"}
