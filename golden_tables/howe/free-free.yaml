length: 1
method: differences
intervals: 8
beam: {EI: 1, mass: 1}
ends: {root: free, tip: free}
