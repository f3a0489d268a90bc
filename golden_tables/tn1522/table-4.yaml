# Table 4 only corrects the assumed shape, so the paper gives no stiffness. Any will do.
length: 100
method: equivalent-load
beam:
  EI: 1
  mass: [100, 75, 59, 47, 38, 31, 25, 20, 16, 13, 10]
ends: {root: antisymmetric, tip: free}
modes: 1
start:
  1: [0, -.22, -.42, -.60, -.70, -.62, -.38, -.10, .24, .60, 1]
