# NACA TN 1522, example 8: beam mounted on a spring, first mode.
# `beamtab table 13` lays it out as the paper does.
title: On a spring, mode 1 (TN 1522 table 13 prints ω² = 5.94)
units: in-lb-s
method: equivalent-load
length: 100
beam: {E: 1e7, I: 5, mass: 1}
ends: {root: symmetric, tip: free}
attachments:
  # This half's share of the central mass and spring.
  - {x: 0, mass: 100, spring: 10000}
modes: 1
start:
  1: [0, .01, .05, .11, .19, .29, .40, .53, .68, .84, 1]
# Optional: the paper's guesses, for the start and for each iteration.
assumed_omega2:
  1: [5.9, 5.9, 5.93]
