length: 2
beam: {EI: {x: [0, 1, 1, 2], value: [2, 2, 1, 1]}, mass: 1}
ends: {root: built-in, tip: guided}
attachments:
  - {x: 1, support: hinged}
loads:
  - {distributed: [1, 0.5], history: {pulse: 1}}
  - {x: 1.5, force: 2, history: sin(20*t)}
damping: {ratio: 0.02}
initial: {velocity: x^2 * (x - 1)}
intervals: 8
