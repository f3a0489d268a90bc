# Goland's cantilever wing, whose centre of gravity lies aft of its elastic axis.
title: Goland wing, coupled bending and torsion
units: si
motion: coupled
length: 6.096
beam:
  EI: 9.77e6
  GJ: 0.987e6
  mass: 35.71
  polar_inertia: 8.64  # about the elastic axis
  cg_offset: 0.18288
modes: 4
