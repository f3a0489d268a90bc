# Try: beamtab static loaded-plate --output plate.png
#      beamtab transient loaded-plate --until 0.1
title: Steel hatch under a pressure pulse
units: si
plate:
  size: [1.2, 0.8]
  thickness: 10 mm
  E: 200 GPa
  poisson: 0.3
  density: 7850
  edges:
    left: clamped
    right: clamped
    bottom: pinned
    top: pinned
  stations: [[0.6, 0.4], [0, 0.4], [0.3, 0.2]]
loads:
  - pressure: 20 kPa
    history: {t: [0, 0.005, 0.02], value: [0, 1, 0]}
damping: {ratio: 0.02}
