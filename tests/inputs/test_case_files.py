"""Case files as they are really typed."""

import contextlib
import functools
import json

import jsonschema
import numpy as np
import pytest
import yaml
from helpers import CANTILEVER, ROOT, UNIFORM, omegas
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import beamtab
from beamtab.inputs.formula import parse_formula

CASES = sorted((ROOT / "cases").glob("*.yaml"))
TYPED = "title: Träger\nlength: 2\nbeam:\n  EI: 16\n  mass: 1\nends: {root: clamped, tip: free}\n"
QUARTERS = np.array([0.1, 0.25, 0.75])


@pytest.mark.parametrize(
    ("profile", "expected"),
    [
        ("5", [5, 5, 5]),
        ("1e7", [1e7] * 3),
        ("010", [10] * 3),
        ("1.0D+02", [100] * 3),
        ("10,000,000", [1e7] * 3),
        ("[4, 2, 1]", [3.6, 3, 1.5]),
        ("{per_interval: [3, 2]}", [3, 3, 2]),
        ("{x: [0, 4, 4, 10], value: [2, 2, 1, 1]}", [2, 2, 1]),
        ("{x: [0, 1], value: [2, 1]}", [1.9, 1.75, 1.25]),
        ("{x: [10, 0], value: [1, 2]}", [1.9, 1.75, 1.25]),
        ("8 * (1 - x/(2*L))^2", [7.22, 6.125, 3.125]),
        ("2 + -x**2/100 + max(0, x - 7)", [1.99, 1.9375, 1.9375]),
    ],
)
def test_forms_of_profile(load, profile, expected):
    case = load(f"length: 10\nbeam:\n  mass: 1\n  EI: {profile}")
    assert case.beam.EI(QUARTERS) == approx(expected)


@pytest.mark.parametrize(
    "content",
    [
        *(TYPED.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        TYPED.replace("\n", "\r\n"),
        TYPED.replace("\n", "\r"),
        TYPED.replace(" ", "\u00a0"),
        TYPED.upper().replace("TRÄGER", "Träger"),
        TYPED.replace("clamped", "Fixed"),
        f"---\n{TYPED}...\n",
    ],
)
def test_saved_forms_read_alike(load, content):
    case = load(content)
    assert case.title == "Träger"
    assert omegas(case, method="converged") == approx(CANTILEVER)


@pytest.mark.parametrize(
    ("tail", "line", "says"),
    [
        ("modse: 2", 3, "Did you mean 'modes'"),
        ("modes: 1\nModes: 2", 4, "first on line 3"),
        ("modes: 1.5", 3, "whole number"),
        ("modes: 0", 3, "modes"),
        ("modes: 201", 3, "200"),
        ("intervals: 1e9", 3, "100,000"),
        ("ends:\n\troot: free", 4, "tab"),
        ("ends: {root: clamp}", 3, "Did you mean 'clamped'"),
        ("ends: {root:free}", 3, "space after"),
        ("attachments:\n- {x: 0.5, mass: 1}\n- {x: 2, mass: 1}", 5, "2"),
        ("attachments:\n- {x: 1, mass: -1}", 4, "mass"),
        ("attachments:\n- {x: 1, mass: .nan}", 4, "mass"),
        ("attachments:\n- {x: 1, mass: 1e999}", 4, "finite"),
        ("attachments:\n- {x: 1, mass: 1,5}", 4, "decimal point"),
        ("attachments:\n- {x: 1, mount: 5}", 4, "belongs to a mass"),
        ("attachments:\n- {x: 1}", 4, "only a position"),
        ("axial_force: [10,000,000]", 3, "two numbers"),
        ("axial_force: [1,5, 2,5]", 3, "two numbers"),
        ("axial_force: 1,500", 3, "ambiguous"),
        ("axial_force: {x: [0, 0.7], value: [1, 1]}", 3, "cover the beam"),
        ("axial_force: {x: [0, 0.7, 0.5, 1], value: [1, 1, 1, 1]}", 3, "out of order"),
        ("axial_force: 9**9**9", 3, "finite"),
        ("axial_force: __import__('os').getcwd()", 3, "no meaning in a formula"),
        ("axial_force: " + "x+" * 600 + "1", 3, "1,000 characters"),
        ("axial_force: " + "[" * 30 + "]" * 30, 3, "nested"),
        ("axial_force: " + "[" * 10_000, 3, "nest"),
        ("axial_force: !!python/object/apply:os.getcwd []", 3, "tag"),
        ("axial_force: &a [*a]", 3, "no earlier value"),
        ("axial_force: 1\nmethod: summation", None, "converged"),
        ("---\nlength: 2", 4, "second document"),
    ],
)
def test_refusals_name_the_line_and_the_cause(refusal, tail, line, says):
    message = refusal(UNIFORM + tail)
    assert (f"case.yaml:{line}:" if line else "case.yaml:") in message
    assert says in message


@pytest.mark.parametrize("EI", ["-1", "[1, 0, 1]", "1 - 2*x", "sqrt(x - 0.5)", "[]", ""])
def test_a_stiffness_must_be_physical(refusal, EI):
    assert "case.yaml:4: beam.EI" in refusal(f"length: 1\nbeam:\n  mass: 1\n  EI: {EI}")


def test_aliases_work_but_cannot_multiply_without_end(load, refusal):
    assert load("length: 1\nbeam: {EI: &a [2, 1], mass: *a}").beam.mass(QUARTERS)[1] == 1.75
    levels = [f"k{n}: &a{n} [{f'*a{n - 1}, ' * 9}]" for n in range(1, 12)]
    assert "500,000" in refusal("\n".join(["k0: &a0 [1]", *levels]))


def test_files_that_are_not_cases(refusal, run):
    assert "no length" in refusal("")
    assert "not a text file" in refusal(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR")
    assert "32 MB" in refusal(b"#" * (33 << 20))
    assert "missing.yaml" in run("solve", "missing.yaml", status=2).stderr


def test_a_key_that_plays_no_part_draws_a_warning(run, write):
    assert "beam.GJ" in run("solve", write("length: 1\nbeam: {EI: 1, mass: 1, GJ: 1}")).stderr


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_schema_takes_every_bundled_case(run, path):
    schema = json.loads(run("schema").stdout)
    case = json.loads(json.dumps(yaml.safe_load(path.read_text("utf-8"))))
    validator = jsonschema.Draft202012Validator(schema)
    validator.validate(case)
    assert not validator.is_valid(case | {"modse": 2})


SCRAPS = st.sampled_from(
    [
        *"[]{}:,-#&*!|>'\"\t\n ",
        "0",
        "-1",
        "1e400",
        "nan",
        "x",
        "L",
        "5 m",
        "[]",
        "{}",
        "null",
        "0.5",
    ]
)


@functools.cache
def in_flow_style(path):
    return yaml.safe_dump(yaml.safe_load(path.read_text("utf-8")), default_flow_style=None)


@settings(max_examples=200)
@given(st.sampled_from(CASES), st.lists(st.tuples(st.integers(0, 999), SCRAPS), max_size=3))
def test_a_damaged_case_is_read_or_refused(load, path, damage):
    words = in_flow_style(path).split(" ")
    for place, scrap in damage:
        old = words[place % len(words)]
        words[place % len(words)] = scrap + old[len(old.rstrip(",}]\n")) :]
    try:
        assert load(" ".join(words)).length > 0
    except beamtab.InputError as error:
        assert str(error).startswith("case.yaml")


#: The default alphabet, without the two seconds that hypothesis takes to derive it from UTF-8.
ANY_TEXT = st.text(st.characters(exclude_categories=["Cs"]))


@settings(max_examples=200)
@given(ANY_TEXT | st.lists(st.sampled_from([*"x9.e+-*/^(), ", "sin(", "min("])).map("".join))
def test_any_text_is_a_formula_or_refused(text):
    with contextlib.suppress(beamtab.InputError):
        assert parse_formula(text, ("x",))({"x": QUARTERS}).dtype == float


SUMS = st.recursive(
    st.sampled_from(["x", "2", "0.5", "1e-1"]),
    lambda part: (
        st.tuples(part, st.sampled_from("+-*"), part).map("".join) | part.map("(-{})".format)
    ),
)


@given(SUMS)
def test_a_formula_agrees_with_python(text):
    assert parse_formula(text, ("x",))({"x": 0.3}) == approx(eval(text, {"x": 0.3}))


def test_the_python_classes_take_the_same_words_and_refuse_alike():
    beam = beamtab.Beam(EI=1, mass=1)
    assert beamtab.Case(length=1, beam=beam, tip="hinged").tip is beamtab.End.PINNED
    with pytest.raises(beamtab.InputError, match="Use one of"):
        beamtab.Case(length=1, beam=beam, tip="loose")
    with pytest.raises(beamtab.InputError, match=r"Profile\.function"):
        beamtab.Beam(EI=lambda x: 1 - x)
