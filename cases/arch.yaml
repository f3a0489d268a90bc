# With EI = m = 1 and a unit radius, the exact ω are 4.3844, 9.6519 and 17.922.
title: Clamped semicircular arch
axis: {radius: 1, angle: pi}
beam: {EI: 1, mass: 1}
ends: {root: clamped, tip: clamped}
