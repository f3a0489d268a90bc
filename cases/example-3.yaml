# NACA TN 1522, example 3: uniform cantilever, second mode.
# `beamtab table 8` lays it out as the paper does.
title: Cantilever, mode 2 (TN 1522 table 8 prints ω² = 486)
units: in-lb-s
method: equivalent-load
length: 100
beam: {E: 1e7, I: 50, mass: 5}
ends: {root: clamped, tip: free}
modes: 2
# Mode 1 is found first, and then swept out of this shape.
start:
  2: [0, -.04, -.18, -.36, -.52, -.60, -.54, -.32, .06, .50, 1]
