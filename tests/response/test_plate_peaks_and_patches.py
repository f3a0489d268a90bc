"""Peaks between the grid's points, and round or oblique patches, against Navier's series."""

import numpy as np
import pytest
from pytest import approx
from references.random_plates import unit_plate
from scipy.optimize import minimize
from scipy.special import j1

import beamtab
from beamtab.methods.plates.integrals import resultant
from beamtab.reports.loading_description import describe_loading
from beamtab.reports.plate_description import describe_plate
from beamtab.response.plates.models import loaded_layout

WAVES = np.pi * np.arange(1, 300)
ROOTS = np.add.outer(WAVES**2, WAVES**2)
PATCH = "1e-3*step(x - 0.3)*step(0.5 - x)*step(y - 0.2)*step(0.37 - y)"
ON_PATCH = 1e-3 * np.outer(
    *((np.cos(WAVES * a) - np.cos(WAVES * b)) / WAVES for a, b in ((0.3, 0.5), (0.2, 0.37)))
)


def pinned(load, **more):
    return unit_plate("pppp") | {"loads": [load], **more}


def at_point(x, y):
    return np.outer(np.sin(WAVES * x), np.sin(WAVES * y))


def deflection(amounts, x, y):
    return abs(4 * np.sin(WAVES * x) @ amounts @ np.sin(WAVES * y))


def stress(amounts, x, y):
    """The larger principal one, of the unit plate."""
    (sx, cx), (sy, cy) = ((np.sin(WAVES * t), WAVES * np.cos(WAVES * t)) for t in (x, y))
    xx, yy, xy = WAVES**2 * sx @ amounts @ sy, sx @ amounts @ (WAVES**2 * sy), cx @ amounts @ cy
    return 24e6 * (0.65 * abs(xx + yy) + 0.7 * np.hypot((xx - yy) / 2, xy))


def check(found, field, amounts, near):
    start, size = [found.x, found.y], abs(found.value)
    options = {"xatol": 1e-5, "fatol": 1e-10}
    top = minimize(
        lambda at: -field(amounts, *at) / size, start, method="Nelder-Mead", options=options
    )
    assert abs(top.fun + 1) <= found.error_estimate
    assert start == approx(top.x, abs=near)


def test_the_static_peaks_lie_between_the_points_of_the_grid():
    found = beamtab.static(pinned({"pressure": PATCH}))
    check(found.largest.deflection, deflection, ON_PATCH / ROOTS**2, 1e-4)
    check(found.largest.stress, stress, ON_PATCH / ROOTS**2, 2e-3)
    scale = found.plot().axes[-1].get_ylim()
    assert scale == approx((0, abs(found.largest.stress.value)))


def test_the_steady_peak():
    found = beamtab.harmonic(pinned({"pressure": PATCH}, damping={"loss_factor": 0.05}), 12)
    amounts = ON_PATCH / ((1 + 0.05j) * ROOTS**2 - 144)
    check(found.largest.deflection, deflection, amounts, 1e-3)


def test_the_peak_in_time():
    load = {"pressure": PATCH, "history": "1 - cos(5*t)"}
    found = beamtab.transient(pinned(load), 0.8, 0.1).largest.deflection
    free = np.cos(ROOTS * found.t)
    amounts = (1 - free) / ROOTS**2 - (np.cos(5 * found.t) - free) / (ROOTS**2 - 25)
    check(found, deflection, ON_PATCH * amounts, 1e-3)


def test_a_round_patch():
    radius = 0.08
    found = beamtab.static(pinned({"pressure": f"1e-3*step({radius}^2-(x-0.41)^2-(y-0.31)^2)"}))
    numbers = np.sqrt(ROOTS)
    work = 2e-3 * np.pi * radius * j1(numbers * radius) / numbers * at_point(0.41, 0.31)
    check(found.largest.deflection, deflection, work / ROOTS**2, 1e-3)
    check(found.largest.stress, stress, work / ROOTS**2, 5e-3)
    assert found.ok and found.edge_reaction == approx(1e-3 * np.pi * radius**2, rel=1e-8)


U, V = "(x + y - 0.7313)", "(x - y - 0.0971)"
R2 = "((x - 0.413)^2 + (y - 0.317)^2)"


@pytest.mark.parametrize(
    ("pressure", "force"),
    [
        (f"step(1e-4^2 - {R2})", np.pi * 1e-8),
        (f"step(1 - ({U}/1e-3)^2 - ({V}/2e-4)^2)", np.pi * 1e-7),
        (f"step({U})*step(1e-3 - {U})*step({V})*step(1e-3 - {V})", 0.5e-6),
        (f"step(1e-4 - abs({U}))", 2e-4 * 0.7313),
        (f"step(0.1^2 - {R2})*step({R2} - 0.099^2)", np.pi * (0.1**2 - 0.099**2)),
        (f"sqrt(max(0, 1 - {R2}/1e-6))", 2 / 3 * np.pi * 1e-6),
        ("step(1e-5 - abs(x - 0.41317))", 2e-5),
        (f"1e-6 + exp(-{R2}/1e-7)", 1e-6 + np.pi * 1e-7),
        ("step(1e-6 - x^2 - (y - 0.317)^2)", np.pi / 2 * 1e-6),
    ],
    ids=[
        "dot",
        "slanting ellipse",
        "diamond",
        "line",
        "ring",
        "Hertz",
        "strip",
        "bell",
        "on an edge",
    ],
)
def test_no_patch_is_lost_however_small(write, pressure, force):
    case = beamtab.load_case(write(pinned({"pressure": pressure})))
    found = resultant(loaded_layout(case, case.plate), case.loads[0].pressure)
    assert found == approx(force, rel=1e-6)


def test_a_stress_that_has_a_bound_draws_no_warning():
    legs = [{"x": x, "y": y, "support": "pinned"} for x, y in ((0, 0), (1, 0), (0, 1))]
    case = unit_plate("ffff") | {"attachments": legs, "loads": [{"x": 1, "y": 1, "force": 1e-4}]}
    assert not beamtab.static(case).warnings


def test_narrow_features_are_described(write):
    given = pinned({"pressure": f"1 + 99*step(1e-6 - {R2})"})
    given["plate"]["thickness"] = "0.004 + 0.02*step(0.001-abs(x-0.413))*step(0.001-abs(y-0.317))"
    case = beamtab.load_case(write(given))
    assert "Thickness 0.004 to 0.024" in describe_plate(case.plate, None)[1]
    assert describe_loading(case) == ["Load: pressure 1 to 100"]
