title: A twisted, coned blade, spinning
units: si
motion: spatial
length: 12
beam:
  mass: [90, 62, 41, 25, 9]
  EI: {value: [36, 14, 4.6, 1.1, 0.08], unit: MN m2}
  EI_edge: {value: [44, 33, 15, 5.2, 0.6], unit: MN m2}
  GJ: {value: [11, 3.8, 1.2, 0.3, 0.04], unit: MN m2}
  EA: {value: [1400, 950, 560, 290, 90], unit: MN}
  rotary_inertia: [2.3, 0.9, 0.34, 0.09, 0.01]
  rotary_inertia_edge: [2.8, 4.1, 2.2, 0.9, 0.12]
  cg_offset: [0, 0.06, 0.05, 0.04, 0.02]
  pretwist: {value: [16, 10, 5, 2, 0], unit: deg}
rotation: {speed: 55 rpm, hub_radius: 0.6, precone: 3 deg}
modes: 6
