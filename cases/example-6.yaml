# NACA TN 1522, example 6 (table 11). The paper finds ω² = 11.27.
title: Free-free beam with masses on springs, symmetric mode
units: in-lb-s
length: 100
beam: {E: 1e7, I: 5, mass: 1}
ends: {root: symmetric, tip: free}
attachments:
  - {x: 30, mass: 100, mount: 5000}
modes: 1
start:
  1: [0, .013, .053, .118, .206, .315, .438, .571, .712, .855, 1]
# Optional: the paper's guesses, for the start and for iteration 1.
assumed_omega2:
  1: [11, 11]
