axis: {radius: 1, angle: 180 deg}
beam: {EI: 1, mass: 1}
ends: {root: pinned, tip: pinned}
intervals: 12
modes: 1
