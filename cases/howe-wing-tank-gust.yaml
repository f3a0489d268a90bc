# The wing of howe-wing-gust, with a tank of half its mass on the last of its eight stations.
title: Tapered wing with a tip tank under a one-second gust
length: 8
intervals: 8
beam:
  EI: 25 * (1 - x/(2*L))^4
  mass: (1 - x/(2*L))^2
attachments:
  - {x: 7.5, mass: 7/3}
loads:
  - {distributed: [1, 0.5], history: {pulse: 1}}
