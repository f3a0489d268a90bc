# Γ = n²/193.2 and ε = 0.8.
length: 1
method: station-functions
motion: coupled
beam: {EI: 1, mass: 1, GJ: 193.2, polar_inertia: 1, cg_offset: sqrt(0.8)}
