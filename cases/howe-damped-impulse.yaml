# Howe and Howe, section 8.4, in his dimensionless units, where `viscous` is c_v.
# Try: beamtab transient howe-damped-impulse --until 4 --output impulse.png
title: Damped cantilever under a uniform impulse
length: 1
intervals: 8
method: differences
beam: {EI: 1, mass: 1}
damping: {viscous: 2}
loads:
  - {distributed: 1, history: impulse}
