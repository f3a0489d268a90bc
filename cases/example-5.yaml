# NACA TN 1522, example 5: free-free beam with concentrated masses, symmetric mode.
# `beamtab table 10` lays it out as the paper does.
title: Free-free, symmetric (TN 1522 table 10 prints ω² = 11.62)
units: in-lb-s
method: equivalent-load
# Half of the span: the root is the centre line.
length: 100
beam: {E: 1e7, I: 5, mass: 1}
ends: {root: symmetric, tip: free}
attachments:
  - {x: 30, mass: 100}
modes: 1
start:
  1: [0, .01, .05, .11, .19, .29, .40, .53, .68, .84, 1]
