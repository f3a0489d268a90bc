title: Three spans under a load that comes on in 20 ms
units: si
length: 30
beam: {E: 200 GPa, I: 0.005, fibre_distance: 0.4, mass: 2000}
ends: {root: pinned, tip: pinned}
attachments:
  - {x: 10, support: pinned}
  - {x: 20, support: pinned}
loads:
  - {distributed: 10 kN/m, history: {t: [0, 0.02], value: [0, 1]}}
damping: {viscous: 4000}
