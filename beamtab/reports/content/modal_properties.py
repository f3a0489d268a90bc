"""Each mode's generalised mass, its shares of the energy, and its effective masses."""

from beamtab.model import units as u
from beamtab.model.case import Case
from beamtab.model.mode import Mode
from beamtab.model.motions import FAMILIES
from beamtab.reports.motions import leading_motion, motion_word
from beamtab.reports.report import Grid, Strip, listing

#: The heading of each, and its unit per unit of translation and per unit of twist.
_GENERALISED = {
    "generalised_mass": ("Gen. mass", u.MASS, u.INERTIA),
    "generalised_stiffness": ("Gen. stiffness", u.SPRING, u.ROTATIONAL_SPRING),
}
#: Of a straight beam that moves in one plane, likewise.
_PLANAR = {
    "participation_factor": ("Participation", u.NUMBER, u.NUMBER),
    "effective_mass": ("Effective mass", u.MASS, u.INERTIA),
    "bending_share": ("Bending share", u.NUMBER, u.NUMBER),
    "torsion_share": ("Torsion share", u.NUMBER, u.NUMBER),
}
#: The directions in which the ground may move, and how a mode's fields for each end.
_DIRECTIONS = {"flap": "", "edge": "_edge", "x": "_axial"}
#: An effective mass below this share of the beam's is round-off.
_NO_MASS = 1e-14


def mode_names(modes: list[Mode]) -> list[Strip]:
    """Their numbers, and their labels if they have any."""
    strips = [Strip("Mode", [mode.number for mode in modes])]
    if any(mode.label for mode in modes):
        strips.append(Strip("Label", [mode.label for mode in modes], prose=True))
    if modes and modes[0].hoop_waves is not None:
        strips.append(Strip("n", [mode.hoop_waves for mode in modes]))
    return strips


def modal_properties(case: Case, modes: list[Mode]) -> list[Grid]:
    if not modes or modes[0].generalised_mass is None:
        return []
    by_direction = case.bends and modes[0].effective_mass_axial is not None
    strips = _generalised(case, modes)
    if not (by_direction or modes[0].label):
        strips += _strips(_PLANAR, case, modes, of_twist=case.motion == "torsion")
    grids = [listing("Modal properties", *mode_names(modes), *strips)]
    if modes[0].label:
        grids.append(_shares(modes))
    return grids + _by_direction(case, modes) if by_direction else grids


def _strips(
    fields: dict[str, tuple[str, u.Unit, u.Unit]], case: Case, modes: list[Mode], of_twist: bool
) -> list[Strip]:
    return [
        Strip(
            label,
            [getattr(mode, name) for mode in modes],
            style=".6g",
            unit=(turning if of_twist else moving).name(case.units),
        )
        for name, (label, moving, turning) in fields.items()
        if getattr(modes[0], name) is not None
    ]


def _generalised(case: Case, modes: list[Mode]) -> list[Strip]:
    """Where the modes are scaled by different motions, each line names its own, and its units."""
    leading = [leading_motion(case, mode) for mode in modes]
    if len(set(leading)) == 1:
        return _strips(_GENERALISED, case, modes, of_twist=leading[0] == "twist")
    strips = [Strip("Per unit", [motion_word(name) for name in leading], prose=True)]
    for name, (label, moving, turning) in _GENERALISED.items():
        strips.append(Strip(label, [getattr(mode, name) for mode in modes], style=".6g"))
        if case.units:
            units = [(turning if each == "twist" else moving).name(case.units) for each in leading]
            strips.append(Strip("Unit", units, prose=True))
    return strips


def _shares(modes: list[Mode]) -> Grid:
    strips = [
        Strip(family.capitalize(), [getattr(m, f"{family}_share") for m in modes], style=".6f")
        for family in FAMILIES
    ]
    return listing("Shares of the strain energy", *mode_names(modes), *strips)


def _by_direction(case: Case, modes: list[Mode]) -> list[Grid]:
    factors, masses, sums = [], [], []
    unit = u.MASS.name(case.units)
    for direction, suffix in _DIRECTIONS.items():
        found = [getattr(mode, f"effective_mass{suffix}") for mode in modes]
        if found[0] is None:
            continue
        found = [mass if mass > _NO_MASS * case.total_mass else 0.0 for mass in found]
        own = [
            getattr(mode, f"participation_factor{suffix}") if mass else 0.0
            for mode, mass in zip(modes, found, strict=True)
        ]
        factors.append(Strip(f"Along {direction}", own, style=".6g"))
        masses.append(Strip(f"Along {direction}", found, style=".6g", unit=unit))
        sums.append(f"{sum(found):.6g} {unit}".rstrip() + f" along {direction}")
    names, per_length = mode_names(modes), []
    if any(leading_motion(case, mode) == "twist" for mode in modes):
        per_length = [
            f"Those of a mode per unit twist are in rad/{u.LENGTH.name(case.units) or 'length'}."
        ]
    return [
        listing("Participation factors", *names, *factors, remarks=per_length),
        listing("Effective mass", *names, *masses, remarks=[f"In all: {', '.join(sums)}."]),
    ]
