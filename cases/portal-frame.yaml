# A steel frame on pinned feet, with 20 t of roof at each corner. Weight lowers its sway frequency.
title: Portal frame under its weight
units: si
axis:
  points: [[0, 0], [0, 4], [6, 4], [6, 0]]
beam:
  section: {shape: tube, diameter: 0.22, wall: 0.01}
  material: {E: 210 GPa, density: 7850}
ends: {root: pinned, tip: pinned}
attachments:
  - {x: 4, mass: 20 t}
  - {x: 10, mass: 20 t}
self_weight: across
