"""The largest values anywhere, the forces to design from, and a hand method's true error."""

from pathlib import Path

import numpy as np
import openpyxl
import pytest
from pytest import approx
from references.stepped_elements import Elements
from response.measures import PINNED, UNIT, near, steady
from scipy.linalg import expm

import beamtab

THREE_SPANS = PINNED | {
    "length": 30,
    "beam": {"EI": 1e9, "mass": 2000},
    "attachments": [{"x": 10, "support": "pinned"}, {"x": 20, "support": "pinned"}],
    "loads": [{"distributed": 1e4, "history": {"t": [0, 0.02], "value": [0, 1]}}],
    "damping": {"viscous": 4000},
}


@pytest.fixture(scope="module")
def stepped():
    return Elements(THREE_SPANS, 60).stepped(0.3, 12_000, spread=lambda t: np.fmin(5e5 * t, 1e4))


def test_the_largest_moment_of_three_spans_is_over_a_support(stepped):
    found = beamtab.transient(THREE_SPANS, 0.3)
    moment, shear = found.largest.moment, found.largest.shear
    assert (moment.value, moment.x) == (approx(stepped["moment"].max(), rel=2e-4), 10)
    assert moment.t == approx(stepped["moment"][:, 20].argmax() / 40_000, abs=1e-4)
    assert np.abs(found.peaks.moment.value).max() < 0.77 * moment.value
    assert (shear.value, shear.x) == (approx(stepped["shear"].max(), rel=1e-3), 10)
    # The nodes are half a metre apart, so a parabola gives the crest between them.
    highest = stepped["deflection"][stepped["deflection"].max(axis=1).argmax(), 8:11]
    crest = np.polynomial.Polynomial.fit([4, 4.5, 5], highest, 2)
    (x,) = crest.deriv().roots()
    assert found.largest.deflection.value == approx(crest(x), rel=1e-4)
    assert found.largest.deflection.x == approx(x, abs=0.01)
    for name, share in (("moment", 1e-3), ("shear", 3e-3), ("acceleration", 2e-2)):
        near(getattr(found, name), stepped[name][::60, ::6], share)
    jump = (stepped["inboard_shear"] - stepped["shear"])[:, 20]
    near(found.reactions[1].force, -jump[::60], 2e-3)
    assert found.reactions[1].peaks.force.value == approx(-jump.min(), rel=1e-3)
    assert found.ok and not found.warnings


@pytest.mark.parametrize("method", ["lumped", "differences"])
def test_a_hand_transient_stands_beside_the_converged_one(stepped, method):
    found = beamtab.transient(THREE_SPANS, 0.3, method=method)
    exact = stepped["deflection"][::60, np.rint(2 * found.x).astype(int)]
    true, largest = stepped["deflection"].max(), found.largest.deflection
    assert largest.converged_value == approx(true, rel=1e-3)
    assert largest.error_percent == approx(100 * (largest.value / true - 1), abs=0.1)
    assert found.error_percent == approx(100 * np.abs(found.deflection - exact).max() / true, abs=1)
    assert 100 * found.error_estimate.deflection == found.error_percent > 10
    near(np.abs(found.peaks.deflection.converged_value), np.abs(exact).max(axis=0), 5e-3)
    assert f"{method} misses the deflection" in found.warnings[0]


def test_a_hand_harmonic_stands_beside_the_converged_one():
    found = beamtab.harmonic(THREE_SPANS, 110, method="lumped")
    exact = Elements(THREE_SPANS, 60).steady(110, spread=1e4)["deflection"]
    at_stations = exact[np.rint(2 * found.x).astype(int)]
    near(found.converged_amplitude[0], np.abs(at_stations), 1e-4)
    miss = np.abs(steady(found, "deflection")[0] - at_stations).max() / np.abs(exact).max()
    assert found.error_percent == approx(100 * miss, rel=0.01) and miss > 0.5
    assert "lumped misses" in found.warnings[-1]


def test_links_have_the_shear_and_reactions_of_the_beam():
    items = [{"x": 0, "mass": 0.5}, {"x": 0.5, "spring": 40}, {"x": 0.75, "mass": 0.2, "mount": 9}]
    loads = [{"end": "root", "displacement": 0.1}, {"distributed": 1}, {"x": 0.25, "force": 2}]
    case = UNIT | {"attachments": items, "loads": loads, "damping": {"loss_factor": 0.1}}
    errors = beamtab.harmonic(case, 12, method="lumped", intervals=100).error_estimate
    assert 0 < max(vars(errors).values()) < 5e-3


def test_the_largest_steady_values_lie_between_stations_and_frequencies():
    case = UNIT | PINNED | {"loads": [{"distributed": "sin(pi*x)"}], "damping": {"ratio": 0.2}}
    found = beamtab.harmonic(case | {"intervals": 3}, 1, 30, points=4)
    peak = found.largest.deflection
    assert (peak.value, peak.x) == approx((1 / np.pi**4 / (0.4 * 0.96**0.5), 0.5), rel=1e-6)
    assert peak.omega == approx(np.pi**2 * 0.92**0.5, rel=1e-4)
    ratio = found.omega / np.pi**2
    moment = 1 / np.pi**2 / np.abs(1 - ratio**2 + 0.4j * ratio)
    assert found.envelope.moment.value == approx(moment) and found.envelope.moment.x == approx(0.5)
    undamped = beamtab.harmonic(case | {"damping": {}}, 1, 30, points=4).largest.moment
    assert undamped.value is None and undamped.omega == approx(np.pi**2)


def test_stress_is_largest_on_the_thin_side_of_a_step():
    """A tip mass on a weightless beam: a sudden load doubles the static moment."""
    beam = {"E": 1, "I": {"x": [0, 0.33, 0.33, 1], "value": [4, 4, 1, 1]}, "fibre_distance": 0.1}
    case = {"length": 1, "beam": beam | {"mass": 0}, "attachments": [{"x": 1, "mass": 1}]}
    found = beamtab.transient(case | {"loads": [{"x": 1, "force": 3}]}, 2)
    assert (found.largest.stress.value, found.largest.stress.x) == approx((-0.402, 0.33))
    assert found.stress[:, 0] == approx(-found.moment[:, 0] * 0.1 / 4)
    assert abs(found.largest.acceleration.value) == approx(3)


def shaken_cantilever(omega, moved, turned):
    """The root's moment and shear, and the tip's deflection, of a uniform one."""
    b = np.sqrt(omega + 0j)
    s, c, sh, ch = np.sin(b), np.cos(b), np.sinh(b), np.cosh(b)
    matrix = [[0, 1, 0, 1], [b, 0, b, 0], [-s, -c, sh, ch], [-c, s, ch, sh]]
    k = np.linalg.solve(matrix, [moved, turned, 0, 0])
    return b**2 * (k[3] - k[1]), b**3 * (k[0] - k[2]), k @ [s, c, sh, ch]


@pytest.mark.parametrize(("moved", "turned"), [(1, 0), (0, 1)])
def test_a_cantilever_shaken_or_rocked_by_its_root(moved, turned):
    load = {"end": "root"} | ({"displacement": 1} if moved else {"rotation": 1})
    omegas = [0.01, 1, 10, 300]
    found = beamtab.harmonic(UNIT | {"loads": [load]}, omegas)
    moment, shear, tip = np.transpose([shaken_cantilever(w, moved, turned) for w in omegas])
    assert steady(found, "moment")[:, 0] == approx(moment, rel=1e-5)
    assert steady(found, "shear")[:, 0] == approx(shear, rel=1e-5, abs=1e-8)
    assert found.reactions[0].force_amplitude == approx(np.abs(shear), rel=1e-5, abs=1e-8)
    assert steady(found, "acceleration")[:, -1] == approx(-tip * found.omega**2, rel=1e-5)
    assert not found.warnings


def test_a_cantilever_that_is_only_carried_draws_no_warning():
    found = beamtab.harmonic(UNIT | {"loads": [{"end": "root", "displacement": 1}]}, [0, 1e-6])
    assert found.amplitude == approx(1) and not found.moment_amplitude[0].any()
    assert found.ok and not found.warnings


def test_a_shaken_wing_has_the_root_moment_of_its_differential_equations():
    """y⁗ = ω² m (y + e φ)/EI and φ″ = −ω² (m e y + Ip φ)/GJ, by the exponential of their matrix."""
    beam = {"EI": 9.77e6, "GJ": 9.87e5, "mass": 35.71, "polar_inertia": 8.64, "cg_offset": 0.183}
    case = {"length": 6.096, "motion": "coupled", "beam": beam}
    omegas = [5, 30, 48, 150, 600]
    found = beamtab.harmonic(case | {"loads": [{"end": "root", "displacement": 1}]}, omegas)
    for omega, moment, torque in zip(
        omegas, steady(found, "moment"), steady(found, "torque"), strict=True
    ):
        matrix = np.diag([1.0, 1, 1, 0, 1], 1)
        matrix[3, [0, 4]] = omega**2 * 35.71 * np.array([1, 0.183]) / 9.77e6
        matrix[5, [0, 4]] = -(omega**2) * np.array([35.71 * 0.183, 8.64]) / 9.87e5
        tip, loose = expm(matrix * 6.096), [2, 3, 5]
        root = np.linalg.solve(tip[np.ix_(loose, loose)], -tip[loose, 0])
        for values, exact, name in (
            (moment, 9.77e6 * root[0], "moment"),
            (torque, 9.87e5 * root[2], "torque"),
        ):
            error = abs(values[0] - exact) / np.abs(values).max()
            assert error < min(1e-4, getattr(found.error_estimate, name) + 1e-9)


@pytest.mark.parametrize(("method", "share"), [("converged", 1e-10), ("lumped", 1e-4)])
def test_a_turned_end_bends_a_beam_as_the_slope_deflection_equations_say(method, share):
    case = {"length": 2, "beam": {"EI": 3}, "ends": {"tip": "pinned"}}
    found = beamtab.static(
        case | {"loads": [{"end": "tip", "rotation": "0.1 rad"}]}, method=method, intervals=200
    )
    near(found.deflection, 0.1 * found.x**2 * (found.x - 2) / 4, share)
    near(found.moment[[0, -1]], np.array([-0.3, 0.6]), share)


def test_a_turned_root_carries_an_arch_a_shaft_and_a_spring_with_it():
    arch = {"axis": {"radius": 2, "angle": np.pi / 2}, "beam": {"EI": 2}}
    found = beamtab.static(arch | {"loads": [{"end": "root", "rotation": 0.1}]})
    assert np.hypot(found.deflection, found.axial) == approx(0.4 * np.sin(found.x / 4))
    assert found.moment == approx(0, abs=1e-12)
    shaft = {"length": 2, "motion": "torsion", "beam": {"GJ": 3, "polar_inertia": 0.75}}
    twisted = {"end": "root", "rotation": 0.1, "direction": "axial"}
    found = beamtab.harmonic(shaft | {"loads": [twisted]}, 1)
    near(steady(found, "twist")[0], 0.1 * np.cos(1 - found.x / 2) / np.cos(1), 1e-4)
    sprung = UNIT | {"ends": {"root": "pinned"}, "attachments": [{"x": 0, "rotational_spring": 5}]}
    found = beamtab.static(sprung | {"loads": [{"x": 0, "rotation": 0.1}]})
    assert found.deflection == approx(0.1 * found.x) and found.reactions[0].moment == approx(0)


def test_a_rocked_root_in_time_settles_to_the_steady_shear():
    loads = [{"end": "root", "rotation": 1, "history": "cos(9*t) * (1 - exp(-t^2))^3"}]
    case = UNIT | {"loads": loads, "damping": {"viscous": 6}}
    found, model = beamtab.transient(case, 8), Elements(case, 40)
    exact = model.steady(9, moved={1: 1})
    for name in ("deflection", "acceleration", "moment", "shear"):
        wave = exact[name][::4] * np.exp(9j * found.t[-20:, None])
        near(getattr(found, name)[-20:], wave.real, 1e-4)
    assert not found.warnings


def test_a_hundred_loads_add_up():
    loads = [{"x": k / 101, "force": 1, "history": f"sin({k}*t)"} for k in range(1, 101)]
    found = beamtab.transient(UNIT | PINNED | {"loads": loads}, 1, 0.05)
    k, rates, t = np.pi * np.arange(1, 801)[:, None], np.arange(1, 101), found.t[:, None, None]
    waves = (np.sin(rates * t) - rates / k**2 * np.sin(k**2 * t)) / (k**4 - rates**2)
    amounts = (2 * np.sin(k * rates / 101) * waves).sum(axis=2)
    near(found.deflection, amounts @ np.sin(k * found.x), 1e-6)
    near(found.moment, -amounts @ (k**2 * np.sin(k * found.x)), 1e-4)


@pytest.mark.parametrize(
    ("arguments", "frames"),
    [
        (["transient", "--until", 1, "--step", 0.5], ("stress", "force")),
        (["harmonic", "--omega", 2], ("stress_amplitude", "force_amplitude")),
        (["harmonic", "--omega", 2, "--to", 3, "--points", 3], ("shear_phase", "moment_phase")),
    ],
)
def test_every_format_has_the_forces_to_design_from(run, write, arguments, frames):
    beam = {"E": 1, "I": 1, "fibre_distance": 0.1, "mass": 0}
    case = {"units": "si", "length": 1, "beam": beam, "attachments": [{"x": 1, "mass": 1}]}
    name = write(case | {"loads": [{"x": 1, "force": 1}], "damping": {"ratio": [0.1, 0.2]}})
    command = [arguments[0], name, *arguments[1:]]
    texts = [run(*command, "--format", form).stdout for form in ("text", "csv", "json", "markdown")]
    for page in ("found.tex", "found.html"):
        run(*command, "--output", page)
        texts.append(Path(page).read_text(encoding="utf-8"))
    run(*command, "--output", "found.xlsx")
    sheets = openpyxl.load_workbook("found.xlsx")
    texts.append(str([cell for sheet in sheets for row in sheet.values for cell in row]))
    for text in texts:
        assert all(word in text.lower() for word in ("stress", "shear", "acceleration", "reaction"))
    assert "Largest over the whole beam" in texts[0] and "ratio 0.1, 0.2 by mode" in texts[0]
    found = getattr(beamtab, arguments[0])(name, *arguments[2:5:2])
    assert frames[0] in found.to_pandas() and frames[1] in found.to_pandas("reactions")
    assert found.to_pandas("largest").loc["stress", "x"] == 0
    assert "Stress, Pa" in [axes.get_ylabel() for axes in found.plot("forces").axes]


def test_many_equal_spans_are_not_judged_by_modes_that_nothing_drives():
    """Each span of an evenly loaded, endless beam is as if clamped at both ends."""
    loading = {"loads": [{"distributed": 1}], "damping": {"ratio": 0.01}}
    span = UNIT | loading | {"ends": {"tip": "clamped"}}
    supports = [{"x": x, "support": "pinned"} for x in range(1, 24)]
    one, many = (
        beamtab.harmonic(case, 15).largest.moment
        for case in (span, span | {"length": 24, "attachments": supports})
    )
    assert abs(many.value / one.value - 1) < many.error_estimate < 1e-3
