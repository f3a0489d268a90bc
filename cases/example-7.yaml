# NACA TN 1522, example 7: free-free beam with concentrated masses, antisymmetric mode.
# `beamtab table 12` lays it out as the paper does.
title: Antisymmetric mode (TN 1522 table 12 prints ω² = 51.8)
units: in-lb-s
method: equivalent-load
length: 100
beam: {E: 1e7, I: 5, mass: 1}
ends: {root: antisymmetric, tip: free}
attachments:
  - {x: 30, mass: 100}
modes: 1
start:
  1: [0, -.22, -.42, -.60, -.70, -.62, -.38, -.10, .24, .60, 1]
# Optional: the paper guesses that the slope is zero between stations 3 and 4.
zero_slope: 35
