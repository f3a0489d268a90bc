# A 2:1 taper in chord and thickness, as section 5.6 describes its lost figure.
length: 1
method: differences
intervals: 8
beam: {EI: (1 - x/2)^4, mass: (1 - x/2)^2}
attachments:
  - {x: 15/16, mass: 0}
modes: 5
