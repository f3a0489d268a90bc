plate:
  size: [2, 1]
  cells: [8, 4]
  thickness: 0.01 * (1 - x/(4*a))
  E: 7e10
  poisson: 0.3
  density: 2700
  edges: {left: clamped, right: free, bottom: pinned, top: free}
  stiffeners:
    - {y: 1, EI: 5000, GJ: 100, mass: 1}
attachments:
  - {x: 2, y: 1, mass: 1}
modes: 1
