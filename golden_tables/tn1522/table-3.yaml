# Table 3 only corrects the assumed shape, so the paper gives no stiffness. Any will do.
length: 100
method: equivalent-load
beam:
  EI: 1
  mass: [100, 75, 59, 47, 38, 31, 25, 20, 16, 13, 10]
ends: {root: symmetric, tip: free}
modes: 1
start:
  1: [0, .01, .05, .11, .19, .29, .40, .53, .68, .84, 1]
