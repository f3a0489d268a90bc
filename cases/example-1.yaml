# NACA TN 1522, example 1: nonuniform cantilever with a concentrated mass.
# `beamtab table 1` and `beamtab table 6` lay it out as the paper does.
title: Tapered cantilever (TN 1522 tables 1, 6 print ω² = 5.45)
units: in-lb-s
method: equivalent-load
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
