length: 1
method: differences
intervals: 8
beam: {EI: 1, mass: 1}
ends: {root: pinned, tip: pinned}
attachments:
  - {x: 0.5, mass: 0}
