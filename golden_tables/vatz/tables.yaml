# Which result each printed value is. ../README.md explains the keys.
# The first three examples are half spans of a beam of six links. x is ω²M/K. The paper's
# percentages come from three-figure values, so they are allowed 0.15 % of ω.

- table: fixed
  case: links.yaml
  set: {ends.root: clamped, ends.tip: symmetric}
  row: "{quantity}"
  columns: {value: "{result}"}
  tolerance: {value: "{tolerance}"}

- table: hinged
  case: links.yaml
  set: {ends.root: pinned, ends.tip: symmetric}
  row: "{quantity}"
  columns: {value: "{result}"}
  tolerance: {value: "{tolerance}"}

- table: free
  case: links.yaml
  set: {ends.root: free, ends.tip: symmetric}
  row: "{quantity}"
  columns: {value: "{result}"}
  tolerance: {value: "{tolerance}"}

- table: cantilever
  case: links.yaml
  set: {ends.root: clamped, ends.tip: free}
  row: "{quantity}"
  columns: {value: "{result}"}
  tolerance: {value: "{tolerance}"}

# The matrices, entry by entry, and their determinants, term by term (eq. 29). The first three are
# the whole beam's first four equations, folded about its centre.
- table: eq26
  case: whole.yaml
  set: &ends26 {ends.root: clamped, ends.tip: clamped}
  matrix: &eq26
    rows: [hinge1, hinge2, hinge3, hinge4]
    columns: [R0, M0, y2 + y5, y3 + y4]
  row: "{entry}"
  columns: &entries {constant: "[{entry}@0]", x: "[{entry}@1]"}

- table: I
  case: whole.yaml
  set: *ends26
  matrix: *eq26
  row: "{sign}{term}"
  columns: &terms
    constant: "{sign}[{term}@0]"
    x: "{sign}[{term}@1]"
    x²: "{sign}[{term}@2]"
    x³: "{sign}[{term}@3]"

- table: eq27
  case: whole.yaml
  set: &ends27 {ends.root: pinned, ends.tip: pinned}
  matrix: &eq27
    rows: [hinge1, hinge2, hinge3, hinge4]
    columns: [R0, y1 + y6, y2 + y5, y3 + y4]
  row: "{entry}"
  columns: *entries

- table: II
  case: whole.yaml
  set: *ends27
  matrix: *eq27
  row: "{sign}{term}"
  columns: *terms

- table: eq28
  case: whole.yaml
  set: &ends28 {ends.root: free, ends.tip: free}
  matrix: &eq28
    rows: [hinge1, hinge2, hinge3, hinge4]
    columns: [y0 + y7, y1 + y6, y2 + y5, y3 + y4]
  row: "{entry}"
  columns: *entries

- table: III
  case: whole.yaml
  set: *ends28
  matrix: *eq28
  row: "{sign}{term}"
  columns: *terms

- table: eq38
  case: links.yaml
  set: &ends38 {ends.root: clamped, ends.tip: free}
  matrix: &eq38
    rows: [-hinge1, -hinge2, tip - 1.5*forces - hinge2, -forces]
    columns: [M0, R0, y2, y3]
  row: "{entry}"
  columns: *entries

- table: IV
  case: links.yaml
  set: *ends38
  matrix: *eq38
  row: "{sign}{term}"
  columns: *terms
