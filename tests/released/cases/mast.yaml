units: mm-t-s
length: 20 m
beam:
  section: {shape: tube, diameter: [600, 390], wall: 8 mm, include: [shear, rotary_inertia]}
  material: {E: 210 GPa, poisson: 0.3, density: 7850 kg/m^3}
self_weight: standing
attachments:
  - {x: L, mass: 300 kg, rotary_inertia: 40 kg m^2, overhang: 200}
  - {x: 15 m, mass: 50 kg, mount: 4 N/mm}
  - {x: 8 m, spring: 100 N/mm, rotational_spring: 1e6}
intervals: 4
