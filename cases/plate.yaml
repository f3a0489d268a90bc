# Try: beamtab solve plate --output plate.png
title: Stiffened panel with a cut-out
units: si
plate:
  size: [1.2, 0.8]
  cells: [60, 40]
  thickness: 0.004
  E: 70e9
  poisson: 0.33
  density: 2700
  edges: {left: clamped, right: pinned, bottom: pinned, top: free}
  stiffeners:
    - {x: 0.4, EI: 1500, mass: 0.5}
  cutouts:
    - {x: [0.7, 0.9], y: [0.3, 0.5]}
attachments:
  - {x: 0.2, y: 0.6, mass: 0.4}
modes: 6
