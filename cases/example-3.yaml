# NACA TN 1522, example 3 (table 8). The paper finds ω² = 486 for mode 2.
title: Uniform cantilever, second mode
units: in-lb-s
length: 100
beam: {E: 1e7, I: 50, mass: 5}
ends: {root: clamped, tip: free}
modes: 2
# Mode 1 is found first, and then swept out of this shape.
start:
  2: [0, -.04, -.18, -.36, -.52, -.60, -.54, -.32, .06, .50, 1]
