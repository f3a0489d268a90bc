# NACA TN 1522, example 4 (table 9). The paper finds ω² = 3820 for mode 3.
title: Uniform cantilever, third mode
units: in-lb-s
length: 100
beam: {E: 1e7, I: 50, mass: 5}
ends: {root: clamped, tip: free}
modes: 3
start:
  3: [0, .14, .48, .60, .40, 0, -.42, -.60, -.46, .10, 1]
