# In cells, so that the deflection is the paper's y/Φ.
length: 8
intervals: 8
method: differences
beam: {EI: 1}
loads: [{distributed: 1}]
