"""A whole `beamtab solve` of untidy beams that name no method, in units of `import numpy`.

pip install .; python benchmarks/default_run.py [BEAMS]
"""

from timing import command_runner, compile_package, time_ratio  # isort: skip

import sys
import tempfile
from pathlib import Path

import numpy as np
import yaml

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from references.random_beams import random_beam

if __name__ == "__main__":
    compile_package()
    bare, ratios = command_runner("-c", "import numpy"), []
    with tempfile.TemporaryDirectory() as folder:
        case = Path(folder) / "case.yaml"
        for seed in range(int(sys.argv[1]) if sys.argv[1:] else 240):
            case.write_text(yaml.safe_dump(random_beam(seed)))
            ratios.append(time_ratio(command_runner("-m", "beamtab", "solve", case), bare, 2, 0))
    median, most = np.percentile(ratios, [50, 95])
    print(f"{len(ratios)} beams: median {median:.2f}, 95 % within {most:.1f}")
    print(f"the slowest, seed {np.argmax(ratios)}: {max(ratios):.1f}")
