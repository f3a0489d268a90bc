# Howe and Howe, section 5.6. Try: beamtab transient howe-wing-gust --until 40 --output gust.png
# Chord and thickness both taper 2:1. Lengths are in cells, and EI/m = 25 at the root makes
# Howe's unit of time 0.2 s. The figure that defines the wing is lost, so its scale is a guess.
title: Tapered wing under a one-second gust
length: 8
intervals: 8
beam:
  EI: 25 * (1 - x/(2*L))^4
  mass: (1 - x/(2*L))^2
loads:
  # In proportion to the chord.
  - {distributed: [1, 0.5], history: {pulse: 1}}
