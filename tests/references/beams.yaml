# shooting.py computes rigid_body_modes (ω = 0) and omega (rad/s, good to 1e-10).

- name: rotating flap with hub radius and tip mass
  case:
    length: 8.2
    beam:
      EI:
        x: [0, 1.37, 8.2]
        value: [410000.0, 160000.0, 30000.0]
      mass:
        x: [0, 1.37, 8.2]
        value: [19, 11.5, 7.2]
    ends: {root: clamped, tip: free}
    rotation: {speed: 27, hub_radius: 0.65, plane: flap}
    attachments:
    - {x: 8.2, mass: 4.3}
    modes: 4
  rigid_body_modes: 0
  omega: [31.4012224623, 78.8452894469, 146.638440331, 238.627126517]

- name: rotating flap with overhang and rotary inertia
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1, rotary_inertia: 0.002 * (1 - 0.5*x/L)**3}
    ends: {root: clamped, tip: free}
    rotation: {speed: 6, hub_radius: 0.15, plane: flap}
    attachments:
    - {x: 0.437, mass: 0.12, rotary_inertia: 0.003}
    - {x: 1, mass: 0.08, rotary_inertia: 0.0007, overhang: 0.06}
    modes: 4
  rigid_body_modes: 0
  omega: [7.53912590526, 18.0994675198, 34.2531509743, 50.2124422311]

- name: rotating lag with hub radius
  case:
    length: 8.2
    beam:
      EI:
        x: [0, 1.37, 8.2]
        value: [410000.0, 160000.0, 30000.0]
      mass:
        x: [0, 1.37, 8.2]
        value: [19, 11.5, 7.2]
    ends: {root: clamped, tip: free}
    rotation: {speed: 27, hub_radius: 0.65, plane: lag}
    attachments:
    - {x: 5.03, mass: 6.1}
    modes: 4
  rigid_body_modes: 0
  omega: [16.7159798142, 72.7650185785, 147.482030234, 237.767450016]

- name: rotating lag with sprung and overhanging masses
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1, rotary_inertia: 0.002 * (1 - 0.5*x/L)**3}
    ends: {root: clamped, tip: free}
    rotation: {speed: 5, hub_radius: 0.2, plane: lag}
    attachments:
    - {x: 0.613, mass: 0.1, mount: 17}
    - {x: 1, mass: 0.08, rotary_inertia: 0.0007, overhang: 0.06}
    modes: 4
  rigid_body_modes: 0
  omega: [4.31209695083, 11.536845096, 19.1414073002, 35.8186724242]

- name: hinged rotating flap
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1}
    ends: {root: pinned, tip: free}
    rotation: {speed: 8, hub_radius: 0.07, plane: flap}
    attachments:
    - {x: 0.713, mass: 0.09}
    modes: 4
  rigid_body_modes: 0
  omega: [8.42024127553, 23.9541179017, 45.2242141922, 86.3770470703]

- name: hinged rotating lag with hub radius
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1}
    ends: {root: pinned, tip: free}
    rotation: {speed: 8, hub_radius: 0.07, plane: lag}
    attachments:
    - {x: 0.713, mass: 0.09}
    modes: 4
  rigid_body_modes: 0
  omega: [2.62687326266, 22.5787458564, 44.5110048112, 86.0057803906]

- name: hinged rotating lag without hub radius
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1}
    ends: {root: pinned, tip: free}
    rotation: {speed: 8, hub_radius: 0, plane: lag}
    attachments:
    - {x: 0.713, mass: 0.09}
    modes: 4
  rigid_body_modes: 1
  omega: [21.7368754822, 43.5392758535, 84.7561362151, 135.962627304]

- name: standing tower with overhanging top mass
  case:
    length: 87.6
    beam: {EI: 6.1e11 * (1 - 0.42*x/L)**3, mass: 5600 * (1 - 0.33*x/L)**2}
    ends: {root: clamped, tip: free}
    self_weight: standing
    g: 9.80665
    attachments:
    - {x: 31.7, mass: 9000}
    - {x: 87.6, mass: 350000, rotary_inertia: 24000000.0, overhang: 1.95}
    modes: 4
  rigid_body_modes: 0
  omega: [2.00403218003, 14.1102024082, 32.3998516356, 72.170764752]

- name: hanging clamped
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1}
    ends: {root: clamped, tip: free}
    self_weight: hanging
    g: 35
    attachments:
    - {x: 0.583, mass: 0.27}
    modes: 4
  rigid_body_modes: 0
  omega: [8.39283515511, 20.5632358912, 54.1714410314, 83.2449607536]

- name: hanging pinned
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1}
    ends: {root: pinned, tip: free}
    self_weight: hanging
    g: 35
    attachments:
    - {x: 0.583, mass: 0.27}
    - {x: 1, mass: 0.15, rotary_inertia: 0.001, overhang: 0.08}
    modes: 4
  rigid_body_modes: 0
  omega: [6.79577184318, 14.8177801703, 34.0375998606, 53.4161625135]

- name: compression at 90 percent of buckling
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1}
    ends: {root: clamped, tip: pinned}
    axial_force: -6.6
    attachments:
    - {x: 0.371, mass: 0.22}
    modes: 4
  rigid_body_modes: 0
  omega: [3.6347804302, 24.1133163283, 64.4013546735, 116.918393211]

- name: strong tension
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1}
    ends: {root: clamped, tip: clamped}
    axial_force: 400
    attachments:
    - {x: 0.293, mass: 0.18}
    modes: 4
  rigid_body_modes: 0
  omega: [66.1795596994, 133.790696208, 231.443490918, 322.470327135]

- name: free-free on a varying foundation
  case:
    length: 1
    beam:
      EI: 1 * (1 - 0.5*x/L)**3
      mass: 1 * (1 - 0.4*x/L)**1
      foundation:
        x: [0, 0.337, 0.337, 0.81, 1]
        value: [260, 140, 30, 0, 90]
    ends: {root: free, tip: free}
    attachments:
    - {x: 0.677, mass: 0.14}
    modes: 4
  rigid_body_modes: 0
  omega: [5.8556863944, 13.2072369923, 19.0364438284, 40.3695180126]

- name: Timoshenko cantilever
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.45*x/L)**3, mass: 1 * (1 - 0.45*x/L)**1, kGA: 95 * (1 - 0.45*x/L)**1, rotary_inertia: 0.0033
        * (1 - 0.45*x/L)**3}
    ends: {root: clamped, tip: free}
    attachments:
    - {x: 0.629, mass: 0.16, rotary_inertia: 0.0021}
    modes: 4
  rigid_body_modes: 0
  omega: [3.28407120615, 14.708112552, 34.0036766845, 53.2633986353]

- name: Timoshenko free-free
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.45*x/L)**3, mass: 1 * (1 - 0.45*x/L)**1, kGA: 95 * (1 - 0.45*x/L)**1, rotary_inertia: 0.0033
        * (1 - 0.45*x/L)**3}
    ends: {root: free, tip: free}
    attachments:
    - {x: 0.629, mass: 0.16, rotary_inertia: 0.0021}
    modes: 4
  rigid_body_modes: 2
  omega: [14.6987287301, 34.3494128519, 54.1794530056, 82.7619459319]

- name: Timoshenko in tension
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.45*x/L)**3, mass: 1 * (1 - 0.45*x/L)**1, kGA: 95 * (1 - 0.45*x/L)**1, rotary_inertia: 0.0033
        * (1 - 0.45*x/L)**3}
    ends: {root: clamped, tip: free}
    axial_force: 14
    attachments:
    - {x: 0.629, mass: 0.16, rotary_inertia: 0.0021}
    modes: 4
  rigid_body_modes: 0
  omega: [8.01731710996, 26.4217851253, 46.0129020687, 60.4268320423]

- name: Timoshenko in compression
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.45*x/L)**3, mass: 1 * (1 - 0.45*x/L)**1, kGA: 95 * (1 - 0.45*x/L)**1, rotary_inertia: 0.0033
        * (1 - 0.45*x/L)**3}
    ends: {root: pinned, tip: pinned}
    axial_force: -2.5
    attachments:
    - {x: 0.629, mass: 0.16, rotary_inertia: 0.0021}
    modes: 4
  rigid_body_modes: 0
  omega: [3.63705379891, 21.1496838829, 42.5337435479, 66.9028831359]

- name: Timoshenko rotating flap
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.45*x/L)**3, mass: 1 * (1 - 0.45*x/L)**1, kGA: 95 * (1 - 0.45*x/L)**1, rotary_inertia: 0.0033
        * (1 - 0.45*x/L)**3}
    ends: {root: clamped, tip: free}
    rotation: {speed: 7, hub_radius: 0.25, plane: flap}
    attachments:
    - {x: 0.629, mass: 0.16, rotary_inertia: 0.0021}
    modes: 4
  rigid_body_modes: 0
  omega: [9.15647444427, 23.0040231578, 44.0542839763, 61.080176867]

- name: Timoshenko rotating lag
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.45*x/L)**3, mass: 1 * (1 - 0.45*x/L)**1, kGA: 95 * (1 - 0.45*x/L)**1, rotary_inertia: 0.0033
        * (1 - 0.45*x/L)**3}
    ends: {root: clamped, tip: free}
    rotation: {speed: 7, hub_radius: 0.25, plane: lag}
    attachments:
    - {x: 0.629, mass: 0.16, rotary_inertia: 0.0021}
    modes: 4
  rigid_body_modes: 0
  omega: [6.0577198164, 22.1227689832, 43.7737967056, 61.0796743384]

- name: coupled with an offset store
  case:
    motion: coupled
    length: 6.1
    beam:
      EI: 1.2e7 * (1 - 0.45*x/L)**3
      GJ: 1.3e6 * (1 - 0.4*x/L)**3
      mass: 44 * (1 - 0.35*x/L)**1
      polar_inertia: 11 * (1 - 0.35*x/L)**2
      cg_offset:
        x: [0, 6.1]
        value: [0.22, 0.09]
    ends: {root: clamped, tip: free}
    attachments:
    - {x: 3.77, mass: 62, cg_offset: -0.34, polar_inertia: 15.5}
    modes: 4
  rigid_body_modes: 0
  omega: [44.0891136967, 75.9089952657, 205.954957734, 242.234453347]

- name: coupled with a sprung offset store
  case:
    motion: coupled
    length: 6.1
    beam:
      EI: 1.2e7 * (1 - 0.45*x/L)**3
      GJ: 1.3e6 * (1 - 0.4*x/L)**3
      mass: 44 * (1 - 0.35*x/L)**1
      polar_inertia: 11 * (1 - 0.35*x/L)**2
      cg_offset:
        x: [0, 6.1]
        value: [0.22, 0.09]
    ends: {root: clamped, tip: free}
    attachments:
    - {x: 3.77, mass: 62, cg_offset: -0.34, polar_inertia: 15.5, mount: 750000.0}
    modes: 4
  rigid_body_modes: 0
  omega: [43.2045366421, 72.1582603614, 139.211096712, 215.830143894]

- name: coupled free-free
  case:
    motion: coupled
    length: 6.1
    beam:
      EI: 1.2e7 * (1 - 0.45*x/L)**3
      GJ: 1.3e6 * (1 - 0.4*x/L)**3
      mass: 44 * (1 - 0.35*x/L)**1
      polar_inertia: 11 * (1 - 0.35*x/L)**2
      cg_offset:
        x: [0, 6.1]
        value: [0.22, 0.09]
    ends: {root: free, tip: free}
    attachments:
    - {x: 2.23, mass: 35, cg_offset: 0.41}
    modes: 4
  rigid_body_modes: 3
  omega: [162.893501349, 207.816406041, 340.024515927, 396.357751318]

- name: coupled with an interior support
  case:
    motion: coupled
    length: 6.1
    beam:
      EI: 1.2e7 * (1 - 0.45*x/L)**3
      GJ: 1.3e6 * (1 - 0.4*x/L)**3
      mass: 44 * (1 - 0.35*x/L)**1
      polar_inertia: 11 * (1 - 0.35*x/L)**2
      cg_offset:
        x: [0, 6.1]
        value: [0.22, 0.09]
    ends: {root: sliding, tip: free}
    attachments:
    - {x: 1.63, support: pinned}
    - {x: 4.91, mass: 21, cg_offset: 0.3, mount: 400000.0}
    modes: 4
  rigid_body_modes: 0
  omega: [49.3870683854, 120.079796045, 160.645268257, 273.74570793]

- name: torsion with discs, a step and a spring
  case:
    motion: torsion
    length: 2.4
    beam:
      GJ:
        x: [0, 1.03, 1.03, 2.4]
        value: [80000.0, 65000.0, 21000.0, 14000.0]
      polar_inertia:
        x: [0, 1.03, 1.03, 2.4]
        value: [0.9, 0.75, 0.31, 0.2]
    ends: {root: clamped, tip: free}
    attachments:
    - {x: 0.59, polar_inertia: 0.8}
    - {x: 1.71, torsional_spring: 33000.0}
    - {x: 2.4, polar_inertia: 0.37}
    modes: 4
  rigid_body_modes: 0
  omega: [186.863334202, 324.335921796, 710.549319077, 1063.3239682]

- name: torsion free-free with discs
  case:
    motion: torsion
    length: 2.4
    beam:
      GJ:
        x: [0, 1.03, 1.03, 2.4]
        value: [80000.0, 65000.0, 21000.0, 14000.0]
      polar_inertia:
        x: [0, 1.03, 1.03, 2.4]
        value: [0.9, 0.75, 0.31, 0.2]
    ends: {root: free, tip: free}
    attachments:
    - {x: 0, polar_inertia: 1.4}
    - {x: 1.57, polar_inertia: 0.45}
    modes: 4
  rigid_body_modes: 1
  omega: [216.874944638, 566.885504202, 642.015009526, 1267.29269385]

- name: stepped with interior supports and springs
  case:
    length: 3
    beam:
      EI:
        x: [0, 1.13, 1.13, 2.29, 2.29, 3]
        value: [3, 3, 1.2, 1.2, 0.5, 0.35]
      mass:
        x: [0, 1.13, 1.13, 2.29, 2.29, 3]
        value: [1.7, 1.7, 1.1, 1.1, 0.7, 0.6]
    ends: {root: pinned, tip: free}
    attachments:
    - {x: 0, rotational_spring: 6}
    - {x: 0.47, mass: 0.4, mount: 190}
    - {x: 0.93, support: pinned}
    - {x: 1.52, mass: 0.3, rotary_inertia: 0.012, spring: 85}
    - {x: 2.17, support: pinned, rotational_spring: 2.5}
    - {x: 3, spring: 11, rotational_spring: 0.4}
    modes: 4
  rigid_body_modes: 0
  omega: [9.2951771134, 12.5043278576, 15.8996744671, 24.712750334]

- name: two sprung masses
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1}
    ends: {root: clamped, tip: free}
    attachments:
    - {x: 0.413, mass: 0.25, mount: 42}
    - {x: 0.871, mass: 0.1, mount: 3.1, rotary_inertia: 0.0012}
    modes: 4
  rigid_body_modes: 0
  omega: [2.78829419854, 6.7386636645, 10.8878093351, 18.9220846748]

- name: EI falling to a millionth
  case:
    length: 1
    beam:
      EI:
        x: [0, 1]
        value: [1, 1.0e-06]
      mass: 1
    ends: {root: clamped, tip: free}
    modes: 4
  rigid_body_modes: 0
  omega: [3.07064200205, 15.6251980024, 39.710902617, 74.8608692718]

- name: millionfold step down in EI
  case:
    length: 1
    beam:
      EI:
        x: [0, 0.437, 0.437, 1]
        value: [1000000.0, 1000000.0, 1, 1]
      mass: 1 * (1 - 0.4*x/L)**1
    ends: {root: clamped, tip: free}
    modes: 4
  rigid_body_modes: 0
  omega: [13.8267058051, 83.6933088051, 232.115541993, 453.717372362]

- name: millionfold step up in EI
  case:
    length: 1
    beam:
      EI:
        x: [0, 0.437, 0.437, 1]
        value: [1, 1, 1000000.0, 1000000.0]
      mass: 1 * (1 - 0.4*x/L)**1
    ends: {root: clamped, tip: free}
    modes: 4
  rigid_body_modes: 0
  omega: [4.45118721762, 36.7380221219, 153.355094732, 371.843211617]

- name: sliding-pinned with rotary inertia
  case:
    length: 1
    beam: {EI: 1 * (1 - 0.5*x/L)**3, mass: 1 * (1 - 0.4*x/L)**1, rotary_inertia: 0.004 * (1 - 0.5*x/L)**3}
    ends: {root: sliding, tip: pinned}
    attachments:
    - {x: 0.317, mass: 0.2, rotary_inertia: 0.006}
    modes: 4
  rigid_body_modes: 0
  omega: [1.6889807143, 14.0100412472, 33.0450622817, 67.2281800203]

- name: complete wedge
  case:
    length: 1
    beam: {EI: (1 - x)**3, mass: 1 - x}
    ends: {root: clamped, tip: free}
    modes: 4
  rigid_body_modes: 0
  omega: [5.31509942365, 15.207167955, 30.0198091457, 49.7633446379]

- name: complete cone
  case:
    length: 1
    beam: {EI: (1 - x)**4, mass: (1 - x)**2}
    ends: {root: clamped, tip: free}
    modes: 4
  rigid_body_modes: 0
  omega: [8.71925885508, 21.1456623879, 38.4537712277, 60.6801387751]
