"""The `shell` key, for a circular cylinder."""

from beamtab.inputs.case.fields import Number, Section
from beamtab.inputs.case.profiles import ProfileField
from beamtab.model import units as u
from beamtab.model.shell import Shell

SHELL = Section(
    {
        "radius": Number(u.LENGTH),
        "thickness": ProfileField(u.LENGTH),
        "E": Number(u.STRESS),
        "poisson": Number(),
        "density": Number(u.DENSITY),
    },
    required=Shell._fields,
)
