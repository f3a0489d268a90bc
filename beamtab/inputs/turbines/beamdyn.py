"""OpenFAST's BeamDyn: a primary file with the key points, and a blade file of 6 × 6 matrices.

The matrices are in IEC's axes, in the twisted frame. Twist is in degrees about minus z.
"""

import itertools
import math
import re

import numpy as np

from beamtab.inputs.turbines import matrix_beams as beams
from beamtab.inputs.turbines.between_rows import MOST_STATIONS, Stations
from beamtab.inputs.turbines.bodies import UPRIGHT
from beamtab.inputs.turbines.imported import Imported, chosen_part
from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.model.arrays import Floats

#: The spline is cut into straight pieces that meet at no more than about this angle.
_KINK = math.radians(1.5)
#: With this many pieces to a key point, the kind of spline matters.
_SPARSE = 3
#: A station is its position, and six rows for each matrix.
_STATION_LINES = 13


def read(file: TextFile, part: str | None) -> Imported:
    """Of a primary file, a blade file, or the driver's file that names a primary one."""
    chosen_part(part, ["blade"], file.name)
    case = Imported(f"BeamDyn blade, from {file.path.name}", file.name)
    case.lacks_hub(file.path.name, file.name)
    if file.find("GlbPos(1)"):
        case.warn(f"left out of {file.path.name}: the root's motion, gravity and the loads.")
        file = _named_by(file, "InputFile")
    if file.find("member_total", "kp_total"):
        _read_primary(file, case)
        file = _named_by(file, "BldFile")
    else:
        case.need("length", "a BeamDyn blade file has no length.", "61.5", file.name)
        case.warn(
            f"{file.path.name} has no twist or prebend, so the blade is straight and untwisted. "
            "For those, open BeamDyn's primary file.",
            unless="beam.pretwist",
        )
    _read_sections(file, case)
    return case


def _named_by(file: TextFile, label: str) -> TextFile:
    line = file.labelled(label)
    return file.named(line, line.words[0])


def _read_primary(file: TextFile, case: Imported) -> None:
    members = file.labelled("member_total").whole("member_total", 1)
    counted = file.labelled("kp_total")
    total = counted.whole("kp_total", 2, MOST_STATIONS)
    listed = file.table(counted, members, 2, "the members")[1]
    sizes = [line.whole("a member's count of key points", 2, index=1) for line in listed]
    if sum(sizes) - members + 1 != total:
        raise counted.refuse(
            f"kp_total is {total}, but the members have {sum(sizes) - members + 1} key points, "
            "counting a shared one once. Correct the counts."
        )
    rows, lines = file.table(listed[-1], total, 4, "the key points")
    if (extra := next(iter(file.lines[lines[-1].row :]), None)) and _is_a_row(extra):
        raise extra.refuse(f"this is one more key point than the {total} counted. Correct that.")
    beams.check_distinct(rows[:, :3], [line.place for line in lines])
    ends = np.cumsum([0, *(size - 1 for size in sizes)])
    pieces = [_along_spline(rows[first : last + 1])[1:] for first, last in itertools.pairwise(ends)]
    rows, place = np.vstack([rows[:1], *pieces]), lines[0].place
    if len(rows) > _SPARSE * total:
        case.warn(
            f"{place}: the key points are too few to settle the curve. They were joined by a "
            "natural cubic spline, and BeamDyn's own fit may differ. Add key points.",
            about="axis.points",
        )
    fractions = beams.give_axis(case, rows[:, :3] @ UPRIGHT.T, place, "the key points")
    beams.give_twist(case, fractions, -rows[:, 3], place, "Minus initial_twist")
    actuator = file.find("UsePitchAct")
    if actuator and actuator.words[0].strip(".").casefold() in ("t", "true"):
        text = f"{actuator.place}: the pitch actuator was left out, so the root is clamped."
        case.warn(text, unless="ends.root")


def _is_a_row(line: Line) -> bool:
    return re.match(r"\s*(?:[-+.\d][-+.\deEdD]*(?:[\s,]+|$)){4}", line.text) is not None


def _along_spline(rows: Floats) -> Floats:
    """A member's rows, and more on the natural cubic spline through them where it bends sharply."""
    steps = np.linalg.norm(np.diff(rows[:, :3], axis=0), axis=1)
    slopes = np.diff(rows, axis=0) / steps[:, None]
    kinks = np.pad(np.linalg.norm(np.diff(slopes[:, :3], axis=0), axis=1), 1)
    counts = np.ceil(np.maximum(kinks[:-1], kinks[1:]) / _KINK).astype(int)
    if counts.max() <= 1:
        return rows
    from scipy.interpolate import CubicSpline

    knots = np.append(0, np.cumsum(steps))
    places = [
        np.linspace(start, end, max(count, 1), endpoint=False)
        for (start, end), count in zip(itertools.pairwise(knots), counts, strict=True)
    ]
    spline = CubicSpline(knots, rows, bc_type="natural")
    return np.asarray(spline(np.concatenate([*places, knots[-1:]])))


def _read_sections(file: TextFile, case: Imported) -> None:
    counted = file.labelled("station_total")
    count = counted.whole("station_total", 2, MOST_STATIONS)
    lines = [line for line in file.lines[_heading(file, counted).row :] if line.text.strip()]
    if len(lines) < count * _STATION_LINES:
        # A fault in what is there says more than that the file is short.
        _matrices(lines[: len(lines) // _STATION_LINES * _STATION_LINES])
        raise file.cut_off(f"the end of station {len(lines) // _STATION_LINES + 1} of {count}")
    lines = lines[: count * _STATION_LINES]
    stiffness, mass = (beams.turned(each, UPRIGHT) for each in _matrices(lines))
    first = lines[::_STATION_LINES]
    eta = np.array([line.number("a station's position") for line in first])
    eta = beams.checked_fractions(eta, [line.place for line in first], "the stations' position")
    how = "BeamDyn's rows and columns 3, -2, 1, 6, -5, 4"
    for give, matrices, row in ((beams.give_stiffness, stiffness, 1), (beams.give_mass, mass, 7)):
        places = [line.place for line in lines[row::_STATION_LINES]]
        give(case, Stations.of(eta), beams.linear(matrices), places, how)
    damping = file.find("damp_type", "damp_flag")
    if damping and damping.words[0] != "0":
        case.warn(f"{damping.place}: the damping was left out, so the modes are undamped.")


def _heading(file: TextFile, counted: Line) -> Line:
    """The one above the stations. The blocks of damping before it differ between versions."""
    ruled = [line for line in file.lines[counted.row :] if re.match(r"\s*[-=]{2}", line.text)]
    named = [line for line in ruled if "distributed" in line.text.casefold()]
    if not ruled:
        raise file.cut_off("the heading of the distributed properties")
    return named[0] if named else ruled[-1]


def _matrices(lines: list[Line]) -> tuple[Floats, Floats]:
    rows = []
    for index, line in enumerate(lines):
        station, row = divmod(index, _STATION_LINES)
        if row:
            rows.append(line.numbers(6, f"a matrix of station {station + 1}"))
        elif _is_a_row(line):
            raise line.refuse(
                f"the position of station {station + 1} should be here, on a line of its own. "
                "Give each station that, and then twelve rows."
            )
    both = np.array(rows).reshape(-1, 2, 6, 6)
    return both[:, 0], both[:, 1]
