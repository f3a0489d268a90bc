import functools
import re
import shutil
import subprocess

import numpy as np
import pytest
from pytest import approx
from scipy.linalg import expm

import beamtab

UNIFORM = {"length": 8, "beam": {"EI": 1, "mass": 1}, "intervals": 8}
TAPERED = {"length": 3, "beam": {"EI": [900, 200], "mass": [4, 2]}, "intervals": 6}
RAMP = {"t": [0.05, 0.2, 0.3], "value": [0, 1, 0.5]}
CASES = {
    "cantilever": TAPERED | {"loads": [{"distributed": [5, 1]}, {"x": 3, "force": 2}]},
    "hinged": TAPERED
    | {
        "ends": {"root": "pinned", "tip": "pinned"},
        "damping": {"viscous": 6},
        "loads": [{"x": 1.2, "force": 9, "history": "impulse"}],
    },
    "free": TAPERED
    | {
        "ends": {"root": "free", "tip": "free"},
        "damping": {"ratio": 0.05},
        "loads": [{"x": 3, "force": 1, "history": "sin(20*t)"}],
    },
    "shear": TAPERED
    | {"beam": TAPERED["beam"] | {"kGA": 4000}, "initial": {"velocity": "x^2"}, "loads": []},
    "untidy": TAPERED
    | {
        "beam": TAPERED["beam"] | {"foundation": [0, 0, 300]},
        "attachments": [
            {"x": 1.1, "mass": 3},
            {"x": 2.4, "mass": 1, "mount": 500},
            {"x": 1.9, "support": "pinned"},
            {"x": 3, "spring": 800},
        ],
        "initial": {"displacement": "0.001*x^2*(x-1.9)"},
        "loads": [{"x": 0.8, "moment": 4, "history": RAMP}],
    },
    "shaken": TAPERED
    | {"loads": [{"end": "root", "displacement": 0.01, "history": "1-cos(30*t)"}]},
}
UNTIL = 0.5


def netlist(case, tmp_path, **options):
    beamtab.analyzer(case, until=UNTIL, **options).save(tmp_path / "beam.cir")
    return (tmp_path / "beam.cir").read_text()


def solved_by_nodes(text, steps):
    """Kirchhoff's law at each amplifier's input, which it holds at 0 V: C V̇ + Σ V/R = 0."""
    cards = [line.split() for line in text.replace("\n+", " ").splitlines()[1:]]
    end = next(float(card[2]) for card in cards if card[0] == ".tran")
    t = np.linspace(0, end, steps + 1)
    sources = {
        c[1]: np.interp(t, *np.array(c[4:-1], float).reshape(-1, 2).T)
        for c in cards
        if c[0][0] == "V"
    }
    sources |= {c[1]: -sources[c[4]] for c in cards if c[0][0] == "E" and c[4] in sources}
    grids = {c[4]: c[1] for c in cards if c[0][0] == "E" and c[1] not in sources}
    held = {c[1]: (float(c[3]), float(c[4][3:])) for c in cards if c[0][0] == "C"}
    names = [*held, *(name for name in grids.values() if name not in held), *sources]
    states, outputs = len(held), len(grids)
    currents = np.zeros((outputs, len(names)))
    for _, source, grid, ohms in (card for card in cards if card[0][0] == "R"):
        currents[names.index(grids[grid]), names.index(source)] += 1 / float(ohms)
    known = np.delete(np.eye(len(names)), slice(states, outputs), axis=1)
    summers = currents[states:]
    known[states:outputs] = -np.linalg.solve(summers[:, states:outputs], summers @ known)
    farads, start = np.array(list(held.values())).T
    size, count = known.shape[1], len(sources)
    rates = np.zeros((size + count, size + count))
    rates[:states, :size] = -currents[:states] @ known / farads[:, None] * t[1]
    rates[states:size, size:] = np.eye(count)
    step, inputs, history = expm(rates)[:states], np.array(list(sources.values())).T, [start]
    for now, change in zip(inputs, np.diff(inputs, axis=0), strict=False):
        history.append(step @ np.concatenate([history[-1], now, change]))
    volts = dict(zip(names, known @ np.hstack([history, inputs]).T, strict=True))
    for card in (card for card in cards if card[0][0] == "B"):
        terms = re.findall(r"([-+][\d.]+(?:e[-+]\d+)?)\*v\((\w+)\)", card[3])
        volts[card[1]] = sum((float(size) * volts[node] for size, node in terms), 0 * t)
    return volts


def run_by_ngspice(folder):
    printed = subprocess.run(
        ["ngspice", "-b", "beam.cir"], cwd=folder, capture_output=True, text=True
    )
    assert printed.returncode == 0, printed.stderr
    lines = [line.split() for line in printed.stdout.splitlines()]
    names = next(line for line in lines if line[:2] == ["Index", "time"])
    rows = np.array(
        [line for line in lines if len(line) == len(names) and line[0].isdigit()], float
    )
    return {name.removeprefix("v(").rstrip(")"): c for name, c in zip(names, rows.T, strict=True)}


@functools.cache
def transient(name):
    return beamtab.transient(CASES[name], until=UNTIL, step=UNTIL / 500, method="differences")


def assert_is_the_response(volts, case_name, tolerance):
    response = transient(case_name)
    rows = np.rint(volts["beam_time"] / UNTIL * 500).astype(int)
    assert volts["beam_time"] == approx(response.t[rows], abs=1e-7) and len(rows) >= 500
    nodes = len(response.x)
    for name, stations in (("deflection", range(nodes)), ("moment", range(1, nodes - 1))):
        found = np.transpose([volts[f"{name}{n}"] for n in stations])
        expected = getattr(response, name)[rows][:, stations]
        # At t = 0 a massless end is shown just before its load, and recorded just after.
        assert np.abs(found - expected)[rows > 0].max() <= tolerance * np.abs(expected).max(), name


@pytest.mark.parametrize("name", CASES)
@pytest.mark.usefixtures("unjudged")
def test_the_netlists_own_equations_give_the_transient(name, tmp_path):
    volts = solved_by_nodes(netlist(CASES[name], tmp_path, rc=0.2), 4000)
    assert_is_the_response({k: v[::8] for k, v in volts.items()}, name, 2e-5)


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize("name", CASES)
@pytest.mark.usefixtures("unjudged")
def test_ngspice_gives_the_transient(name, tmp_path):
    netlist(CASES[name], tmp_path)
    assert_is_the_response(run_by_ngspice(tmp_path), name, 3e-3)


@pytest.mark.parametrize("ends", [("clamped", "free"), ("pinned", "pinned")])
@pytest.mark.parametrize("cells", [3, 8, 13])
def test_there_are_three_amplifiers_for_each_cell_but_one(ends, cells):
    case = TAPERED | {"ends": dict(zip(("root", "tip"), ends, strict=True))}
    case |= {"loads": [{"distributed": 1}], "damping": {"viscous": 1}}
    assert len(beamtab.analyzer(case, intervals=cells).amplifiers) == 3 * (cells - 1)


def test_howes_circuit_has_his_resistors_and_capacitors(run_json, write):
    found = run_json("analyzer", write(UNIFORM), "--rc", 0.2)
    assert (found["feedback_ohms"], found["feedback_farads"]) == approx((0.2e6, 1e-6))
    [summer] = [each for each in found["amplifiers"] if each["output"] == "m4"]
    ohms = {each["input"]: each["ohms"] for each in summer["inputs"]}
    assert ohms == approx({"y3": 0.2e6, "y4": 0.1e6, "y5": 0.2e6})


def test_one_percent_in_the_worst_of_36_resistors_moves_the_first_mode_about_as_much():
    """Howe, section 5.4. The higher modes are moved less."""
    found = beamtab.analyzer(UNIFORM, tolerance=1).tolerance
    assert len(found.resistors) == 36
    assert found.worst_percent[0] == approx(1, rel=0.05)
    assert found.worst_percent[0] > found.worst_percent[1] > found.worst_percent[2]


def test_all_summing_resistors_too_large_lower_every_frequency_as_much():
    """Each loop has two of them, and ω² is the product of their gains."""
    found = beamtab.analyzer(TAPERED, tolerance=0.001).tolerance
    changes = np.array([each.change_percent for each in found.resistors])
    assert changes.sum(axis=0) == approx([-0.001] * 3)
    assert np.abs(changes).max(axis=0) == approx(found.worst_percent, rel=1e-3)


def test_a_fast_load_is_sampled_more_closely_or_refused(tmp_path):
    def loaded(omega):
        return TAPERED | {"loads": [{"x": 3, "force": 1, "history": f"sin({omega}*t)"}]}

    text = netlist(loaded(3000), tmp_path).partition("Vload1")[2].partition("+ )")[0]
    times, values = np.array(re.findall(r"^\+ (\S+) (\S+)", text, re.MULTILINE), float).T
    t = np.linspace(0, UNTIL, 9973)
    assert np.interp(t, times, values) == approx(np.sin(3000 * t), abs=2e-3)
    with pytest.raises(beamtab.InputError, match="Lower --until"):
        netlist(loaded(1e6), tmp_path)


def test_a_title_cannot_give_spice_a_command(tmp_path):
    text = netlist(UNIFORM | {"title": "*ng_script\n.control\nshell ls\n.endc"}, tmp_path)
    assert [line for line in text.splitlines() if "shell" in line] == text.splitlines()[:1]
    assert text.startswith("beamtab: ")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"intervals": 101}, "up to 100 cells"),
        ({"damping": {"ratio": 0.1}, "loads": [{"x": 0, "displacement": 1}]}, "Use viscous"),
        ({"axial_force": 1}, "cannot handle axial force"),
        ({"damping": {"loss_factor": 0.1}}, "steady vibration"),
        ({"beam": {"EI": 1, "mass": 0}, "attachments": [{"x": 4, "mass": 1}]}, "between stations"),
    ],
)
def test_what_no_circuit_follows_is_refused(refusal, change, words):
    assert words in refusal(UNIFORM | change, command="analyzer")


def test_only_the_analyzer_writes_a_netlist(refusal):
    assert "only analyzer writes .cir" in refusal(UNIFORM, "-o", "beam.cir")


def test_the_circuit_is_a_frame_and_a_picture():
    found = beamtab.analyzer(CASES["untidy"])
    assert set(found.to_pandas()["output"]) == {each.output for each in found.amplifiers}
    assert "−y3" in [text.get_text() for text in found.plot().axes[0].texts]
