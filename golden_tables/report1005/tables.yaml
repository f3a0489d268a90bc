# Which result each printed value is. ../README.md explains the keys.

- table: I
  case: bending.yaml
  set: {intervals: 1}
  row: "{number} {j}"
  misread_by_rule: 0
  columns:
    k1: "[numbers.k1@{number} {j}]"

- table: II
  case: bending.yaml
  set: {intervals: 2}
  row: "{number} {j}"
  misread_by_rule: 9
  columns:
    k1: "[numbers.k1@{number} {j}]"
    k2: "[numbers.k2@{number} {j}]"

- table: III
  case: bending.yaml
  set: {intervals: 3}
  row: "{number} {j}"
  misread_by_rule: 32
  columns:
    k1: "[numbers.k1@{number} {j}]"
    k2: "[numbers.k2@{number} {j}]"
    k3: "[numbers.k3@{number} {j}]"

- table: IV
  case: bending.yaml
  set: {intervals: 4}
  row: "{number} {j}"
  misread_by_rule: 46
  columns:
    k1: "[numbers.k1@{number} {j}]"
    k2: "[numbers.k2@{number} {j}]"
    k3: "[numbers.k3@{number} {j}]"
    k4: "[numbers.k4@{number} {j}]"

- table: V
  case: bending.yaml
  set: {intervals: 5}
  row: "{number} {j}"
  misread_by_rule: 72
  columns:
    k1: "[numbers.k1@{number} {j}]"
    k2: "[numbers.k2@{number} {j}]"
    k3: "[numbers.k3@{number} {j}]"
    k4: "[numbers.k4@{number} {j}]"
    k5: "[numbers.k5@{number} {j}]"

- table: VI
  case: bending.yaml
  set: {intervals: 6}
  row: "{number} {j}"
  misread_by_rule: 79
  columns:
    k1: "[numbers.k1@{number} {j}]"
    k2: "[numbers.k2@{number} {j}]"
    k3: "[numbers.k3@{number} {j}]"
    k4: "[numbers.k4@{number} {j}]"
    k5: "[numbers.k5@{number} {j}]"
    k6: "[numbers.k6@{number} {j}]"

- table: VII
  case: bending.yaml
  set: {intervals: 7}
  row: "{number} {j}"
  misread_by_rule: 109
  columns:
    k1: "[numbers.k1@{number} {j}]"
    k2: "[numbers.k2@{number} {j}]"
    k3: "[numbers.k3@{number} {j}]"
    k4: "[numbers.k4@{number} {j}]"
    k5: "[numbers.k5@{number} {j}]"
    k6: "[numbers.k6@{number} {j}]"
    k7: "[numbers.k7@{number} {j}]"

- table: VIII
  case: bending.yaml
  set: {intervals: 8}
  row: "{number} {j}"
  misread_by_rule: 164
  columns:
    k1: "[numbers.k1@{number} {j}]"
    k2: "[numbers.k2@{number} {j}]"
    k3: "[numbers.k3@{number} {j}]"
    k4: "[numbers.k4@{number} {j}]"
    k5: "[numbers.k5@{number} {j}]"
    k6: "[numbers.k6@{number} {j}]"
    k7: "[numbers.k7@{number} {j}]"
    k8: "[numbers.k8@{number} {j}]"

- table: IX
  case: "{motion}.yaml"
  set: {intervals: "{n}"}
  row: "{motion} n={n} mode {mode}"
  columns: {omega: "[omega@{mode}]", exact: "[exact@{mode}]"}

- table: IX
  part: IX-weighted
  note: >-
    The rows for weighted influence coefficients are another paper's method. Those in torsion are
    reproduced apart from the program's methods; those in bending are left out.
  case: torsion.yaml
  set: {intervals: "{n}"}
  row: "torsion n={n} mode {mode}"
  columns: {omega: "[weighted@{mode}]"}

- table: X
  note: >-
    The paper does not say what accuracy is satisfactory. 2.5 % gives all six of its counts.
  case: "{motion}.yaml"
  accuracy: 2.5
  row: "{motion} mode {mode}"
  columns: {stations: "[fewest@{mode}]"}

# The matrices, roots and frequencies worked in the text.
- table: text
  case: "{motion}.yaml"
  set: {intervals: "{n}"}
  row: "{motion} n={n} {quantity}"
  columns: {value: "{result}"}
  # Each entry is a sum of up to twelve Station Numbers of six decimals, times up to 4.
  tolerance: {value: 0.000005}

# The percentage errors in the text. They come from frequencies of three or four figures, so each
# is allowed what half a unit in the last place of both frequencies comes to. A whole number is
# a rounded one here, and is allowed 0.1 more.
- table: text
  part: text-errors
  case: "{motion}.yaml"
  set: {intervals: "{n}"}
  row: "{motion} n={n} mode {mode}"
  columns: {error: "100 * ([omega@{mode}] / [exact@{mode}] - 1)"}
  tolerance: {error: "{tolerance}"}
