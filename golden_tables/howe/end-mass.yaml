# The mass is on station 8, half a cell short of the tip (section 5.7).
length: 1
method: differences
intervals: 8
beam: {EI: 1, mass: 1}
attachments:
  - {x: 15/16, mass: 0}
