length: 6
motion: coupled
beam: {EI: 9.7e6, GJ: 1e6, mass: 35, polar_inertia: 8.6, cg_offset: 0.18}
method: station-functions
intervals: 3
modes: 2
