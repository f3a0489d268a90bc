# NACA TN 1522, example 6: free-free beam with masses on springs, symmetric mode.
# `beamtab table 11` lays it out as the paper does.
title: Masses on springs (TN 1522 table 11 prints ω² = 11.27)
units: in-lb-s
method: equivalent-load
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
