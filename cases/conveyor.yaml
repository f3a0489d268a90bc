# A step, a support and a drive unit, none of them at a round fraction of the span.
title: Conveyor gantry with an overhang
units: si
length: 17
beam:
  EI: {x: [0, 11.2, 11.2, 17], value: [4.2e8, 4.2e8, 2.1e8, 2.1e8]}
  mass: 310
ends: {root: pinned, tip: free}
attachments:
  - {x: 12.6, support: pinned}
  - {x: 17, mass: 1400}
modes: 2
