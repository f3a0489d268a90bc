"""The six motions of a section, in the order in which the solver keeps them.

A planar case has the first two or three. A slope is that of its own deflection, so the flap slope
is minus the rotation about edge. Strains and loads are numbered as the motions that they go with.
"""

import numpy as np

DEFLECTION, ROTATION, TWIST, EDGE, EDGE_ROTATION, AXIAL = EVERY_MOTION = tuple(range(6))
#: By the names that restraints use.
MOTION_INDEX = {
    "deflection": DEFLECTION,
    "slope": ROTATION,
    "twist": TWIST,
    "edge": EDGE,
    "edge_slope": EDGE_ROTATION,
    "axial": AXIAL,
}
#: In the order of the axes x, edge and flap.
TRANSLATIONS = (AXIAL, EDGE, DEFLECTION)
ROTATIONS = (TWIST, ROTATION, EDGE_ROTATION)
#: The rotation that tilts the axis along each deflection.
SLOPE_OF = {DEFLECTION: ROTATION, EDGE: EDGE_ROTATION}
#: The motion that a load's `direction` names.
DIRECTIONS = {"flap": DEFLECTION, "edge": EDGE, "axial": AXIAL}
#: Modes are labelled by these.
FAMILIES = {
    "flap": (DEFLECTION, ROTATION),
    "edge": (EDGE, EDGE_ROTATION),
    "torsion": (TWIST,),
    "axial": (AXIAL,),
}

#: Takes the six motions to a user's order: along x, edge and flap, then about them.
TO_AXES = np.zeros((6, 6))
TO_AXES[range(6), [*TRANSLATIONS, *ROTATIONS]] = [1, 1, 1, 1, -1, 1]
