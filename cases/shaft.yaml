title: A stepped shaft with three discs, on damped bearings
units: si
length: 1.4
rotation: {speed: 5000 rpm, about: axis}
ends: {root: free, tip: free}
beam:
  section:
    shape: circle
    diameter:
      x: [0, 0.2, 0.2, 0.5, 0.5, 0.9, 0.9, 1.2, 1.2, 1.4]
      value: [0.04, 0.04, 0.06, 0.06, 0.08, 0.08, 0.06, 0.06, 0.04, 0.04]
    include: [shear, rotary_inertia]
  material: {E: 211e9, G: 81.2e9, density: 7810}
attachments:
  - {x: 0, spring: 1.2e7, spring_edge: 2e7, damper: 3000}
  - {x: 0.5, mass: 30, rotary_inertia: 0.17, polar_inertia: 0.32}
  - {x: 0.9, mass: 50, rotary_inertia: 0.42, polar_inertia: 0.80}
  - {x: 1.2, spring: 2e7, spring_edge: 3e7, damper: 3000}
  - {x: 1.4, mass: 10, rotary_inertia: 0.03, polar_inertia: 0.055}
modes: 6
loads:
  - {x: 0.9, unbalance: 500 g mm}
