# The paper gives this beam's first mode but not its stiffness, so the first start stands for it.
length: 100
method: equivalent-load
beam:
  EI: 1
  mass: [10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 1]
modes: 2
start:
  1: [0, .011, .044, .105, .180, .287, .409, .545, .698, .847, 1]
  2: [0, -.04, -.18, -.36, -.52, -.60, -.54, -.32, .06, .50, 1]
