# Three links, with l = M = K = 1.
length: 3
intervals: 3
method: lumped
beam: {EI: 1, mass: 1}
