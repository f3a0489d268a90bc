# NACA TN 1522, example 1 (tables 1 and 6). The paper finds ω² = 5.45.
title: Nonuniform cantilever with a concentrated mass
units: in-lb-s
length: 100
beam:
  E: 1e7
  # One value at each station, root first.
  I: [100, 88, 77, 66, 56, 46, 38, 31, 25, 22, 20]
  mass: [50, 45, 40, 35, 30, 26, 22, 18, 15, 12, 10]
ends: {root: clamped, tip: free}
attachments:
  - {x: 30, mass: 3000}
modes: 1
# Optional: the paper's assumed shape.
start:
  1: [0, .01, .05, .11, .19, .29, .40, .53, .68, .84, 1]
