# The tower of `tower`, with a mass of 2 % of its first mode's on a spring and a damper.
# By Den Hartog's rule, that is tuned to 1/1.02 of the mode's frequency, with a ratio of 0.084.
title: Tower with a tuned damper
units: si
length: 80
beam:
  section: {shape: tube, diameter: [6, 3.9], wall: [0.035, 0.025]}
  material: {E: 210e9, density: 7850}
attachments:
  - {x: 80, mass: 350e3, rotary_inertia: 2.4e7, overhang: 2}
  - {x: 80, mass: 8800, mount: 44600, mount_damper: 3330}
self_weight: standing
loads:
  - {x: 80, force: 10 kN}
damping: {ratio: 0.005}
