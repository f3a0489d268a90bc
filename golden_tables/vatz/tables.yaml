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
