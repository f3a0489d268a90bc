"""Headings and positions in the notations of other trades and countries, made plain."""

import re

_CYRILLIC = {"мм": "mm", "см": "cm", "м": "m", "кг": "kg", "кгс": "kgf", "т": "t", "тс": "tf"}
_CYRILLIC |= {"Н": "N", "кН": "kN", "МН": "MN", "Па": "Pa", "МПа": "MPa", "ГПа": "GPa"}
#: `Level 2` and `Sta 2` may only be counted.
_LEVEL = r"(?i)(?:elev|el|rl|level|sta|ch)\.? ?(?=[-+−±] ?\d|\d+[.,+]\d)|(?:elev|el|rl)\.? (?=\d)"
_FEET_AND_INCHES = r"""(\d+) ?['′][- ]*(\d+(?:\.\d+)?)(?: (\d+)/([1-9]\d*))? ?(?:["″]|'')"""


def respelled(heading: str) -> str:
    """`кН·м²`, the French `kg/ml` for a running metre, and `massKgPerM`."""
    text = re.sub(r"(?<=[,[(/·*])( ?)([А-я]+)(?=[²⁴24]?(?:$|[])/·*]))", _in_latin, heading)
    text = re.sub(r"(?<=kg/m)l\b|(?<=N/m)l\b", "", text)
    return re.sub(r"(?<=[a-z]{3})(Kg|Lbm|Lbf|K?N)Per(M|Mm|Ft|In)$", r" \1/\2", text)


def _in_latin(found: re.Match[str]) -> str:
    return found[1] + _CYRILLIC.get(found[2], found[2])


def plain_position(text: str) -> str:
    """A level `EL +5.0`, a chainage `1+250` or `12+50`, or feet and inches."""
    if len(text) > 40:
        return text
    if found := re.fullmatch(_FEET_AND_INCHES, text):
        inches = 12 * int(found[1]) + float(found[2]) + int(found[3] or 0) / int(found[4] or 1)
        return f"{inches:.0f} in" if inches % 1 == 0 else f"{round(inches * 1e6)}e-6 in"
    level = re.match(_LEVEL, text)
    rest = text[level.end() :] if level else text
    if found := re.fullmatch(r"(\d+)\+(\d{2,3}(?:[.,]\d+)?)", rest):
        return found[1] + found[2]
    return rest if level else text


def from_latex(line: str) -> str:
    """A row of a `tabular`, with tabs between its cells."""
    if re.match(r"\s*\\(?:begin|end)\{", line):
        return ""
    line = re.sub(r"\\\\|\\(?:hline|(?:top|mid|bottom)rule)|\$", "", line.replace("\t", " "))
    line = re.sub(r"\\(?:textbf|text|mathrm)\{([^{}]*)\}", r"\1", line)
    line = re.sub(r"\^\{(-?\d+)\}", r"^\1", re.sub(r"\\[, ]|~", " ", line))
    return line.replace(r"\times", "×").replace(r"\cdot", "·").replace("&", "\t")
