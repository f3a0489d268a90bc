"""`beam: {elastodyn, direction}`: the properties of a blade or tower file, in any case's units."""

import math

from beamtab.inputs import quantities as q
from beamtab.inputs.positions import along_span
from beamtab.inputs.reading import Reading
from beamtab.inputs.turbines.elastodyn_files import BLADE, TOWER, Member, Values
from beamtab.inputs.turbines.text_files import TextFile
from beamtab.model import units as u
from beamtab.model.attachment import Attachment
from beamtab.model.errors import ColumnRead, InputError
from beamtab.model.profile import Profile, as_profile


def elastodyn_properties(name: str, direction: str | None, reading: Reading) -> dict[str, Profile]:
    file = TextFile(reading.path_to(name), reading)
    if any(map(Values(file).find, ("TipRad", "EDFile"))):
        raise InputError(
            f"{file.name} has no table headed BlFract or HtFract. Name the blade or the tower "
            "file; or name this main file as `beam: {file: ..., part: blade}`."
        )
    member, spatial = Member(file, BLADE, TOWER), reading.known.get("motion") == "spatial"
    layout = member.layout
    if direction not in layout.directions and (direction or not spatial):
        raise InputError(f"set beam.direction to {' or '.join(layout.directions)} for {file.name}.")
    reading.warnings += [*_left_out(member, spatial, direction), *member.cautions()]
    _add_point_masses(member, reading)

    def profile(key: str, column: str, factor: float, unit: str) -> Profile:
        positions = f"positions from column {layout.position!r}, as fractions"
        reading.columns.append(
            ColumnRead(
                key=f"beam.{key}",
                file=name,
                column=column,
                unit=unit,
                factor=factor,
                positions=positions,
            )
        )
        values = factor * member.column(column)
        if len(values) == 1:
            return as_profile(values)
        return along_span(member.profile(values)["x"], values, 1.0)

    keys = {"EI": "EI_edge" if direction == layout.directions[1] and not spatial else "EI"}
    keys |= {"EI_edge": "EI_edge", "mass": "mass"} if spatial else {"mass": "mass"}
    found = {}
    for key, theirs in keys.items():
        column, adjustment = layout.properties[theirs]
        dimension = u.LINE_MASS if key == "mass" else u.RIGIDITY
        factor = member.number(adjustment) * reading.converter.from_si(dimension)
        found[key] = profile(key, column, factor, q.example(dimension))
    if spatial and member.has("StrcTwst"):
        found["pretwist"] = profile("pretwist", "StrcTwst", -math.pi / 180, "deg")
    return found


def _left_out(member: Member, spatial: bool, direction: str | None) -> list[str]:
    name, found = member.file.path.name, []
    if member.layout is TOWER:
        found.append(f"left out of {name}: any tower-top mass that the case does not attach.")
    elif not spatial:
        found.append(
            f"left out of {name}: the structural twist, which couples flap and edge. With "
            "`motion: spatial` it is used."
        )
    if spatial and direction:
        flap, edge = member.layout.directions
        found.append(
            f"beam.direction is not used in space, where both are read: {flap} as EI, and {edge} "
            "as EI_edge."
        )
    return found


def _add_point_masses(member: Member, reading: Reading) -> None:
    masses, factor = member.point_masses(), reading.converter.from_si(u.MASS)
    if not masses and member.find("NTwCMass"):
        reading.passed_over.append(f"{member.file.name}: NTwCMass is 0, so no point mass was read.")
    reading.attachments += [
        Attachment(x=fraction * reading.known["length"], mass=mass * factor)
        for fraction, mass, _ in masses
    ]
