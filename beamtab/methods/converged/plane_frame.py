"""The properties of a curved beam that bends in its plane, under its own weight."""

import numpy as np

from beamtab.methods.converged.parts import Body, Section
from beamtab.methods.converged.planar import Planar, pull_of
from beamtab.model.arrays import Floats
from beamtab.model.attachment import Attachment
from beamtab.model.motions import ROTATION


class PlaneFrame(Planar):
    def section(self, s: Floats) -> Section:
        mass = self.case.beam.own_mass
        pulls = np.outer(self.case.gravity_vector, mass(s) if mass else 0 * s)
        return super().section(s)._replace(pulls=pulls)

    def body(self, item: Attachment) -> Body:
        case, body = self.case, super().body(item)
        assert case.axis
        # An overhang lies along the axis, and no longer along x.
        along = self.pull(item) @ case.axis.frames(np.array([item.x / case.length]))[0, :, 0]
        body.part.stiffness[ROTATION, ROTATION] += (along - pull_of(case, item)) * item.lever
        return body

    def pull(self, item: Attachment) -> Floats:
        return item.mass * self.case.gravity_vector
