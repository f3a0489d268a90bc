# A small, made-up turbine, with only those keys of windIO 2 that beamtab reads.
windIO_version: '2.0'
name: A made-up turbine
components:
  blade:
    reference_axis:
      x: {grid: [0, 0.25, 0.5, 0.75, 1], values: [0, -0.06, -0.25, -0.56, -1]}
      y: {grid: [0, 1], values: [0, 0]}
      z: {grid: [0, 1], values: [0, 30]}
    outer_shape:
      twist: {grid: [0, 0.25, 1], values: [13, 10, 0]}
    structure:
      elastic_properties:
        stiffness_matrix:
          grid: [0, 0.25, 0.6, 1]
          K11: [6.0e+8, 1.0e+8, 4.0e+7, 5.0e+6]
          K22: [6.0e+8, 2.0e+8, 1.0e+8, 2.0e+7]
          K33: [6.0e+9, 2.5e+9, 1.2e+9, 1.0e+8]
          K44: [2.0e+9, 7.0e+8, 1.5e+8, 3.0e+6]
          K55: [2.0e+9, 2.5e+8, 2.5e+7, 2.0e+5]
          K66: [6.0e+8, 4.0e+7, 6.0e+6, 1.0e+5]
        inertia_matrix:
          grid: [0, 0.25, 0.6, 1]
          mass: [500, 190, 100, 12]
          i_edge: [160, 50, 12, 0.4]
          i_flap: [160, 14, 1.5, 0.02]
  hub: {diameter: 2.5, cone_angle: 2}
  tower:
    reference_axis:
      x: {grid: [0, 1], values: [0, 0]}
      y: {grid: [0, 1], values: [0, 0]}
      z: {grid: [0, 1], values: [0, 60]}
    outer_shape:
      outer_diameter: {grid: [0, 1], values: [4.2, 2.5]}
    structure:
      outfitting_factor: 1.07
      layers:
        - {name: wall, material: steel, thickness: {grid: [0, 1], values: [0.026, 0.014]}}
materials:
  - {name: steel, E: 2.1e+11, nu: 0.3, rho: 7850}
