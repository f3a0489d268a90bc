title: Stepped cantilever with a mass
units: in-lb-s
length: 100
beam:
  E: 1e7
  I: [100, 88, 77, 66, 56, 46, 38, 31, 25, 22, 20]
  weight: {per_interval: [30, 24, 18, 12, 10]}
Ends: {root: Fixed, tip: free}
attachments:
  - {x: 30, weight: 1200 lbf}
method: summation
modes: 1
iterations: 2
start: {1: [0, 0.02, 0.07, 0.14, 0.23, 0.34, 0.46, 0.59, 0.72, 0.86, 1]}
