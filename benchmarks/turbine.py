"""The whole run on a windIO blade, beside pyBModes', as a ratio from one run.

pip install ".[benchmark]"; python benchmarks/turbine.py IEA-22-280-RWT.yaml

The file is windIO/examples/turbine/IEA-22-280-RWT.yaml of github.com/IEAWindSystems/windIO.
"""

from timing import command_runner, compile_package, time_ratio  # isort: skip

import json
import sys

MODES = 8
PEER = f"""
import sys
from pybmodes.models import RotatingBlade
print(RotatingBlade.from_windio(sys.argv[1]).run(n_modes={MODES}).frequencies[:{MODES}].tolist())
"""


def compare(path):
    """Each starts Python, reads the file, finds the modes and prints them, with its defaults."""
    compile_package()
    solve = ["-m", "beamtab", "solve", path, "--modes", str(MODES)]
    ours, peer = command_runner(*solve), command_runner("-c", PEER, path)
    modes = json.loads(command_runner(*solve, "--format", "json")().stdout)["modes"]
    print("beamtab, Hz: ", *(f"{mode['hertz']:.4f}" for mode in modes))
    print("pyBModes, Hz:", *(f"{hertz:.4f}" for hertz in json.loads(peer().stdout)))
    print(f"beamtab reaches {max(mode['error_estimate'] for mode in modes):.0e}")
    print(f"pyBModes takes {time_ratio(peer, ours, 5, 0):.1f} times as long")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    compare(sys.argv[1])
