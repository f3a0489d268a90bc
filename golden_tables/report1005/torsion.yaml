length: 1
method: station-functions
motion: torsion
beam: {GJ: 1, polar_inertia: 1}
