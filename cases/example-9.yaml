# NACA TN 1522, example 9: beam mounted on a spring, second mode.
# `beamtab table 14` lays it out as the paper does.
title: On a spring, mode 2 (TN 1522 table 14 prints ω² = 71.1)
units: in-lb-s
method: equivalent-load
length: 100
beam: {E: 1e7, I: 5, mass: 1}
ends: {root: symmetric, tip: free}
attachments:
  - {x: 0, mass: 100, spring: 10000}
modes: 2
start:
  2: [-1, -.98, -.96, -.94, -.88, -.76, -.54, -.26, .10, .52, 1]
# Optional: the paper's guesses. It makes none for the start.
assumed_omega2:
  2: [null, 71.5, 70.9]
