length: 1
method: station-functions
beam: {EI: 1, mass: 1}
