# NACA TN 1522, example 2: nonuniform cantilever in torsion.
# `beamtab table 2` and `beamtab table 7` lay it out as the paper does.
title: Torsion (TN 1522 tables 2, 7 print ω² = 5050)
units: in-lb-s
method: summation
motion: torsion
length: 100
beam:
  G: 4e6
  # The paper reads J midway between stations.
  J: {per_interval: [3000, 2360, 1750, 1255, 875, 595, 380, 235, 145, 90]}
  polar_inertia: [1850, 1480, 1100, 726, 471, 334, 259, 202, 163, 135, 120]
ends: {root: clamped, tip: free}
modes: 1
start:
  1: [0, .1, .2, .3, .4, .5, .6, .7, .8, .9, 1]
