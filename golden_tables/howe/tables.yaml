# Which result each printed value is. ../README.md explains the keys.
# What the analogue computer measured is allowed 0.5 % of the frequency. Percentages were worked on
# a slide rule from rounded frequencies, and are allowed 0.06 % of it. A unit of the computer's
# time is 0.2 s.

- table: II
  case: free-free.yaml
  set: {modes: 5}
  row: "{mode}"
  columns: {beta: "[exact@{mode}]"}

# The continuous column is three figures, padded with a zero. A static deflection goes as 1/ω²,
# so the computer is allowed 1 %.
- table: III
  case: uniform-load.yaml
  row: "{station}"
  columns: {continuous: "[exact@{station}]", analyzer: "[deflection@{station}]"}
  tolerance: {continuous: 0.1%, analyzer: 1%}

- table: IV
  case: cantilever.yaml
  set: {intervals: 8, modes: 4}
  row: "{mode}"
  columns:
    continuous: "[exact@{mode}] / (2*pi * 0.2 * 8^2)"
    computer: &error "100 * ([omega@{mode}] / [exact@{mode}] - 1)"
    theoretical: *error
  tolerance: {continuous: 0.1%, computer: 0.5, theoretical: 0.06}

- table: V
  note: >-
    The figure that defines this beam is lost. Its frequencies are taken as 4/3 of those for EI₀
    and ρ₀ at the root, as they are if those are mid-span values; the paper does not say so. They
    are then allowed 2 %. The paper's mode 4 is held against mode 5, as an erratum.
  case: tapered.yaml
  set: {attachments.1.mass: "{tank}"}
  row: "{mode} tank {tank}"
  columns:
    continuous: "4/3 * [exact@{mode}] / (2*pi * 0.2 * 8^2)"
    cells: "4/3 * [omega@{mode}] / (2*pi * 0.2 * 8^2)"
  tolerance: {continuous: 2%, cells: 2%}

- table: VI
  case: end-mass.yaml
  set: {attachments.1.mass: "{ratio}"}
  row: "{ratio}"
  columns:
    beta: "[omega@1]"
    deviation: "100 * ([omega@1] / sqrt(3.04 / ({ratio} + 0.226)) - 1)"
  tolerance: {beta: 0.5%, deviation: 0.5}

- table: VII
  case: end-mass.yaml
  set: {attachments.1.mass: "{ratio}"}
  row: "{ratio}"
  columns: {second: "[omega@2]", third: "[omega@3]"}
  tolerance: {second: 0.5%, third: 0.5%}

- table: VIII
  case: hinged.yaml
  set: {intervals: 8, modes: 4}
  row: "{mode}"
  columns:
    continuous: "[exact@{mode}] / (2*pi * 0.2 * 8^2)"
    computer: *error
    theoretical: *error
  tolerance: {continuous: 0.1%, computer: 0.5, theoretical: 0.06}

- table: IX
  note: >-
    The theoretical column is Rayleigh's √(1 + 2M_L/M_B), eq. 6-4, and is held against that
    formula. It checks the paper's arithmetic, not the program.
  case: hinged.yaml
  set: {attachments.1.mass: "{ratio}"}
  row: "mode {mode} ratio {ratio}"
  columns:
    period: "2*pi * 0.2 * 8^2 / [omega@{mode}]"
    # Over the period with no mass, from eq. 4-11.
    period_ratio: "(16 * sin({mode} * pi/16))^2 / [omega@{mode}]"
    theoretical: "sqrt(1 + 2 * {ratio})"
  # The computer's worst period here, with half the beam's mass added, is 0.58 % long.
  tolerance: {period: 0.6%, period_ratio: 0.5%}

- table: X
  case: free-free.yaml
  set: {intervals: 7, modes: 4}
  row: "{mode}"
  columns:
    continuous: "[exact@{mode}] / (2*pi * 0.2 * 7^2)"
    computer: *error
    theoretical: *error
  tolerance: {continuous: 0.1%, computer: 0.5, theoretical: 0.06}

- table: XI
  case: free-free.yaml
  set: {modes: 4}
  row: "{mode}"
  columns: &cellular {beta: "[omega@{mode}]", error: *error, continuous: "[exact@{mode}]"}
  tolerance: {error: 0.06}

- table: XII
  case: free-free.yaml
  set: {intervals: "{cells}", modes: "{mode}"}
  row: "mode {mode} cells {cells}"
  columns: *cellular
  tolerance: {error: 0.06}

# A factor is the polynomial of a half span.
- table: XIII
  case: free-free.yaml
  set: {intervals: "{intervals}", ends.root: "{root}", modes: 1}
  row: "{cells} {factor} {power}"
  columns:
    # The paper makes the lowest coefficient positive.
    coefficient: >-
      [polynomial.coefficient@{power}] * [polynomial.coefficient@{lowest}]
      / abs([polynomial.coefficient@{lowest}])

# With an odd number of cells no end of a half span gives the symmetric factor, so it is built
# from the whole beam's roots.
- table: XIII
  part: XIII-odd
  case: free-free.yaml
  set: {intervals: "{cells}", modes: "{modes}"}
  row: "{cells} symmetric {power}"
  columns: {coefficient: "[symmetric@{power}] * [symmetric@2] / abs([symmetric@2])"}

- table: XIV
  case: free-free.yaml
  set: {modes: 4}
  row: "mode {mode} y{station}"
  columns: {y: "[{mode}.deflection@{station}] / [{mode}.deflection@1]"}
  # The paper's recurrence starts from a λ² of five figures.
  tolerance: {y: 0.0002}

- table: XV
  case: cantilever.yaml
  set: {intervals: "{cells}", modes: "{mode}"}
  row: "mode {mode} cells {cells}"
  columns: *cellular
  tolerance: {error: 0.06}

# The frequencies, roots and polynomials in the text: section 4.2 and the appendices.
- table: text
  case: "{beam}.yaml"
  set: {intervals: "{cells}", ends.root: "{root}", modes: "{modes}"}
  row: "{quantity}"
  columns: {value: "{result}"}
