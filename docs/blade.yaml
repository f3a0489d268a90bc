units: si
length: 10
beam: {file: blade.csv}
rotation: {speed: 12 rpm, hub_radius: 1.5}
method: converged
