"""The quadratic that gives each root. With x the mode, and x̄ its conjugate, x̄ᵀ Q(s) x = 0 is

    m s² + (c + i g) s + (k + i n) = 0

Each of the five is the beam's integral, plus a size times a motion squared for each attachment.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from beamtab.methods.complex_modes.terms import Numbers, Terms
from beamtab.methods.converged.diagrams import Diagrams
from beamtab.methods.converged.parts import JOINT
from beamtab.model import units as u
from beamtab.model.attachment import Attachment
from beamtab.model.motions import AXIAL, DEFLECTION, EDGE, EDGE_ROTATION, ROTATION, TO_AXES, TWIST
from beamtab.worksheet.rows import Rows
from beamtab.worksheet.rules import Column, Constant, Rule, SquareRoot, summed
from beamtab.worksheet.table import Detail, Table

#: What each is, its unit, and the power of s that it is comparable with, times m.
_SUMS = {
    "m": ("modal mass", u.MASS, 0),
    "c": ("modal damping", u.DAMPER, 1),
    "g": ("gyroscopic term", u.DAMPER, 1),
    "k": ("modal stiffness", u.SPRING, 2),
    "n": ("cross-coupled stiffness", u.SPRING, 2),
}
_INTEGRALS = {
    "m": "∫ inertia × |motion|² dx",
    "g": "∫ gyroscopic moment × motion dx",
    "k": "∫ stiffness × |strain|² dx",
}
_LETTERS = (
    "m is the modal mass, c the damping, g the gyroscopic term, k the stiffness, and n its "
    "cross-coupling. The beam's shares are integrals of inertia × |motion|² and the like. "
    "The root is s = σ + iω."
)
#: The sum that each matrix's symmetric part belongs to, and its skew part.
_MATRICES = {"mass_matrix": "m", "damping_matrix": "cg", "stiffness_matrix": "kn"}
#: A part of a sum that is below this share of the largest is round-off.
_ROUND_OFF = 1e-11


class Item(NamedTuple):
    sum: str
    name: str
    size: float
    square: float


def quadratic_tables(terms: Terms, number: int, root: complex, mode: Numbers) -> list[Table]:
    """One for each sum that the attachments have a part in, and last that of the root."""
    table = Table(f"{number}.root", f"Mode {number}: m s² + (c + ig) s + (k + in) = 0")
    (whole, of_beam), items = _sums(terms, mode), list(_items(terms, mode))
    largest = max(abs(whole[name] * root ** (2 - power)) for name, (*_, power) in _SUMS.items())
    tables, sums = [], {}
    for name, (meaning, unit, power) in _SUMS.items():
        least = _ROUND_OFF * whole["m"] * abs(root) ** power
        slight = 100 * _ROUND_OFF * largest * abs(root) ** (power - 2)
        own = [item for item in items if item.sum == name]
        rest = whole[name] - of_beam[name] - sum(item.size * item.square for item in own)
        parts: list[Rule] = [
            table.given(f"{name}_{key}", f"{name} of {words}", value, meaning=what, unit=unit)
            for key, words, what, value in (
                ("beam", "the beam", _INTEGRALS.get(name, ""), of_beam[name]),
                ("rest", "the rest", "joints, couplings, and pull or spin on bodies", rest),
            )
            if abs(value) > (least if key == "beam" else slight)
        ]
        if own := [item for item in own if abs(item.size * item.square) > least]:
            # In space they are many, so the first mode's stand for the rest.
            brief = number == 1 or terms.system.case.motion != "spatial"
            title = f"Mode {number}: {meaning}, of the attachments"
            tables.append(Table(f"{number}.{name}", title, Detail.BRIEF if brief else Detail.ALL))
            parts.append(_total(tables[-1], own, unit))
        rule = summed(parts) if parts else Constant(0.0)
        sums[name] = table.derive(name, name, rule, meaning, unit)
    skewed = sums["g"].value or sums["n"].value
    growth, rule = _skewed_root(table, root, **sums) if skewed else _plain_root(table, **sums)
    omega = table.derive("worked_omega", "ω", rule, "damped frequency", u.OMEGA)
    table.derive("damping_ratio", "ζ", -growth / SquareRoot(growth * growth + omega * omega))
    table.remarks.append(_LETTERS + (" (p + iq)² = a + ib is the discriminant." if skewed else ""))
    if any(column.key.endswith("_rest") for column in table.own):
        table.remarks.append(
            "The rest is of joints, coupling springs, and weight or spin on bodies."
        )
    return [*tables, table]


def _sums(terms: Terms, mode: Numbers) -> tuple[dict[str, float], dict[str, float]]:
    """Of the whole, and of the beam itself."""
    system, row = terms.system, mode[None]
    on_velocity = terms.damping(row) + terms.speed * terms.gyroscopic(row)
    forces = [system.inertial(row), on_velocity, system.elastic(row) + terms.cross(row)]
    works = mode.conj() * np.vstack(forces)
    in_panels = system.panel_coordinates()[-1][1].stop

    def named(m: complex, v: complex, k: complex) -> dict[str, float]:
        return {"m": m.real, "c": v.real, "g": v.imag, "k": k.real, "n": k.imag}

    return named(*works.sum(axis=1)), named(*works[:, :in_panels].sum(axis=1))


def _items(terms: Terms, mode: Numbers) -> Iterator[Item]:
    system, case = terms.system, terms.system.case
    places = np.unique([item.x for item in case.attachments])
    moved = np.zeros((JOINT, len(places)), complex)
    if len(places):
        found = Diagrams(system, np.array([mode.real, mode.imag])).displacements(
            places / case.length
        )
        moved[: len(found)] = found[:, 0] + 1j * found[:, 1]
    for index, item in enumerate(case.attachments):
        # At a joint, what is attached is on the root side.
        own = system.bodies.get(index) or system.points.get(item.x)
        motion = mode[own][:JOINT] if own else moved[:, np.searchsorted(places, item.x)]
        stretch = (
            mode[own][JOINT] * item.mount**-0.5
            if own and item.mount and index in system.mounted
            else 0
        )
        for each in _of_attachment(item, motion, stretch, terms.speed if case.is_shaft else 0):
            yield each._replace(name=f"{index + 1}. {each.name} at {item.x:g}")


def _of_attachment(
    item: Attachment, motion: Numbers, stretch: complex, spin: float
) -> Iterator[Item]:
    squares, axes = np.abs(motion) ** 2, TO_AXES @ motion
    centre = axes[:3] + np.cross(axes[3:], item.centre) + [0, 0, stretch]
    yield Item("m", "mass", item.mass, float((np.abs(centre) ** 2).sum()))
    yield Item(
        "m", "rotary inertia", item.rotary_inertia, squares[ROTATION] + squares[EDGE_ROTATION]
    )
    yield Item("m", "polar inertia", item.own_polar_inertia, squares[TWIST])
    turning = 2 * (axes[4].conjugate() * axes[5]).imag
    yield Item("g", "Ω × polar inertia", spin * item.tensor[0, 0], turning)
    yield Item("c", "mount damper", item.mount_damper, abs(stretch) ** 2)
    yield Item("k", "mount", item.mount or 0.0, abs(stretch) ** 2)
    edge = item.damper if item.damper_edge is None else item.damper_edge
    yield Item("c", "damper", item.damper, squares[DEFLECTION])
    yield Item("c", "edge damper", edge, squares[EDGE])
    yield Item(
        "c", "rotational damper", item.rotational_damper, squares[ROTATION] + squares[EDGE_ROTATION]
    )
    yield Item("c", "axial damper", item.axial_damper, squares[AXIAL])
    yield Item("c", "torsional damper", item.torsional_damper, squares[TWIST])
    names = ["spring", "rotational spring", "torsional spring", "edge spring"]
    names += ["rotational edge spring", "axial spring"]
    for name, stiffness, square in zip(names, item.springs.values(), squares, strict=True):
        yield Item("k", name, stiffness, square)
    for name, sums in _MATRICES.items():
        if given := getattr(item, name):
            yield from _of_matrix(name.replace("_", " "), np.array(given), axes, sums)
    if item.inertia:
        yield from _of_matrix("inertia", item.tensor, axes[3:], "m")


def _of_matrix(name: str, matrix: Numbers, motion: Numbers, sums: str) -> Iterator[Item]:
    """Entry (i, j) goes with x̄ᵢ xⱼ: its real part to one sum, and its imaginary part to another."""
    for i, j in np.argwhere(matrix).tolist():
        product = motion[i].conjugate() * motion[j]
        for total, square in zip(sums, (product.real, product.imag), strict=False):
            yield Item(total, f"{name} {i + 1},{j + 1}", float(matrix[i, j]), square)


def _total(table: Table, items: list[Item], unit: u.Unit) -> Column:
    rows = Rows.named("Term", [item.name for item in items])
    label = "Im(x* y)" if items[0].sum in "gn" else "|Motion|²"
    sizes = table.given("size", "Size", [item.size for item in items], rows, unit=u.MIXED)
    squares = table.given("square", label, [item.square for item in items], rows, unit=u.MIXED)
    return table.total(
        table.derive("term", "Product", sizes * squares, "size × motion squared", unit)
    )


def _growth(table: Table, rule: Rule) -> Column:
    return table.derive("growth_rate", "σ", rule, "rate of growth", u.RATE)


def _plain_root(table: Table, m: Rule, c: Rule, k: Rule, **_: Rule) -> tuple[Column, Rule]:
    """σ, and the rule for ω."""
    growth = _growth(table, -c / (Constant(2.0) * m))
    return growth, SquareRoot(k / m - growth * growth)


def _skewed_root(
    table: Table, root: complex, m: Rule, c: Rule, g: Rule, k: Rule, n: Rule
) -> tuple[Column, Rule]:
    """Likewise: s = (−c − ig ± (p + iq))/2m, where (p + iq)² = a + ib is the discriminant."""
    two, four = Constant(2.0), Constant(4.0)
    a = table.derive("a", "a", c * c - g * g - four * m * k)
    b = table.derive("b", "b", two * c * g - four * m * n)
    size = table.derive("modulus", "|a + ib|", SquareRoot(a * a + b * b))
    own = 2 * m.numbers()[0] * root + c.numbers()[0] + 1j * g.numbers()[0]
    # The larger of p and q comes first, since the smaller would lose its digits.
    first, second = ("q", "p") if a.value < 0 else ("p", "q")
    larger: Rule = SquareRoot((size - a if first == "q" else size + a) / two)
    if (own.imag if first == "q" else own.real) < 0:
        larger = -larger
    parts = {first: table.derive(first, first, larger)}
    parts[second] = table.derive(second, second, b / (two * parts[first]))
    return _growth(table, (parts["p"] - c) / (two * m)), (parts["q"] - g) / (two * m)
