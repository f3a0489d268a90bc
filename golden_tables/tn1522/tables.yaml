# The paper's tables: the worksheet column behind each printed one, its heading and its common
# factor. ../README.md explains the keys.

- table: 1
  part: 1a
  title: Illustrative examples of iteration process for a beam in bending vibration
  subtitle: Summation method
  case: example-1
  method: summation
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    E: beam.E | psi
    m₃: beam.point_mass | lb·s²/in
  taken_as: {1.0.y: 1.0.Y}
  columns:
    2: beam.I | I
    3: beam.mass | m
    4: 1.0.Y | Y₁⁽⁰⁾
    5: 1.1.load | mY₁⁽⁰⁾
    6: 1.1.Pc | m₃δ₃ | λ
    7: 1.1.S | S | λ
    8: 1.1.M | M | λ²
    9: 1.1.curvature | M/I | λ²
    10: 1.1.slope | Slope | λ³/E
    11: 1.1.Y | Y₁⁽¹⁾ | λ⁴/E
    12: 1.1.y | Y₁⁽¹⁾
  notes:
    - letter: a
      at: 6 @ 3
      says: >-
        The concentrated mass's inertia force, in units of λ:
    - letter: b
      at: 7 @ 9.5
      says: >-
        The first shear takes half an interval of load (eq. 2):
    - letter: c
      at: 10 @ 0.5
      says: >-
        The first slope takes half an interval of M/I (eq. 2):

- table: 1
  part: 1b
  subtitle: Equivalent-load method
  case: example-1
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    E: beam.E | psi
    m₃: beam.point_mass | lb·s²/in
  taken_as: {1.0.y: 1.0.Y}
  columns:
    2: 1.0.Y | Y₁⁽⁰⁾
    3: 1.1.load | mY₁⁽⁰⁾
    4: 1.1.P | P_eq | λ/12
    5: 1.1.Pc | P_eq | λ/12
    6: 1.1.S | S | λ/12
    7: 1.1.M | M | λ²/12
    8: 1.1.curvature | M/I | λ²/12
    9: 1.1.angle | (M/I)_eq | λ³/144
    10: 1.1.slope | Slope | λ³/144E
    11: 1.1.Y | Y₁⁽¹⁾ | λ⁴/144E
    12: 1.1.y | Y₁⁽¹⁾
  notes:
    - letter: a
      at: 4 @ 10
      says: >-
        An end takes the one-sided formula (fig. 3a):
    - letter: b
      at: 4 @ 9
      says: >-
        A station within a smooth curve (fig. 3b):
    - letter: c
      at: 5 @ 3
      says: >-
        The concentrated mass's inertia force, in units of λ/12:
    - letter: d
      at: 9 @ 3
      says: >-
        M/I has a kink under the mass, so each side is taken by itself (fig. 3c):

- table: 2
  title: Illustrative example of iteration process for a cantilever in torsional vibration
  case: example-2
  method: summation
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    G: beam.G | psi
  taken_as: {1.0.y: 1.0.Y}
  columns:
    2: beam.J | J
    3: beam.polar_inertia | I_p
    4: 1.0.Y | φ₁⁽⁰⁾
    5: 1.1.load | I_p φ₁⁽⁰⁾
    6: 1.1.T | T | λ
    7: 1.1.rate | T/J | λ
    8: 1.1.Y | φ₁⁽¹⁾ | λ²/G
    9: 1.1.y | φ₁⁽¹⁾
  notes:
    - letter: a
      at: 6 @ 9.5
      says: >-
        The first torque takes half an interval of load (eq. 2):

- table: 3
  title: >-
    Satisfaction of boundary condition for the first symmetrical mode of a free-free beam by a
    short-cut calculation
  case: table-3.yaml
  method: equivalent-load
  columns:
    2: beam.mass | m
    3: rigid.Y0_norm_area | Σ | 125λ/144
    4: 1.0.Y | Y₁′⁽⁰⁾
    5: 1.0.Y0_product | mY₁′⁽⁰⁾
    6: 1.0.Y0_area | Σ | 125λ/144
    7: 1.0.Y_free | Y₁⁽⁰⁾
    8: 1.0.y | Y₁⁽⁰⁾
    Y0(0): 1.0.Y0 | Y₀⁽⁰⁾
  notes:
    - letter: a
      at: 7
      says: >-
        Y₁⁽⁰⁾ = Y₁′⁽⁰⁾ − Y₀⁽⁰⁾, which balances the inertia forces. Y₀⁽⁰⁾ is column 6's total over
        column 3's:
      show: [Y0(0)]

- table: 4
  title: >-
    Satisfaction of boundary conditions for the first antisymmetrical mode of a free-free beam by a
    short-cut calculation
  case: table-4.yaml
  method: equivalent-load
  constants:
    L: beam.L | in
  columns:
    2: beam.mass | m
    3: beam.x | x | L
    4: rigid.K_norm_product | mx² | L²
    5: rigid.K_norm_area | Σ | 125λL²/144
    6: 1.0.Y | Y₁′⁽⁰⁾
    7: 1.0.K_product | mxY₁′⁽⁰⁾ | L
    8: 1.0.K_area | Σ | 125λL/144
    9: 1.0.K_part | K⁽⁰⁾x
    10: 1.0.Y_free | Y₁⁽⁰⁾
    11: 1.0.y | Y₁⁽⁰⁾
    K(0): 1.0.K * 1/L | K⁽⁰⁾
  notes:
    - letter: a
      at: 10
      says: >-
        Y₁⁽⁰⁾ = Y₁′⁽⁰⁾ − K⁽⁰⁾x, which balances the inertia moments. K⁽⁰⁾ is column 8's total over L
        times column 5's:
      show: [K(0)]

- table: 5
  title: >-
    Removal of the fundamental-mode component in an assumed second mode for a cantilever in bending
    vibration
  case: table-5.yaml
  method: equivalent-load
  taken_as: {1.y: 1.0.Y}
  columns:
    2: beam.mass | m
    3: 1.0.Y | y₁
    4: 1.a1_norm_product | my₁²
    5: 1.a1_norm_area | Σ | 125λ/144
    6: 2.0.Y | Y₂⁽⁰⁾
    7: 2.0.a1_product | my₁Y₂⁽⁰⁾
    8: 2.0.a1_area | Σ | 125λ/144
    9: 2.0.a1_part | a₁⁽⁰⁾y₁
    10: 2.0.Y_swept | y₂⁽⁰⁾
    11: 2.0.y | y₂⁽⁰⁾
    a1(0): 2.0.a1 | a₁⁽⁰⁾
  notes:
    - letter: a
      at: 10
      says: >-
        y₂⁽⁰⁾ = Y₂⁽⁰⁾ − a₁⁽⁰⁾y₁, which holds none of mode 1. a₁⁽⁰⁾ is column 8's total over column
        5's:
      show: [a1(0)]
    - says: The paper gives this beam's y₁ and not its stiffness, so column 3 is an input.

- table: 6
  title: Nonuniform cantilever, first bending mode
  case: example-1
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    E: beam.E | psi
    m₃: beam.point_mass | lb·s²/in
  # The paper reads its ω² off column 12 by eye, after two iterations; no rule gives it.
  end_to_end_only: [omega2]
  columns:
    2: 1.1.y | Y₁⁽¹⁾
    3: 1.2.load | mY₁⁽¹⁾
    4: 1.2.P | P_eq | λ/12
    5: 1.2.Pc | P_eq | λ/12
    6: 1.2.S | S | λ/12
    7: 1.2.M | M | λ²/12
    8: 1.2.curvature | M/I | λ²/12
    9: 1.2.angle | (M/I)_eq | λ³/144
    10: 1.2.slope | Slope | λ³/144E
    11: 1.2.Y | Y₁⁽²⁾ | λ⁴/144E
    12: 1.2.ratio | Y₁⁽¹⁾/Y₁⁽²⁾
    13: 1.2.y | Y₁⁽²⁾
    omega2: 1.omega2 | ω₁²
  notes:
    - says: Column 2 is the last column of table 1, by equivalent loads.
    - says: >-
        Column 12 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [12 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]

- table: 7
  title: Nonuniform cantilever, first torsional mode
  case: example-2
  method: summation
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    G: beam.G | psi
  columns:
    2: 1.1.y | φ₁⁽¹⁾
    3: 1.2.load | I_p φ₁⁽¹⁾
    4: 1.2.T | T | λ
    5: 1.2.rate | T/J | λ
    6: 1.2.Y | φ₁⁽²⁾ | λ²/G
    7: 1.2.y | φ₁⁽²⁾
    8: 1.3.Y | φ₁⁽³⁾ | λ²/G
    9: 1.3.y | φ₁⁽³⁾
    10: 1.4.Y | φ₁⁽⁴⁾ | λ²/G
    11: 1.4.y | φ₁⁽⁴⁾
    12: 1.5.Y | φ₁⁽⁵⁾ | λ²/G
    13: 1.5.ratio | φ₁⁽⁴⁾/φ₁⁽⁵⁾
    14: 1.5.y | φ₁⁽⁵⁾
    omega2: 1.omega2 | ω₁²
  notes:
    - says: Column 2 is the last column of table 2. Iterations 3 to 5 show only their results.
    - says: >-
        Column 13 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [13 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]

- table: 8
  title: Second bending mode of a uniform cantilever
  case: example-3
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    m: beam.mass | lb·s²/in²
    I: beam.I | in⁴
    E: beam.E | psi
  taken_as: {2.y: 2.3.y}
  step_by_step_only: [8, 15, 17, 18, 19, 20, 28, 29, 30, 31, a1(0), a1(1), a1(2)]
  because: >-
    An iteration multiplies the rounding left of mode 1 by 39, until the next sweep removes it.
  columns:
    2: 1.y | y₁
    3: 1.a1_norm_product | y₁² | m
    4: 1.a1_norm_area | Σ | 125λm/144
    5: 2.0.Y | Y₂⁽⁰⁾
    6: 2.0.a1_product | y₁Y₂⁽⁰⁾ | m
    7: 2.0.a1_area | Σ | 125λm/144
    8: 2.0.a1_part | a₁⁽⁰⁾y₁
    9: 2.0.Y_swept | y₂⁽⁰⁾
    10: 2.0.y | y₂⁽⁰⁾
    11: 2.1.P | P_eq | mλ/12
    12: 2.1.S | S | mλ/12
    13: 2.1.M | M | mλ²/12
    14: 2.1.angle | M_eq | mλ³/144EI
    15: 2.1.slope | Slope | mλ³/144EI
    17: 2.1.Y | Y₂⁽¹⁾ | mλ⁴/144EI
    18: 2.1.a1_product | y₁Y₂⁽¹⁾ | m²λ⁴/144EI
    19: 2.1.a1_area | Σ | 125m²λ⁵/144²EI
    20: 2.1.a1_part | a₁⁽¹⁾y₁ | mλ⁴/144EI
    21: 2.1.Y_swept | y₂⁽¹⁾ | mλ⁴/144EI
    22: 2.1.y | y₂⁽¹⁾
    23: 2.2.P | P_eq | mλ/12
    24: 2.2.S | S | mλ/12
    25: 2.2.M | M | mλ²/12
    26: 2.2.angle | M_eq | mλ³/144EI
    27: 2.2.slope | Slope | mλ³/144EI
    28: 2.2.Y | Y₂⁽²⁾ | mλ⁴/144EI
    29: 2.2.a1_product | y₁Y₂⁽²⁾ | m²λ⁴/144EI
    30: 2.2.a1_area | Σ | 125m²λ⁵/144²EI
    31: 2.2.a1_part | a₁⁽²⁾y₁ | mλ⁴/144EI
    33: 2.2.Y_swept | y₂⁽²⁾ | mλ⁴/144EI
    34: 2.2.ratio | y₂⁽¹⁾/y₂⁽²⁾
    35: 2.2.y | y₂⁽²⁾
    36: 2.3.Y_swept | y₂⁽³⁾ | mλ⁴/144EI
    37: 2.3.ratio | y₂⁽²⁾/y₂⁽³⁾
    38: 2.3.y | y₂⁽³⁾
    39: 2.a2_norm_product | y₂² | m
    40: 2.a2_norm_area | Σ | 125λm/144
    41: 2.check_product | y₁y₂ | m
    42: 2.check_area | Σ | 125λm/144
    a1(0): 2.0.a1 | a₁⁽⁰⁾
    a1(1): 2.1.a1 | a₁⁽¹⁾ | mλ⁴/144EI
    a1(2): 2.2.a1 | a₁⁽²⁾ | mλ⁴/144EI
    omega2: 2.omega2 | ω₂²
  notes:
    - letter: a
      at: 9
      says: >-
        y₂⁽⁰⁾ = Y₂⁽⁰⁾ − a₁⁽⁰⁾y₁, which holds none of mode 1. Each a₁ is its Σ column's total over
        column 4's:
      show: [a1(0), a1(1), a1(2)]
    - letter: b
      at: 37
      says: >-
        Column 37 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [37 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]
    - says: >-
        Column 2 is mode 1, iterated until it stops changing. Iteration 3 shows only its result.
        Columns 39 to 42 take y₂ from column 38; the last total is zero because the modes are
        orthogonal.

- table: 9
  title: Third bending mode of a uniform cantilever
  case: example-4
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    m: beam.mass | lb·s²/in²
    I: beam.I | in⁴
    E: beam.E | psi
  step_by_step_only: [4, 7, 8, 9, 13, 14, 15, 16, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29,
    30, 31, 32, 34, 35, 36, 37, 38, 39, 40, 41, 42, 43, 45, 47, a1(0) numerator, a1(0),
    a2(0) numerator, a1(1), a2(1), a1(2), a2(2)]
  because: >-
    An iteration multiplies what is left of mode 1 by 308, and the paper's rounding and its slip in
    column 3 leave much. Columns 43 and 47 divide by deflections near a node.
  columns:
    2: 3.0.Y | Y₃⁽⁰⁾
    3: 3.0.a1_product | y₁Y₃⁽⁰⁾ | m
    4: 3.0.a1_area | Σ | 125λm/144
    5: 3.0.a2_product | y₂Y₃⁽⁰⁾ | m
    6: 3.0.a2_area | Σ | 125λm/144
    7: 3.0.a1_part | a₁⁽⁰⁾y₁
    8: 3.0.a2_part | a₂⁽⁰⁾y₂
    9: 3.0.swept_sum | Col. 7 + 8
    10: 3.0.Y_swept | y₃⁽⁰⁾
    11: 3.0.y | y₃⁽⁰⁾
    12: 3.1.P | P_eq | mλ/12
    13: 3.1.S | S | mλ/12
    14: 3.1.M | M | mλ²/12
    15: 3.1.angle | M_eq | mλ³/144EI
    16: 3.1.slope | Slope | mλ³/144EI
    18: 3.1.Y | Y₃⁽¹⁾ | mλ⁴/144EI
    19: 3.1.a1_product | y₁Y₃⁽¹⁾ | m²λ⁴/144EI
    20: 3.1.a1_area | Σ | 125m²λ⁵/144²EI
    21: 3.1.a2_product | y₂Y₃⁽¹⁾ | m²λ⁴/144EI
    22: 3.1.a2_area | Σ | 125m²λ⁵/144²EI
    23: 3.1.a1_part | a₁⁽¹⁾y₁ | mλ⁴/144EI
    24: 3.1.a2_part | a₂⁽¹⁾y₂ | mλ⁴/144EI
    25: 3.1.swept_sum | Col. 23 + 24 | mλ⁴/144EI
    26: 3.1.Y_swept | y₃⁽¹⁾ | mλ⁴/144EI
    27: 3.1.y | y₃⁽¹⁾
    28: 3.2.P | P_eq | mλ/12
    29: 3.2.S | S | mλ/12
    30: 3.2.M | M | mλ²/12
    31: 3.2.angle | M_eq | mλ³/144EI
    32: 3.2.slope | Slope | mλ³/144EI
    34: 3.2.Y | Y₃⁽²⁾ | mλ⁴/144EI
    35: 3.2.a1_product | y₁Y₃⁽²⁾ | m²λ⁴/144EI
    36: 3.2.a1_area | Σ | 125m²λ⁵/144²EI
    37: 3.2.a2_product | y₂Y₃⁽²⁾ | m²λ⁴/144EI
    38: 3.2.a2_area | Σ | 125m²λ⁵/144²EI
    39: 3.2.a1_part | a₁⁽²⁾y₁ | mλ⁴/144EI
    40: 3.2.a2_part | a₂⁽²⁾y₂ | mλ⁴/144EI
    41: 3.2.swept_sum | Col. 39 + 40 | mλ⁴/144EI
    42: 3.2.Y_swept | y₃⁽²⁾ | mλ⁴/144EI
    43: 3.2.ratio | y₃⁽¹⁾/y₃⁽²⁾
    44: 3.2.y | y₃⁽²⁾
    45: 3.3.Y | Y₃⁽³⁾ | mλ⁴/144EI
    46: 3.3.Y_swept | y₃⁽³⁾ | mλ⁴/144EI
    47: 3.3.ratio | y₃⁽²⁾/y₃⁽³⁾
    48: 3.3.y | y₃⁽³⁾
    a1(0) numerator: 3.0.a1_area_total | Σ | 125λm/144
    a2(0) numerator: 3.0.a2_area_total | Σ | 125λm/144
    a1(0): 3.0.a1 | a₁⁽⁰⁾
    a1(1): 3.1.a1 | a₁⁽¹⁾ | mλ⁴/144EI
    a1(2): 3.2.a1 | a₁⁽²⁾ | mλ⁴/144EI
    a2(0): 3.0.a2 | a₂⁽⁰⁾
    a2(1): 3.1.a2 | a₂⁽¹⁾ | mλ⁴/144EI
    a2(2): 3.2.a2 | a₂⁽²⁾ | mλ⁴/144EI
    omega2: 3.omega2 | ω₃²
  notes:
    - letter: a
      at: 10
      says: >-
        y₃⁽⁰⁾ = Y₃⁽⁰⁾ − a₁⁽⁰⁾y₁ − a₂⁽⁰⁾y₂, which holds none of modes 1 and 2. Each a is its Σ
        column's total over that of my₁² or my₂² (table 8, columns 4 and 40):
      show: [a1(0), a2(0), a1(1), a2(1), a1(2), a2(2)]
    - says: >-
        Column 47 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [47 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]
    - says: y₁ and y₂ are iterated until they stop changing. Iteration 3 shows only its results.

- table: 10
  title: First symmetrical bending mode of a free-free beam carrying concentrated masses
  case: example-5
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    I: beam.I | in⁴
    m: beam.mass | lb·s²/in²
    m₃: beam.point_mass | lb·s²/in
    E: beam.E | psi
  step_by_step_only: [20]
  because: Column 20 divides by a rounded deflection near a node.
  columns:
    2: beam.I | I
    3: beam.mass | m
    4: rigid.Y0_norm_area | Σ | 125λ/144
    5: 1.0.Y | Y₁′⁽⁰⁾ | m
    6: 1.0.Y0_area | Σ | 125λm/144
    7: 1.0.Y_free | Y₁⁽⁰⁾
    8: 1.0.y | mY₁⁽⁰⁾
    9: 1.1.P | P_eq | λ/12
    10: 1.1.Pc | P_eq | λ/12
    11: 1.1.S | S | λ/12
    12: 1.1.M | M | λ²/12
    13: 1.1.angle | M_eq | λ³/144EI
    14: 1.1.slope | Slope | λ³/144EI
    15: 1.1.Y | Y₁′⁽¹⁾ | λ⁴/144EI
    16: 1.1.Y0_product | Y₁′⁽¹⁾ | mλ⁴/144EI
    17: 1.1.Y0_area | Σ | 125mλ⁵/144²EI
    19: 1.1.Y_free | Y₁⁽¹⁾ | λ⁴/144EI
    20: 1.1.ratio | Y₁⁽⁰⁾/Y₁⁽¹⁾
    21: 1.1.y | mY₁⁽¹⁾
    22: 1.2.P | P_eq | λ/12
    23: 1.2.Pc | P_eq | λ/12
    24: 1.2.S | S | λ/12
    25: 1.2.M | M | λ²/12
    26: 1.2.angle | M_eq | λ³/144EI
    27: 1.2.slope | Slope | λ³/144EI
    28: 1.2.Y | Y₁′⁽²⁾ | λ⁴/144EI
    29: 1.2.Y0_product | Y₁′⁽²⁾ | mλ⁴/144EI
    30: 1.2.Y0_area | Σ | 125mλ⁵/144²EI
    31: 1.2.Y_free | Y₁⁽²⁾ | λ⁴/144EI
    32: 1.2.ratio | Y₁⁽¹⁾/Y₁⁽²⁾
    33: 1.2.y | Y₁⁽²⁾
    Y0(0) numerator: 1.0.Y0_sum | ΣmY₁′⁽⁰⁾
    Y0(0) denominator: rigid.Y0_norm_sum | Σm
    Y0(0): 1.0.Y0 | Y₀⁽⁰⁾
    Y0(1) numerator: 1.1.Y0_sum | ΣmY₁′⁽¹⁾ | λ⁴/144EI
    Y0(1) denominator: rigid.Y0_norm_sum | Σm
    Y0(1): 1.1.Y0 | Y₀⁽¹⁾ | λ⁴/144EI
    Y0(2) numerator: 1.2.Y0_sum | ΣmY₁′⁽²⁾ | λ⁴/144EI
    Y0(2) denominator: rigid.Y0_norm_sum | Σm
    Y0(2): 1.2.Y0 | Y₀⁽²⁾ | λ⁴/144EI
    omega2: 1.omega2 | ω₁²
  notes:
    - letter: a
      at: 7
      says: >-
        Y₁⁽⁰⁾ = Y₁′⁽⁰⁾ − Y₀⁽⁰⁾, which balances the inertia forces. The sums include m₃:
      show: [Y0(0) numerator, Y0(0) denominator, Y0(0)]
    - letter: b
      at: 10 @ 3
      says: >-
        The concentrated mass's inertia force, in units of λ/12:
    - says: >-
        The same correction after each iteration:
      show: [Y0(1) numerator, Y0(1), Y0(2) numerator, Y0(2)]
    - says: >-
        Column 32 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [32 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]
    - says: As in the paper, m = 1 is left out of most common factors.

- table: 11
  title: First symmetrical bending mode of a free-free beam carrying masses mounted through springs
  case: example-6
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    I: beam.I | in⁴
    m: beam.mass | lb·s²/in²
    m₃: beam.sprung_mass | lb·s²/in
    c: beam.mount | lb/in
    E: beam.E | psi
  taken_as: {1.1.assumed: 1.0.assumed}
  step_by_step_only: [19]
  because: Column 19 divides by a rounded deflection near a node.
  columns:
    2: beam.I | I
    3: beam.mass | m
    4: rigid.Y0_norm_area | Σ | 125λ/144
    5: 1.0.Y | Y₁′⁽⁰⁾ | m
    6: 1.0.Y0_area | Σ | 125λm/144
    7: 1.0.Y_free | Y₁⁽⁰⁾
    8: 1.0.y | mY₁⁽⁰⁾
    9: 1.1.P | P_eq | λ/12
    10: 1.1.Pc | P_eq | λ/12
    11: 1.1.S | S | λ/12
    12: 1.1.M | M | λ²/12
    13: 1.1.angle | M_eq | λ³/144EI
    14: 1.1.slope | Slope | λ³/144EI
    15: 1.1.Y | Y₁′⁽¹⁾ | λ⁴/144EI
    17: 1.1.Y0_area | Σ | 125mλ⁵/144²EI
    18: 1.1.Y_free | Y₁⁽¹⁾ | λ⁴/144EI
    19: 1.1.ratio | Y₁⁽⁰⁾/Y₁⁽¹⁾
    20: 1.1.y | Y₁⁽¹⁾
    Y0(0) numerator: 1.0.Y0_sum | ΣmY₁′⁽⁰⁾
    Y0(0) denominator: 1.0.Y0_mass | Σm
    Y0(0): 1.0.Y0 | Y₀⁽⁰⁾
    Y0(1) numerator: 1.1.Y0_sum | ΣmY₁′⁽¹⁾ | λ⁴/144EI
    Y0(1) denominator: 1.1.Y0_mass | Σm
    Y0(1): 1.1.Y0 | Y₀⁽¹⁾ | λ⁴/144EI
    p2: beam.p2 | p²
    omega2 assumed: 1.0.assumed | assumed ω²
    omega2: 1.omega2 | ω₁²
    spring force: 1.1.mount_force * -1 | Force
    mass: rigid.spread_mass | ∫m dx
  notes:
    - letter: a
      at: 7
      says: >-
        Y₁⁽⁰⁾ = Y₁′⁽⁰⁾ − Y₀⁽⁰⁾, which balances the inertia forces. On its spring, m₃ acts as a mass
        m₃/(1 − ω²/p²), where p² = c/m₃:
      show: [p2, omega2 assumed, mass, Y0(0) numerator, Y0(0) denominator, Y0(0)]
    - says: >-
        The same correction after the iteration:
      show: [Y0(1) numerator, Y0(1) denominator, Y0(1)]
    - says: >-
        Column 19 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [19 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]
    - says: >-
        The spring's largest force, in lb, for a tip deflection of 1 in, from columns 19 and 20:
      show: [spring force]
    - says: As in the paper, m = 1 is left out of most common factors.

- table: 12
  title: First antisymmetrical bending mode of a free-free beam carrying concentrated masses
  case: example-7
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    I: beam.I | in⁴
    m: beam.mass | lb·s²/in²
    m₃: beam.point_mass | lb·s²/in
    E: beam.E | psi
  step_by_step_only: [35, 36, 38, K(2) numerator, K(2)]
  because: >-
    The paper's slip in column 30 shifts K⁽²⁾ by 3 %. Column 38 divides by deflections near a node.
  columns:
    2: beam.I | I
    3: beam.mass | m
    4: beam.x | x | L
    5: rigid.K_norm_product | mx² | L²
    6: rigid.K_norm_area | Σ | 125λL²/144
    7: 1.0.Y | Y₁′⁽⁰⁾
    8: 1.0.K_product | mxY₁′⁽⁰⁾ | L
    9: 1.0.K_area | Σ | 125λL/144
    10: 1.0.K_part | K⁽⁰⁾x
    11: 1.0.Y_free | Y₁⁽⁰⁾
    12: 1.0.y | mY₁⁽⁰⁾
    13: 1.1.P | P_eq | λ/12
    14: 1.1.Pc | P_eq | λ/12
    15: 1.1.S | S | λ/12
    16: 1.1.M | M | λ²/12
    17: 1.1.angle | M_eq | λ³/144EI
    19: 1.1.slope | Slope | λ³/144EI
    20: 1.1.Y | Y₁′⁽¹⁾ | λ⁴/144EI
    21: 1.1.K_product | mxY₁′⁽¹⁾ | Lλ⁴/144EI
    22: 1.1.K_area | Σ | 125Lλ⁵/144²EI
    23: 1.1.K_part | K⁽¹⁾x | λ⁴/144EI
    24: 1.1.Y_free | Y₁⁽¹⁾ | λ⁴/144EI
    25: 1.1.y | mY₁⁽¹⁾
    26: 1.2.P | P_eq | λ/12
    27: 1.2.Pc | P_eq | λ/12
    28: 1.2.S | S | λ/12
    29: 1.2.M | M | λ²/12
    30: 1.2.angle | M_eq | λ³/144EI
    31: 1.2.slope | Slope | λ³/144EI
    32: 1.2.Y | Y₁′⁽²⁾ | λ⁴/144EI
    34: 1.2.K_product | mxY₁′⁽²⁾ | Lλ⁴/144EI
    35: 1.2.K_area | Σ | 125Lλ⁵/144²EI
    36: 1.2.K_part | K⁽²⁾x | λ⁴/144EI
    37: 1.2.Y_free | Y₁⁽²⁾ | λ⁴/144EI
    38: 1.2.ratio | Y₁⁽¹⁾/Y₁⁽²⁾
    39: 1.2.y | Y₁⁽²⁾
    K(0) numerator: 1.0.K_sum * L | ΣmxY₁′⁽⁰⁾
    K(0) denominator: rigid.K_norm_sum * L² | Σmx²
    K(0): 1.0.K * 1/L | K⁽⁰⁾
    K(1) numerator: 1.1.K_sum * L | ΣmxY₁′⁽¹⁾ | λ⁴/144EI
    K(1) denominator: rigid.K_norm_sum * L² | Σmx²
    K(1): 1.1.K * 1/L | K⁽¹⁾ | λ⁴/144EI
    K(2) numerator: 1.2.K_sum * L | ΣmxY₁′⁽²⁾ | λ⁴/144EI
    K(2) denominator: rigid.K_norm_sum * L² | Σmx²
    K(2): 1.2.K * 1/L | K⁽²⁾ | λ⁴/144EI
    omega2: 1.omega2 | ω₁²
  notes:
    - letter: a
      at: 11
      says: >-
        Y₁⁽⁰⁾ = Y₁′⁽⁰⁾ − K⁽⁰⁾x, which balances the inertia moments. The sums include m₃:
      show: [K(0) numerator, K(0) denominator, K(0)]
    - letter: b
      at: 14 @ 3
      says: >-
        The concentrated mass's inertia force, in units of λ/12:
    - says: >-
        The slope is summed both ways from an assumed zero between stations 3 and 4. K then takes
        out the rotation that this leaves:
      show: [K(1) numerator, K(1), K(2) numerator, K(2)]
    - says: >-
        Column 38 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [38 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]
    - says: As in the paper, m = 1 is left out of the common factors.

- table: 13
  title: Beam mounted on a spring, first bending mode
  case: example-8
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    I: beam.I | in⁴
    m: beam.mass | lb·s²/in²
    α: beam.spring1 | lb/in
    m₀: beam.point_mass | lb·s²/in
    E: beam.E | psi
  taken_as: {1.1.assumed: 1.0.assumed}
  step_by_step_only: [17, 28]
  because: Columns 17 and 28 divide by the root's deflection, which is rounded to two figures.
  columns:
    2: beam.I | I
    3: beam.mass | m
    4: rigid.Y0_norm_area | Σ | 125λ/144
    5: 1.0.Y | Y₁′⁽⁰⁾
    6: 1.0.Y0_area | Σ | 125λm/144
    7: 1.0.Y_free | Y₁⁽⁰⁾
    8: 1.0.y | mY₁⁽⁰⁾
    9: 1.1.P | P_eq | λ/12
    10: 1.1.S | S | λ/12
    11: 1.1.M | M | λ²/12
    12: 1.1.angle | M_eq | λ³/144EI
    13: 1.1.slope | Slope | λ³/144EI
    14: 1.1.Y | Y₁′⁽¹⁾ | λ⁴/144EI
    15: 1.1.Y0_area | Σ | 125mλ⁵/144²EI
    16: 1.1.Y_free | Y₁⁽¹⁾ | λ⁴/144EI
    17: 1.1.ratio | ω₁²
    19: 1.1.y | mY₁⁽¹⁾
    20: 1.2.P | P_eq | λ/12
    21: 1.2.S | S | λ/12
    22: 1.2.M | M | λ²/12
    23: 1.2.angle | M_eq | λ³/144EI
    24: 1.2.slope | Slope | λ³/144EI
    25: 1.2.Y | Y₁′⁽²⁾ | λ⁴/144EI
    26: 1.2.Y0_area | Σ | 125mλ⁵/144²EI
    27: 1.2.Y_free | Y₁⁽²⁾ | λ⁴/144EI
    28: 1.2.ratio | ω₁²
    29: 1.2.y | mY₁⁽²⁾
    30: 1.3.Y_held | Y₁⁽³⁾ | λ⁴/144EI
    31: 1.3.ratio | ω₁²
    32: 1.3.y | y₁
    Y0(0) numerator: 1.0.Y0_sum | ΣmY₁′⁽⁰⁾
    Y0(0) denominator: 1.0.Y0_mass | Σm
    Y0(0): 1.0.Y0 | Y₀⁽⁰⁾
    Y0(1) numerator: 1.1.Y0_sum | ΣmY₁′⁽¹⁾ | λ⁴/144EI
    Y0(1) denominator: 1.1.Y0_mass | Σm
    Y0(1): 1.1.Y0 | Y₀⁽¹⁾ | λ⁴/144EI
    Y0(2) numerator: 1.2.Y0_sum | ΣmY₁′⁽²⁾ | λ⁴/144EI
    Y0(2) denominator: 1.2.Y0_mass | Σm
    Y0(2): 1.2.Y0 | Y₀⁽²⁾ | λ⁴/144EI
    mass: rigid.spread_mass | ∫m dx
    whole mass: rigid.Y0_norm_sum | Whole mass
    omega2 cantilever: rigid.cantilever | cantilever ω²
    p2: rigid.bounce | p²
    omega2 assumed(0): 1.0.assumed | assumed ω²
    omega2 assumed(2): 1.2.assumed | assumed ω²
    omega2: 1.omega2 | ω₁²
  notes:
    - letter: a
      at: 7
      says: >-
        Y₁⁽⁰⁾ = Y₁′⁽⁰⁾ − Y₀⁽⁰⁾, which makes the spring carry the inertia forces. The spring acts as
        a mass −α/ω²:
      show: [omega2 assumed(0), mass, Y0(0) numerator, Y0(0) denominator, Y0(0)]
    - says: >-
        The assumed ω² lies just below the lesser of two bounds: the beam as a cantilever, and the
        beam, rigid, on its spring.
      show: [omega2 cantilever, whole mass, p2]
    - says: >-
        The same correction after each iteration:
      show: [Y0(1) numerator, Y0(1) denominator, Y0(1), omega2 assumed(2), Y0(2) numerator,
        Y0(2) denominator, Y0(2)]
    - says: >-
        Column 31 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [31 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]
    - says: Iteration 3 shows only its result.
    - says: As in the paper, m = 1 is left out of most common factors.

- table: 14
  title: Beam mounted on a spring, second bending mode
  case: example-9
  method: equivalent-load
  constants:
    L: beam.L | in
    λ: beam.spacing | in
    I: beam.I | in⁴
    m: beam.mass | lb·s²/in²
    α: beam.spring1 | lb/in
    m₀: beam.point_mass | lb·s²/in
    E: beam.E | psi
  step_by_step_only: [21, 22, 36, a1(1), a1(2)]
  because: What is left of mode 1 is all rounding, which an iteration multiplies by 12.
  columns:
    2: 1.y | y₁
    3: 1.a1_norm_product | y₁² | m
    4: 1.a1_norm_area | Σ | 125λm/144
    5: 2.0.Y | Y₂⁽⁰⁾
    6: 2.0.a1_product | y₁Y₂⁽⁰⁾ | m
    7: 2.0.a1_area | Σ | 125λm/144
    8: 2.0.a1_part | a₁⁽⁰⁾y₁
    9: 2.0.Y_swept | y₂⁽⁰⁾
    10: 2.0.y | my₂⁽⁰⁾
    11: 2.1.P | P_eq | λ/12
    12: 2.1.S | S | λ/12
    13: 2.1.M | M | λ²/12
    14: 2.1.angle | M_eq | λ³/144EI
    15: 2.1.slope | Slope | λ³/144EI
    16: 2.1.Y | Y₂′⁽¹⁾ | λ⁴/144EI
    18: 2.1.Y0_area | Σ | 125mλ⁵/144²EI
    19: 2.1.Y_free | Y₂⁽¹⁾ | λ⁴/144EI
    20: 2.1.a1_product | y₁Y₂⁽¹⁾ | mλ⁴/144EI
    21: 2.1.a1_area | Σ | 125mλ⁵/144²EI
    22: 2.1.a1_part | a₁⁽¹⁾y₁ | λ⁴/144EI
    23: 2.1.Y_swept | y₂⁽¹⁾ | λ⁴/144EI
    24: 2.1.y | my₂⁽¹⁾
    25: 2.2.P | P_eq | λ/12
    26: 2.2.S | S | λ/12
    27: 2.2.M | M | λ²/12
    28: 2.2.angle | M_eq | λ³/144EI
    29: 2.2.slope | Slope | λ³/144EI
    30: 2.2.Y | Y₂′⁽²⁾ | λ⁴/144EI
    31: 2.2.Y0_area | Σ | 125mλ⁵/144²EI
    32: 2.2.Y_free | Y₂⁽²⁾ | λ⁴/144EI
    34: 2.2.a1_product | y₁Y₂⁽²⁾ | mλ⁴/144EI
    35: 2.2.a1_area | Σ | 125mλ⁵/144²EI
    36: 2.2.a1_part | a₁⁽²⁾y₁ | λ⁴/144EI
    37: 2.2.Y_swept | y₂⁽²⁾ | λ⁴/144EI
    38: 2.2.ratio | ω₂²
    39: 2.2.y | my₂⁽²⁾
    40: 2.3.Y_swept | y₂⁽³⁾ | λ⁴/144EI
    41: 2.3.ratio | ω₂²
    42: 2.3.y | y₂
    Y0(1) numerator: 2.1.Y0_sum | ΣmY₂′⁽¹⁾ | λ⁴/144EI
    Y0(1) denominator: 2.1.Y0_mass | Σm
    Y0(1): 2.1.Y0 | Y₀⁽¹⁾ | λ⁴/144EI
    Y0(2) numerator: 2.2.Y0_sum | ΣmY₂′⁽²⁾ | λ⁴/144EI
    Y0(2) denominator: 2.2.Y0_mass | Σm
    Y0(2): 2.2.Y0 | Y₀⁽²⁾ | λ⁴/144EI
    mass: rigid.spread_mass | ∫m dx
    a1(0) numerator: 2.0.a1_sum | Σmy₁Y₂⁽⁰⁾
    a1(0) denominator: 1.a1_norm_sum | Σmy₁²
    a1(1) numerator: 2.1.a1_sum | Σmy₁Y₂⁽¹⁾ | λ⁴/144EI
    a1(1) denominator: 1.a1_norm_sum | Σmy₁²
    a1(2) numerator: 2.2.a1_sum | Σmy₁Y₂⁽²⁾ | λ⁴/144EI
    a1(2) denominator: 1.a1_norm_sum | Σmy₁²
    a1(0): 2.0.a1 | a₁⁽⁰⁾
    a1(1): 2.1.a1 | a₁⁽¹⁾ | λ⁴/144EI
    a1(2): 2.2.a1 | a₁⁽²⁾ | λ⁴/144EI
    omega2 estimate(1) denominator: 2.1.apparent_mass * -1 | −Load/y₂⁽⁰⁾
    omega2 estimate(1): 2.1.balance | estimated ω₂²
    omega2 assumed(1): 2.1.assumed | assumed ω₂²
    omega2 estimate(2) denominator: 2.2.apparent_mass * -1 | −Load/y₂⁽¹⁾
    omega2 estimate(2): 2.2.balance | estimated ω₂²
    omega2 assumed(2): 2.2.assumed | assumed ω₂²
    omega2: 2.omega2 | ω₂²
  notes:
    - letter: a
      at: 8
      says: >-
        y₂⁽⁰⁾ = Y₂⁽⁰⁾ − a₁⁽⁰⁾y₁, which holds none of mode 1. The sums include m₀:
      show: [a1(0) numerator, a1(0) denominator, a1(0)]
    - letter: b
      at: 19
      says: >-
        Y₂⁽¹⁾ = Y₂′⁽¹⁾ − Y₀⁽¹⁾, which makes the spring carry the inertia forces. The spring acts as
        a mass −α/ω². The paper assumes about the ω² at which it balances the load on the root:
      show: [omega2 estimate(1) denominator, omega2 estimate(1), omega2 assumed(1), mass,
        Y0(1) numerator, Y0(1) denominator, Y0(1), a1(1) numerator, a1(1)]
    - says: >-
        The same for iteration 2:
      show: [omega2 estimate(2) denominator, omega2 estimate(2), omega2 assumed(2), Y0(2) numerator,
        Y0(2) denominator, Y0(2), a1(2) numerator, a1(2)]
    - says: >-
        Column 41 is ω², in (rad/s)², by eq. 11. At the tip:
      show: [41 @ 10]
    - says: >-
        Iterating on until the shape stops changing, eq. 13 gives:
      show: [omega2]
    - says: Column 2 is mode 1, iterated until it stops changing. Iteration 3 shows only its result.
    - says: As in the paper, m = 1 is left out of most common factors.
