"""A BModes file, whose values are known by their order. Labels differ from file to file."""

import re

import numpy as np

from beamtab.inputs.numbers import plain_number
from beamtab.inputs.turbines.text_files import Line, TextFile
from beamtab.model import limits
from beamtab.model.arrays import Floats

_FLAG = re.compile(r"\s*\.?(?:true|false|t|f)\.?(?![^\s,])", re.IGNORECASE)
GENERAL = "beam_type romg romg_mult radius hub_rad precone bl_thp hub_conn modepr".split()  # noqa: SIM905
TIP = "tip_mass cm_loc cm_axial ixx_tip iyy_tip izz_tip ixy_tip izx_tip iyz_tip".split()  # noqa: SIM905
#: By the column that each multiplies.
MULTIPLIERS = {
    "mass_den": "sec_mass_mult",
    "flp_iner": "flp_iner_mult",
    "edge_iner": "lag_iner_mult",
    "flp_stff": "flp_stff_mult",
    "edge_stff": "edge_stff_mult",
    "tor_stff": "tor_stff_mult",
    "axial_stff": "axial_stff_mult",
    "cg_offst": "cg_offst_mult",
    "sc_offst": "sc_offst_mult",
    "tc_offst": "tc_offst_mult",
}
_SUPPORT = "tow_support draft cm_pform mass_pform ref_msl n_secs_m_distr n_secs_k_distr"
_WIRES = "n_attachments n_wires node_attach wire_stfness th_wire"
_KNOWN = {*GENERAL, *TIP, *MULTIPLIERS.values(), *f"id_mat nselt {_SUPPORT} {_WIRES}".split()}


def label_of(line: Line) -> str:
    """The first word after its numbers."""
    words = (word.strip(":-").casefold() for word in line.words if plain_number(word) is None)
    return next(filter(None, words), "")


class Cursor:
    """Headings and blank lines are passed over. Each value is kept, with its line."""

    def __init__(self, file: TextFile) -> None:
        self.file = file
        self.lines: dict[str, Line] = {}
        # The title may start with a number, and so may not be passed over as a heading is.
        self._next = next((at.row for at in file.lines[2:8] if _FLAG.match(at.text)), 2)

    def __getitem__(self, name: str) -> float:
        return self.lines[name].number(name)

    def place(self, name: str) -> str:
        return self.lines[name].place

    def peek(self, numeric: bool = True) -> Line | None:
        """The next line of numbers; or else the next that is not blank."""
        for index in range(self._next, len(self.file.lines)):
            line = self.file.lines[index]
            if line.numeric or _is_damaged(line) or (line.words and not numeric):
                return line
        return None

    def take(self, name: str, numeric: bool = True) -> Line:
        if not (line := self.peek(numeric)):
            raise self.file.cut_off(name)
        if (label := label_of(line)) in _KNOWN and label != name:
            raise line.refuse(f"{name} should come before this line of {label}. Add it there.")
        self._next, self.lines[name] = line.row, line
        return line

    def numbers(self, *names: str) -> None:
        for name in names:
            self.take(name).number(name)
            self.lines[name].check_commas(1)

    def array(self, name: str, count: int) -> Floats:
        """It may run over several lines. One of no values may still have a line."""
        if not count:
            if (line := self.peek(numeric=False)) and line.numeric and line.row == self._next + 1:
                self._next = line.row
            return np.zeros(0)
        values, first = list[float](), self.take(name)
        line = first
        while True:
            line.check_commas(count - len(values))
            words = line.words[: count - len(values)]
            values += line.numbers(len(words), name)
            if len(values) == count:
                self.lines[name] = first
                return np.array(values)
            following = self.peek(numeric=False)
            if not (following and following.numeric):
                raise line.refuse(f"{name} has {len(values)} of its {count} numbers. Complete it.")
            line = self.take(name)

    def matrix(self, name: str, size: int) -> Floats:
        rows = [self.take(name) for _ in range(size)]
        self.lines[name] = rows[0]
        for row in rows:
            row.check_commas(size)
        return np.array([row.numbers(size, name) for row in rows])

    def count(self, name: str, least: int = 0, most: int = limits.ROWS) -> int:
        self.take(name).check_commas(1)
        return self.lines[name].whole(name, least, most)


def _is_damaged(line: Line) -> bool:
    """A line of a known value, but with no number: it must be refused, and not passed over."""
    return any(word.strip(":").casefold() in _KNOWN for word in line.words[1:2])
