"""The `shell` key, for a circular cylinder."""

from beamtab.inputs import quantities as q
from beamtab.inputs.case.fields import Number, Section
from beamtab.inputs.case.profiles import ProfileField
from beamtab.model.shell import Shell

SHELL = Section(
    {
        "radius": Number(q.LENGTH),
        "thickness": ProfileField(q.LENGTH),
        "E": Number(q.STRESS),
        "poisson": Number(),
        "density": Number(q.DENSITY),
    },
    required=Shell._fields,
)
