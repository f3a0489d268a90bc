"""An analyzer's amplifiers, a column to each station, and the leads between them."""

import re

from matplotlib.figure import Figure

from beamtab.reports.figures.along import INK
from beamtab.studies.circuit import Circuit

#: The height of each kind of output. An inverter stands a little below its own input.
_ROWS = {"v": 2, "y": 1, "m": 0, "f": -1, "w": -2, "z": -3}


def _place(name: str) -> tuple[float, float]:
    found = re.fullmatch(r"(not_)?([a-z])(\d+)", name)
    assert found
    aside = 0.35 if found[1] else 0.0
    return int(found[3]) + aside, _ROWS[found[2]] - aside


def patch_diagram(circuit: Circuit, figure: Figure) -> None:
    axes, size = figure.subplots(), min(24, 260 / (len(circuit.amplifiers) / 3 + 1))
    for name, amplifier in circuit.amplifiers.items():
        x, y = _place(name)
        for source in amplifier.inputs.keys() & circuit.amplifiers.keys() - {name}:
            lead = {"arrowstyle": "->", "color": "0.55", "shrinkA": size / 2, "shrinkB": size / 2}
            lead["connectionstyle"] = "arc3,rad=0.15"
            axes.annotate("", (x, y), _place(source), arrowprops=lead)
        shape, colour = ("s", "C0") if amplifier.integrates else ("o", "C1")
        axes.plot(x, y, shape, markersize=size, color=colour, markerfacecolor="white", zorder=4)
        label = f"−{name.removeprefix('not_')}" if amplifier.sign < 0 else name.replace("not_", "¬")
        axes.text(x, y, label, ha="center", va="center", size=size / 3, color=INK, zorder=5)
    axes.margins(0.08, 0.15)
    axes.set_axis_off()
    axes.set_title("Squares integrate, and circles sum")
