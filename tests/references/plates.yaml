# plate_elements.py computes rigid_body_modes, omega (rad/s) and accuracy (relative).

- name: 2 by 1 with mixed edges
  case:
    plate:
      size: [2, 1]
      thickness: 0.01
      E: 200000000000.0
      poisson: 0.3
      density: 7850
      edges: {left: clamped, right: pinned, bottom: free, top: pinned}
    modes: 5
  rigid_body_modes: 0
  omega: [78.59677, 214.8913, 295.2663, 422.753, 447.7439]
  accuracy: 0.0001

- name: 1.5 by 1 clamped on two adjacent edges
  case:
    plate:
      size: [1.5, 1]
      thickness: 0.01
      E: 200000000000.0
      poisson: 0.3
      density: 7850
      edges: {left: clamped, right: free, bottom: clamped, top: free}
    modes: 5
  rigid_body_modes: 0
  omega: [75.87941, 202.1421, 355.5281, 459.941, 521.4114]
  accuracy: 0.0001

- name: tapered cantilever
  case:
    plate:
      size: [1, 1]
      thickness: 0.02 * (1 - 0.5*x)
      E: 200000000000.0
      poisson: 0.3
      density: 7850
      edges: {left: clamped, right: free, bottom: free, top: free}
    modes: 5
  rigid_body_modes: 0
  omega: [115.1189, 227.0606, 531.7279, 601.3708, 714.9564]
  accuracy: 1.0e-05

- name: pinned with a mass and a spring
  case:
    plate:
      size: [1.2, 1]
      thickness: 0.01
      E: 200000000000.0
      poisson: 0.3
      density: 7850
      edges: {left: pinned, right: pinned, bottom: pinned, top: pinned}
      attachments:
      - {x: 0.3, y: 0.4, mass: 15}
      - {x: 0.8, y: 0.7, spring: 2500000.0}
    modes: 5
  rigid_body_modes: 0
  omega: [254.4246, 519.4505, 715.0465, 974.6079, 1073.411]
  accuracy: 1.0e-05

- name: free on four corner supports
  case:
    plate:
      size: [1, 1]
      thickness: 0.01
      E: 200000000000.0
      poisson: 0.3
      density: 7850
      edges: {left: free, right: free, bottom: free, top: free}
      attachments:
      - {x: 0, y: 0, support: pinned}
      - {x: 0, y: 1, support: pinned}
      - {x: 1, y: 0, support: pinned}
      - {x: 1, y: 1, support: pinned}
    modes: 5
  rigid_body_modes: 0
  omega: [108.6157, 240.8835, 240.8836, 299.3225, 587.0251]
  accuracy: 1.0e-05

- name: pinned with a stiffener
  case:
    plate:
      size: [1.2, 1]
      thickness: 0.01
      E: 200000000000.0
      poisson: 0.3
      density: 7850
      edges: {left: pinned, right: pinned, bottom: pinned, top: pinned}
      stiffeners:
      - {y: 0.5, EI: 90000.0, GJ: 15000.0, mass: 6}
    modes: 5
  rigid_body_modes: 0
  omega: [382.6463, 766.9735, 1065.812, 1136.394, 1399.462]
  accuracy: 1.0e-05

- name: pinned with a central cutout
  case:
    plate:
      size: [1, 1]
      thickness: 0.01
      E: 200000000000.0
      poisson: 0.3
      density: 7850
      edges: {left: pinned, right: pinned, bottom: pinned, top: pinned}
      cutouts:
      - x: [0.3, 0.7]
        y: [0.3, 0.7]
    modes: 5
  rigid_body_modes: 0
  omega: [317.0018, 627.1515, 627.1515, 1090.048, 1260.835]
  accuracy: 0.0001
