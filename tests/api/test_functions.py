"""Every command as a function, and what its result can do."""

import copy
import hashlib
import html
import json
import multiprocessing
import pickle
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pint
import pytest
from helpers import BENCHMARK, CANTILEVER, ROOT, benchmark, taper, uniform
from matplotlib.figure import Figure

import beamtab
from beamtab import InputError
from beamtab.cli import COMMANDS
from beamtab.reports.output import WRITERS

UNITS = pint.UnitRegistry()
SHEET = str(ROOT / "docs/sheet.csv")
LOADED = {
    "length": 1,
    "beam": {"EI": 1, "mass": 1},
    "loads": [{"x": 1, "force": 3}],
    "damping": {"ratio": 0.05},
    "method": "differences",
}
#: The arguments of each function, and the same on the command line.
CALLS = {
    "solve": (["example-1"], "example-1"),
    "static": ([LOADED], "case.yaml"),
    "transient": ([LOADED, "2 s", 0.5], "case.yaml --until 2 --step 0.5"),
    "harmonic": ([LOADED, [1, 2]], "case.yaml --omega 1 --omega 2"),
    "sweep": ([LOADED, "beam.EI", [1, 4]], "case.yaml beam.EI 1 4 --points 2"),
    "critical": (["shaft", "2400 rpm"], "shaft --to 2400rpm"),
    "study": ([LOADED | {"modes": 1}], "case.yaml --modes 1"),
    "sensitivity": ([LOADED], "case.yaml"),
    "tune": ([LOADED, "beam.EI", 1], "case.yaml beam.EI --hertz 1"),
    "analyzer": ([LOADED], "case.yaml"),
    "table": ([8], "8"),
    "compare": ([3], "3"),
    "check": (["example-1", SHEET], "example-1 SHEET"),
    "explain": (["example-1", "S", 3.5], "example-1 S 3.5"),
    "station_numbers": ([2], "2"),
    "examples": ([], ""),
}


def assert_same(attribute, printed):
    if isinstance(attribute, SimpleNamespace):
        assert vars(attribute).keys() == printed.keys()
        for key, value in printed.items():
            assert_same(getattr(attribute, key), value)
    elif isinstance(attribute, np.ndarray):
        np.testing.assert_array_equal(attribute, np.array(printed, float))
    elif isinstance(attribute, list):
        for item, value in zip(attribute, printed, strict=True):
            assert not isinstance(value, float), "numbers come as an array"
            assert_same(item, value)
    else:
        assert attribute == printed


def test_every_command_is_a_function():
    others = {"schema", "elastodyn"}
    assert {name.replace("-", "_") for name in COMMANDS} == {*CALLS, *others, "import"}
    assert all(hasattr(beamtab, name) for name in beamtab.__all__)
    assert {*CALLS, *others, "import_case"} <= set(beamtab.__all__) <= set(dir(beamtab))


@pytest.mark.parametrize("name", CALLS)
def test_a_result_is_its_command_s_json_even_after_pickling(name, write, run_json, capfd):
    arguments, line = CALLS[name]
    write(LOADED)
    result = pickle.loads(pickle.dumps(getattr(beamtab, name)(*arguments)))
    result.save("result.json")
    assert len(result.to_pandas()) > 0
    assert "<table" in result._repr_html_()
    assert capfd.readouterr() == ("", "")
    words = [SHEET if word == "SHEET" else word for word in line.split()]
    printed = run_json(name.replace("_", "-"), *words, status=0 if result.ok else 1)
    assert json.loads(Path("result.json").read_text()) == printed
    assert set(printed) <= set(dir(result))
    # These are Result's own objects.
    for key in printed.keys() - ({"modes", "tables", "choice"} if name == "solve" else set()):
        assert_same(getattr(result, key), printed[key])


@pytest.mark.usefixtures("undrawn")
def test_a_result_saves_every_format_and_states_its_call(write):
    result = beamtab.solve(LOADED)
    for ending in WRITERS:
        result.save(f"out{ending}")
        assert Path(f"out{ending}").stat().st_size > 300
    assert "beamtab.solve(...)" in Path("out.html").read_text()
    result.save("short.txt", detail="summary", digits=3)
    assert len(Path("short.txt").read_text()) < len(Path("out.txt").read_text()) / 3


@pytest.mark.usefixtures("undrawn")
@pytest.mark.parametrize("name", ["solve", "sweep", "check", "explain"])
def test_a_page_states_its_command_and_its_case_s_digest(name, run, write):
    write(LOADED)
    words = [SHEET if word == "SHEET" else word for word in CALLS[name][1].split()]
    run(name, *words, "--set", "title=A b", "-o", "page.html", status=int(name == "check"))
    page = html.unescape(Path("page.html").read_text("utf-8"))
    case = Path(words[0]) if name == "sweep" else ROOT / "cases/example-1.yaml"
    assert f"beamtab {name} {words[0]}" in page and "--set 'title=A b'" in page
    assert hashlib.sha256(case.read_bytes()).hexdigest() in page


def test_saving_never_overwrites_an_input(write):
    result = beamtab.solve(write(json.dumps(LOADED), "case.json"))
    with pytest.raises(InputError, match="is an input"):
        result.save("case.json")


def test_solve_gives_arrays_frames_and_figures():
    result = beamtab.solve(uniform(), method="converged")
    assert isinstance(result, beamtab.Result)
    assert result.hertz * 2 * np.pi == pytest.approx(CANTILEVER)
    assert result.to_pandas().loc[2, "omega"] == pytest.approx(CANTILEVER[1])
    assert result.to_pandas("shapes")["deflection"].loc[0.5, 1] == pytest.approx(0.33952, abs=1e-5)
    assert isinstance(result.plot("diagrams"), Figure)
    assert result.plot()._repr_png_().startswith(b"\x89PNG")


def test_a_worksheet_frame_has_the_paper_s_numbers_and_stations():
    frame = beamtab.solve("example-1").to_pandas("1.1")
    assert list(frame.index[:3]) == ["0", "0.5", "1"]
    cell = beamtab.explain("example-1", 3, 3)
    assert frame[3].loc["3"].item() == cell.value


@pytest.mark.parametrize("name", ["plate", "arch", "goland-wing"])
def test_any_kind_of_case_has_shapes_and_survives_pickling(name):
    result = beamtab.solve(name, intervals=8, modes=2)
    shapes = pickle.loads(pickle.dumps(result)).to_pandas("shapes")
    assert shapes.equals(result.to_pandas("shapes")) and shapes.shape[1] >= 2


def test_response_frames_hold_the_closed_forms():
    static = beamtab.static(LOADED, method="converged")
    assert static.to_pandas().loc[1.0, "deflection"] == pytest.approx(1)  # PL³/3EI
    assert static.reactions[0].force == pytest.approx(3)
    assert abs(static.to_pandas("reactions").moment[0]) == pytest.approx(3)
    settled = beamtab.transient(LOADED, until=2 * UNITS.min, intervals=20)
    assert settled.to_pandas()["deflection"][1.0].iloc[-1] == pytest.approx(1, rel=3e-3)
    assert settled.to_pandas("peaks")["deflection", "value"].max() == pytest.approx(1.83, abs=0.03)
    steady = beamtab.harmonic(LOADED, omega=0, to=1 * UNITS.Hz, points=5, method="converged")
    assert steady.to_pandas()["amplitude"].loc[0, 1.0] == pytest.approx(1, rel=1e-4)
    assert steady.omega[-1] == pytest.approx(2 * np.pi)
    assert steady.to_pandas("resonances").omega[0] == pytest.approx(CANTILEVER[0])


@pytest.mark.parametrize(
    "call",
    [
        lambda: beamtab.solve(3),
        lambda: beamtab.solve("no-such-case"),
        lambda: beamtab.solve(LOADED, modes=2.5),
        lambda: beamtab.solve(LOADED, modes="2"),
        lambda: beamtab.solve(LOADED, intervals=0),
        lambda: beamtab.solve(LOADED, method="guess"),
        lambda: beamtab.solve(LOADED, method=["converged"]),
        lambda: beamtab.solve(LOADED, set=["modes=2"]),
        lambda: beamtab.solve(LOADED).save("out.doc"),
        lambda: beamtab.solve(LOADED).save(None),
        lambda: beamtab.solve(LOADED).save("out.txt", digits=99),
        lambda: beamtab.solve(LOADED).save("out.txt", detail="some"),
        lambda: beamtab.solve(LOADED).plot("mesh"),
        lambda: beamtab.solve(LOADED).to_pandas("mesh"),
        lambda: beamtab.transient(LOADED, until=-1),
        lambda: beamtab.transient(LOADED, until=np.nan),
        lambda: beamtab.transient(LOADED, until=None),
        lambda: beamtab.transient(LOADED, until=1 * UNITS.m),
        lambda: beamtab.transient(LOADED, until=1, step=0),
        lambda: beamtab.harmonic(LOADED, omega=[]),
        lambda: beamtab.harmonic(LOADED, omega=-1),
        lambda: beamtab.harmonic(LOADED, omega=np.ones((2, 2))),
        lambda: beamtab.harmonic(LOADED, omega=2, to=1),
        lambda: beamtab.sweep(LOADED, "beam.EI", []),
        lambda: beamtab.sweep(LOADED, "beam.EI", [1, np.inf]),
        lambda: beamtab.sweep(LOADED, "rotation.speed", ["1 rpm", "2 Hz"]),
        lambda: beamtab.sweep(LOADED, "rotation.speed", [1, 2] * UNITS.Hz, unit="rpm"),
        lambda: beamtab.sweep(LOADED, None, [1, 2]),
        lambda: beamtab.study(LOADED, accuracy=0),
        lambda: beamtab.table(15),
        lambda: beamtab.table(8).plot(),
        lambda: beamtab.compare(None),
        lambda: beamtab.check("example-1", SHEET, decimal="dot"),
        lambda: beamtab.explain("table-8", 3, 3, modes=2),
        lambda: beamtab.station_numbers(0),
        lambda: beamtab.examples("bridge"),
    ],
)
def test_a_wrong_argument_is_an_input_error(call, write):
    with pytest.raises(InputError):
        call()


def test_a_case_s_own_function_keeps_the_caller_s_floating_point_rules():
    with np.errstate(all="ignore"):
        mass = beamtab.Profile.function(lambda s: np.where(s > 0, s / s, 1.0))
        result = beamtab.solve(uniform(beam={"mass": mass}))
    assert result.omega == pytest.approx(CANTILEVER, rel=2e-3)


def test_overflow_is_an_input_error_in_python_and_status_1_on_the_command_line(run, monkeypatch):
    monkeypatch.setattr("beamtab.api.solving.solve_case", lambda case: np.float64(1e300) ** 2)
    with pytest.raises(InputError, match="arithmetic broke down"):
        beamtab.solve("example-1")
    assert "arithmetic broke down" in run("solve", "example-1", status=1).stderr


def test_cases_results_and_errors_cross_a_spawned_process_pool():
    formulas = {"length": 1, "beam": {"EI": "(1 - x/2)^4", "mass": "(1 - x/2)^2"}}
    cone = {"shape": "circle", "diameter": "1 - x/2"}
    section = {"length": 1, "beam": {"section": cone, "material": {"E": 16, "density": 1}}}
    cases = [benchmark(), beamtab.load_case(formulas), beamtab.load_case(section)]
    forced = LOADED | {"loads": [{"x": 1, "force": 3, "history": "1 + 0*t"}]}
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        results = list(pool.map(partial(beamtab.solve, method="converged"), cases))
        motion = pool.submit(beamtab.transient, beamtab.load_case(forced), 100).result()
        static = pool.submit(beamtab.static, beamtab.load_case(LOADED)).result()
        error = pool.submit(beamtab.solve, uniform(beam={"EI": -1})).exception()
    for result in results:
        assert result.omega == pytest.approx(BENCHMARK[:3])
        assert result.modes[0].worked_omega == pytest.approx(BENCHMARK[0], rel=2e-3)
    assert motion.deflection[-1, -1] == pytest.approx(1, rel=1e-2)
    assert static.warnings == beamtab.static(LOADED).warnings
    assert isinstance(error, InputError) and error.key == ("beam", "EI")
    assert "beam.EI is -1" in str(error)


def test_the_parts_of_a_case_or_result_pickle_and_copy_by_themselves():
    assert pickle.loads(pickle.dumps(taper(2)))(np.array([1.0])) == 0.25
    result = beamtab.solve(benchmark(), method="converged")
    assert pickle.loads(pickle.dumps(result.modes[0])).deflection[-1] == pytest.approx(1)
    assert copy.deepcopy(result).omega == pytest.approx(BENCHMARK[:3])
    assert isinstance(replace(result, warnings=[]), beamtab.Result)


def test_the_last_cell_of_a_long_working_pickles():
    case = LOADED | {"method": "summation", "iterations": 60, "modes": 1}
    cell = beamtab.explain(case, "1.60.S", 3.5)
    assert pickle.loads(pickle.dumps(cell)).arithmetic == cell.arithmetic


def python(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)


def test_without_pandas_the_message_says_what_to_install():
    hidden = "import sys, beamtab; sys.modules['pandas'] = None"
    assert (
        "pip install 'beamtab[pandas]'"
        in python(f"{hidden}; beamtab.examples().to_pandas()").stderr
    )


def test_importing_beamtab_loads_nothing_and_solving_makes_no_report():
    shown = "print(sorted({'numpy', 'click', 'beamtab.reports', 'cloudpickle'} & {*sys.modules}))"
    printed = python(f"import sys, beamtab; {shown}; beamtab.solve('tower'); {shown}").stdout
    assert printed == "[]\n['numpy']\n"
