# Which worksheet column each printed column and footnote is. ../README.md explains the keys.

- table: 1
  part: 1a
  case: example-1
  method: summation
  columns:
    2: beam.I
    3: beam.mass
    4: 1.0.y
    5: 1.1.load
    6: 1.1.Pc
    7: 1.1.S
    8: 1.1.M
    9: 1.1.curvature
    10: 1.1.slope
    11: 1.1.Y
    12: 1.1.y

- table: 1
  part: 1b
  case: example-1
  columns:
    2: 1.0.y
    3: 1.1.load
    4: 1.1.P
    5: 1.1.Pc
    6: 1.1.S
    7: 1.1.M
    8: 1.1.curvature
    9: 1.1.angle
    10: 1.1.slope
    11: 1.1.Y
    12: 1.1.y

- table: 2
  case: example-2
  columns:
    2: beam.J
    3: beam.polar_inertia
    4: 1.0.y
    5: 1.1.load
    6: 1.1.T
    7: 1.1.rate
    8: 1.1.Y
    9: 1.1.y

- table: 3
  case: table-3.yaml
  columns:
    2: beam.mass
    3: rigid.Y0_norm_area
    4: 1.0.Y
    5: 1.0.Y0_product
    6: 1.0.Y0_area
    7: 1.0.Y_free
    8: 1.0.y
    Y0(0): 1.0.Y0

- table: 4
  case: table-4.yaml
  columns:
    2: beam.mass
    3: beam.x
    4: rigid.K_norm_product
    5: rigid.K_norm_area
    6: 1.0.Y
    7: 1.0.K_product
    8: 1.0.K_area
    9: 1.0.K_part
    10: 1.0.Y_free
    11: 1.0.y
    K(0): 1.0.K * 0.01

- table: 5
  case: table-5.yaml
  # The stiffness is not given, so the paper's first mode cannot be worked from the inputs.
  step_by_step_only: [4, 5, 7, 8, 9, 10, 11, a1(0)]
  taken_as: {1.y: 1.0.Y}
  columns:
    2: beam.mass
    3: 1.0.Y
    4: 1.a1_norm_product
    5: 1.a1_norm_area
    6: 2.0.Y
    7: 2.0.a1_product
    8: 2.0.a1_area
    9: 2.0.a1_part
    10: 2.0.Y_swept
    11: 2.0.y
    a1(0): 2.0.a1

- table: 6
  case: example-1
  # The paper reads its ω² off column 12 by eye, after two iterations; no rule gives it.
  end_to_end_only: [omega2]
  columns:
    2: 1.1.y
    3: 1.2.load
    4: 1.2.P
    5: 1.2.Pc
    6: 1.2.S
    7: 1.2.M
    8: 1.2.curvature
    9: 1.2.angle
    10: 1.2.slope
    11: 1.2.Y
    12: 1.2.ratio
    13: 1.2.y
    omega2: 1.omega2

- table: 7
  case: example-2
  columns:
    2: 1.1.y
    3: 1.2.load
    4: 1.2.T
    5: 1.2.rate
    6: 1.2.Y
    7: 1.2.y
    8: 1.3.Y
    9: 1.3.y
    10: 1.4.Y
    11: 1.4.y
    12: 1.5.Y
    13: 1.5.ratio
    14: 1.5.y
    omega2: 1.omega2

- table: 8
  case: example-3
  # An iteration multiplies the rounding left in mode 1 by 39, until the next sweep removes it.
  step_by_step_only: [8, 15, 17, 18, 19, 20, 28, 29, 30, 31, a1(0), a1(1), a1(2)]
  taken_as: {2.y: 2.3.y}
  columns:
    2: 1.y
    3: 1.a1_norm_product
    4: 1.a1_norm_area
    5: 2.0.Y
    6: 2.0.a1_product
    7: 2.0.a1_area
    8: 2.0.a1_part
    9: 2.0.Y_swept
    10: 2.0.y
    11: 2.1.P
    12: 2.1.S
    13: 2.1.M
    14: 2.1.angle
    15: 2.1.slope
    17: 2.1.Y
    18: 2.1.a1_product
    19: 2.1.a1_area
    20: 2.1.a1_part
    21: 2.1.Y_swept
    22: 2.1.y
    23: 2.2.P
    24: 2.2.S
    25: 2.2.M
    26: 2.2.angle
    27: 2.2.slope
    28: 2.2.Y
    29: 2.2.a1_product
    30: 2.2.a1_area
    31: 2.2.a1_part
    33: 2.2.Y_swept
    34: 2.2.ratio
    35: 2.2.y
    36: 2.3.Y_swept
    37: 2.3.ratio
    38: 2.3.y
    39: 2.a2_norm_product
    40: 2.a2_norm_area
    41: 2.check_product
    42: 2.check_area
    a1(0): 2.0.a1
    a1(1): 2.1.a1
    a1(2): 2.2.a1
    omega2: 2.omega2

- table: 9
  case: example-4
  # An iteration multiplies what is left of mode 1 by 308, and a slip in column 3 leaves much.
  # Columns 43 and 47 divide by deflections near a node.
  step_by_step_only: [4, 7, 8, 9, 13, 14, 15, 16, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28,
    29, 30, 31, 32, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 45, 47,
    a1(0) numerator, a1(0), a2(0) numerator, a1(1), a2(1), a1(2), a2(2)]
  columns:
    2: 3.0.Y
    3: 3.0.a1_product
    4: 3.0.a1_area
    5: 3.0.a2_product
    6: 3.0.a2_area
    7: 3.0.a1_part
    8: 3.0.a2_part
    9: 3.0.swept_sum
    10: 3.0.Y_swept
    11: 3.0.y
    12: 3.1.P
    13: 3.1.S
    14: 3.1.M
    15: 3.1.angle
    16: 3.1.slope
    18: 3.1.Y
    19: 3.1.a1_product
    20: 3.1.a1_area
    21: 3.1.a2_product
    22: 3.1.a2_area
    23: 3.1.a1_part
    24: 3.1.a2_part
    25: 3.1.swept_sum
    26: 3.1.Y_swept
    27: 3.1.y
    28: 3.2.P
    29: 3.2.S
    30: 3.2.M
    31: 3.2.angle
    32: 3.2.slope
    34: 3.2.Y
    35: 3.2.a1_product
    36: 3.2.a1_area
    37: 3.2.a2_product
    38: 3.2.a2_area
    39: 3.2.a1_part
    40: 3.2.a2_part
    41: 3.2.swept_sum
    42: 3.2.Y_swept
    43: 3.2.ratio
    44: 3.2.y
    45: 3.3.Y
    46: 3.3.Y_swept
    47: 3.3.ratio
    48: 3.3.y
    a1(0): 3.0.a1
    a2(0): 3.0.a2
    a1(1): 3.1.a1
    a2(1): 3.1.a2
    a1(2): 3.2.a1
    a2(2): 3.2.a2
    a1(0) numerator: 3.0.a1_area_total
    a2(0) numerator: 3.0.a2_area_total
    omega2: 3.omega2

- table: 10
  case: example-5
  # This ratio divides by a rounded deflection near a node.
  step_by_step_only: [20]
  columns:
    2: beam.I
    3: beam.mass
    4: rigid.Y0_norm_area
    5: 1.0.Y
    6: 1.0.Y0_area
    7: 1.0.Y_free
    8: 1.0.y
    9: 1.1.P
    10: 1.1.Pc
    11: 1.1.S
    12: 1.1.M
    13: 1.1.angle
    14: 1.1.slope
    15: 1.1.Y
    16: 1.1.Y0_product
    17: 1.1.Y0_area
    19: 1.1.Y_free
    20: 1.1.ratio
    21: 1.1.y
    22: 1.2.P
    23: 1.2.Pc
    24: 1.2.S
    25: 1.2.M
    26: 1.2.angle
    27: 1.2.slope
    28: 1.2.Y
    29: 1.2.Y0_product
    30: 1.2.Y0_area
    31: 1.2.Y_free
    32: 1.2.ratio
    33: 1.2.y
    Y0(0) numerator: 1.0.Y0_sum
    Y0(0) denominator: rigid.Y0_norm_sum
    Y0(0): 1.0.Y0
    Y0(1) numerator: 1.1.Y0_sum
    Y0(1) denominator: rigid.Y0_norm_sum
    Y0(1): 1.1.Y0
    Y0(2) numerator: 1.2.Y0_sum
    Y0(2) denominator: rigid.Y0_norm_sum
    Y0(2): 1.2.Y0
    omega2: 1.omega2

- table: 11
  case: example-6
  # This ratio divides by a rounded deflection near a node.
  step_by_step_only: [19]
  columns:
    2: beam.I
    3: beam.mass
    4: rigid.Y0_norm_area
    5: 1.0.Y
    6: 1.0.Y0_area
    7: 1.0.Y_free
    8: 1.0.y
    9: 1.1.P
    10: 1.1.Pc
    11: 1.1.S
    12: 1.1.M
    13: 1.1.angle
    14: 1.1.slope
    15: 1.1.Y
    17: 1.1.Y0_area
    18: 1.1.Y_free
    19: 1.1.ratio
    20: 1.1.y
    Y0(0) numerator: 1.0.Y0_sum
    Y0(0) denominator: 1.0.Y0_mass
    Y0(0): 1.0.Y0
    Y0(1) numerator: 1.1.Y0_sum
    Y0(1) denominator: 1.1.Y0_mass
    Y0(1): 1.1.Y0
    p2: beam.p2
    omega2 assumed: 1.0.assumed
    omega2: 1.omega2
    spring force: 1.mount_force * -1

- table: 12
  case: example-7
  # K(2) is a small difference, which the rounding of K(1) shifts. Column 38 divides near a node.
  step_by_step_only: [35, 36, 38, K(2) numerator, K(2)]
  columns:
    2: beam.I
    3: beam.mass
    4: beam.x
    5: rigid.K_norm_product
    6: rigid.K_norm_area
    7: 1.0.Y
    8: 1.0.K_product
    9: 1.0.K_area
    10: 1.0.K_part
    11: 1.0.Y_free
    12: 1.0.y
    13: 1.1.P
    14: 1.1.Pc
    15: 1.1.S
    16: 1.1.M
    17: 1.1.angle
    19: 1.1.slope
    20: 1.1.Y
    21: 1.1.K_product
    22: 1.1.K_area
    23: 1.1.K_part
    24: 1.1.Y_free
    25: 1.1.y
    26: 1.2.P
    27: 1.2.Pc
    28: 1.2.S
    29: 1.2.M
    30: 1.2.angle
    31: 1.2.slope
    32: 1.2.Y
    34: 1.2.K_product
    35: 1.2.K_area
    36: 1.2.K_part
    37: 1.2.Y_free
    38: 1.2.ratio
    39: 1.2.y
    K(0) numerator: 1.0.K_sum * 100
    K(0) denominator: rigid.K_norm_sum * 10000
    K(0): 1.0.K * 0.01
    K(1) numerator: 1.1.K_sum * 100
    K(1) denominator: rigid.K_norm_sum * 10000
    K(1): 1.1.K * 0.01
    K(2) numerator: 1.2.K_sum * 100
    K(2) denominator: rigid.K_norm_sum * 10000
    K(2): 1.2.K * 0.01
    omega2: 1.omega2

- table: 13
  case: example-8
  # These ratios divide by the root's deflection, which is rounded to two figures.
  step_by_step_only: [17, 28]
  columns:
    2: beam.I
    3: beam.mass
    4: rigid.Y0_norm_area
    5: 1.0.Y
    6: 1.0.Y0_area
    7: 1.0.Y_free
    8: 1.0.y
    9: 1.1.P
    10: 1.1.S
    11: 1.1.M
    12: 1.1.angle
    13: 1.1.slope
    14: 1.1.Y
    15: 1.1.Y0_area
    16: 1.1.Y_free
    17: 1.1.ratio
    19: 1.1.y
    20: 1.2.P
    21: 1.2.S
    22: 1.2.M
    23: 1.2.angle
    24: 1.2.slope
    25: 1.2.Y
    26: 1.2.Y0_area
    27: 1.2.Y_free
    28: 1.2.ratio
    29: 1.2.y
    30: 1.3.Y_held
    31: 1.3.ratio
    32: 1.3.y
    Y0(0) numerator: 1.0.Y0_sum
    Y0(0) denominator: 1.0.Y0_mass
    Y0(0): 1.0.Y0
    Y0(2) numerator: 1.2.Y0_sum
    Y0(2) denominator: 1.2.Y0_mass
    Y0(2): 1.2.Y0
    omega2 cantilever: rigid.cantilever
    p2: rigid.bounce
    omega2 assumed(0): 1.0.assumed
    omega2 assumed(2): 1.2.assumed
    omega2: 1.omega2

- table: 14
  case: example-9
  # What is left of mode 1 is all rounding, multiplied by 12.
  step_by_step_only: [21, 22, 36, a1(1), a1(2)]
  columns:
    2: 1.y
    3: 1.a1_norm_product
    4: 1.a1_norm_area
    5: 2.0.Y
    6: 2.0.a1_product
    7: 2.0.a1_area
    8: 2.0.a1_part
    9: 2.0.Y_swept
    10: 2.0.y
    11: 2.1.P
    12: 2.1.S
    13: 2.1.M
    14: 2.1.angle
    15: 2.1.slope
    16: 2.1.Y
    18: 2.1.Y0_area
    19: 2.1.Y_free
    20: 2.1.a1_product
    21: 2.1.a1_area
    22: 2.1.a1_part
    23: 2.1.Y_swept
    24: 2.1.y
    25: 2.2.P
    26: 2.2.S
    27: 2.2.M
    28: 2.2.angle
    29: 2.2.slope
    30: 2.2.Y
    31: 2.2.Y0_area
    32: 2.2.Y_free
    34: 2.2.a1_product
    35: 2.2.a1_area
    36: 2.2.a1_part
    37: 2.2.Y_swept
    38: 2.2.ratio
    39: 2.2.y
    40: 2.3.Y_swept
    41: 2.3.ratio
    42: 2.3.y
    Y0(1) numerator: 2.1.Y0_sum
    Y0(1) denominator: 2.1.Y0_mass
    Y0(1): 2.1.Y0
    Y0(2) numerator: 2.2.Y0_sum
    Y0(2) denominator: 2.2.Y0_mass
    Y0(2): 2.2.Y0
    a1(0) numerator: 2.0.a1_sum
    a1(0) denominator: 1.a1_norm_sum
    a1(0): 2.0.a1
    a1(1) denominator: 1.a1_norm_sum
    a1(1): 2.1.a1
    a1(2) denominator: 1.a1_norm_sum
    a1(2): 2.2.a1
    omega2 estimate(1) denominator: 2.1.apparent_mass * -1
    omega2 estimate(1): 2.1.balance
    omega2 estimate(2): 2.2.balance
    omega2: 2.omega2
