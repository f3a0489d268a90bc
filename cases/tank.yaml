# An open-topped steel tank, empty, whose five courses thin towards the top.
# Try: beamtab solve tank --output tank.png
title: Open storage tank
units: si
length: 12
shell:
  radius: 9
  thickness: {per_interval: [14, 12, 10, 8, 8], unit: mm}
  E: 210e9
  poisson: 0.3
  density: 7850
ends: {root: clamped, tip: free}
modes: 6
