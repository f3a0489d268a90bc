# A tapered rotor blade, flapping. Try: beamtab sweep rotating-blade rotation.speed 0 40
title: Rotating tapered blade
units: si
length: 6
beam:
  EI: 9e4 * (1 - 0.6*x/L)
  mass: [12, 7]
attachments:
  - {x: 6, mass: 2}
rotation: {speed: 300 rpm, hub_radius: 0.4, plane: flap}
