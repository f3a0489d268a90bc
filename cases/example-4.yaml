# NACA TN 1522, example 4: uniform cantilever, third mode.
# `beamtab table 9` lays it out as the paper does.
title: Cantilever, mode 3 (TN 1522 table 9 prints ω² = 3820)
units: in-lb-s
method: equivalent-load
length: 100
beam: {E: 1e7, I: 50, mass: 5}
ends: {root: clamped, tip: free}
modes: 3
start:
  3: [0, .14, .48, .60, .40, 0, -.42, -.60, -.46, .10, 1]
