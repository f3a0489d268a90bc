# A steel tube that carries a heavy head, and its own weight.
title: Tower with a top mass
units: si
length: 80
beam:
  section: {shape: tube, diameter: [6, 3.9], wall: [0.035, 0.025]}
  material: {E: 210e9, density: 7850}
attachments:
  # The head's centre is 2 m above the top of the tube.
  - {x: 80, mass: 350e3, rotary_inertia: 2.4e7, overhang: 2}
self_weight: standing
