# An offshore tower on a pile in soft soil. The pile is three springs at the mud line.
title: Tower on a flexible base, in 25 m of water
units: si
length: 105
beam:
  section: {shape: tube, diameter: {x: [0, 35, 105], value: [6.5, 6.5, 4]}, wall: [0.06, 0.03]}
  material: {E: 210e9, density: 7850}
  extra_mass: 250  # ladders, cables and paint
  added_mass: 2 * 1025 * pi * 6.5^2 / 4 * step(25 - x)  # the water outside and inside
ends: {root: free, tip: free}
attachments:
  - {x: 0, spring: 2.57e9, rotational_spring: 2.63e11, coupling_spring: -2.25e10}
  - {x: 105, mass: 350e3, rotary_inertia: 2.4e7}
self_weight: standing
