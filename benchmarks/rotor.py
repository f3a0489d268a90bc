"""The Campbell diagram of a stepped shaft with three discs, beside ROSS, as a ratio from one run.

pip install ".[benchmark]"; python benchmarks/rotor.py
"""

from timing import time_ratio  # isort: skip

import numpy as np
import ross

import beamtab

SPEEDS, MODES = np.linspace(0, 1000, 51), 6
E, G, DENSITY = 211e9, 81.2e9, 7810
#: Length and diameter.
SEGMENTS = [(0.2, 0.04), (0.3, 0.06), (0.4, 0.08), (0.3, 0.06), (0.2, 0.04)]
#: By the joint between segments that each is at: mass, diametral and polar inertia.
DISCS = {2: (30, 0.17, 0.32), 3: (50, 0.42, 0.80), 5: (10, 0.03, 0.055)}
#: Likewise: the stiffness sideways and upright.
BEARINGS = {0: (2e7, 1.2e7), 4: (3e7, 2e7)}


def our_case():
    lengths, diameters = np.transpose(SEGMENTS)
    x = np.append(0, np.cumsum(lengths)).round(9)
    diameter = {"x": np.repeat(x, 2)[1:-1], "value": np.repeat(diameters, 2)}
    section = {"shape": "circle", "diameter": diameter, "include": ["shear", "rotary_inertia"]}
    discs = [
        {"x": x[at], "mass": mass, "rotary_inertia": diametral, "polar_inertia": polar}
        for at, (mass, diametral, polar) in DISCS.items()
    ]
    bearings = [{"x": x[at], "spring_edge": k[0], "spring": k[1]} for at, k in BEARINGS.items()]
    return {
        "length": x[-1],
        "rotation": {"speed": 0, "about": "axis"},
        "ends": {"root": "free", "tip": "free"},
        "beam": {"section": section, "material": {"E": E, "G": G, "density": DENSITY}},
        "attachments": discs + bearings,
        "modes": MODES,
    }


def their_rotor(each=4):
    steel = ross.Material(name="steel", rho=DENSITY, E=E, G_s=G)
    shaft = [
        ross.ShaftElement(length / each, 0, diameter, material=steel)
        for length, diameter in SEGMENTS
        for _ in range(each)
    ]
    discs = [ross.DiskElement(each * at, *sizes) for at, sizes in DISCS.items()]
    bearings = [
        ross.BearingElement(each * at, kxx=kxx, kyy=kyy, cxx=0)
        for at, (kxx, kyy) in BEARINGS.items()
    ]
    return ross.Rotor(shaft, discs, bearings)


def main():
    case = beamtab.load_case(our_case())
    # ROSS remembers a rotor's answers, so each run has its own, built beforehand.
    rotors = iter([their_rotor() for _ in range(12)])

    def ours():
        """With the building of the model, the critical speeds, and each mode's whirl."""
        return beamtab.sweep(case, "rotation.speed", SPEEDS).omega

    def theirs():
        return next(rotors).run_campbell(SPEEDS, frequencies=MODES).wd

    finer = [beamtab.solve(case, modes=24, set={"rotation.speed": s}).omega for s in SPEEDS[::5]]
    exact = np.array(finer)[:, :MODES]
    for name, diagram in (("beamtab", ours), ("ROSS, 20 elements", theirs)):
        error = np.abs(np.sort(diagram()[::5]) / exact - 1).max()
        print(f"{name}: within {error:.0e} of beamtab's solution for 24 modes")
    print(f"ROSS takes {time_ratio(theirs, ours, 5, 1):.1f} times as long")


if __name__ == "__main__":
    main()
