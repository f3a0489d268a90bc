# Six links, with l = M = K = 1.
length: 6
intervals: 6
method: lumped
beam: {EI: 1, mass: 1}
modes: 1
