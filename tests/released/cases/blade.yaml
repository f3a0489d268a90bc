units: si
length: 12 ft
beam: {file: blade.csv, rotary_inertia: 0.001, kGA: 40 MN}
rotation: {speed: 120 rpm, hub_radius: 0.4, plane: lag}
axial_force: 500 * (1 - x/L)
method: converged
stations: [0, L/3, L]
normalise: mass
modes: 2
