"""The name, unit and power of ten in a heading or a note.

Units are told from other words by a short list, since pint knows a unit by almost any name.
"""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from beamtab.inputs.numbers import POWER_OF_TEN, power_of_ten
from beamtab.inputs.tables.respelling import respelled

LENGTH_UNIT = r"(?:[cdkm]?m|(?:milli|centi)?met(?:re|er)s?|in(?:ch(?:es)?)?|ft|f(?:oo|ee)t)"
_LOAD_UNIT = r"(?:(?:da|[kmg])?n|kg[fs]?|k?lb[sfm]?|kips?|tf)"
_OTHER_UNIT = (
    r"(?:(?:kilo|mega)?newtons?|(?:kilo)?grams?|m?g|te?|mt|gr|ton(?:ne)?s?|pounds?|slugs?|slinch"
    r"|[kmg]?pa|[kmp]si|mpsi|[kp][slc]f|m?s|sec(?:onds?)?|deg|rad)"
)
_EXPONENT = r"(?:(?:\^|\*\*)?-?[1-6](?!\d)|⁻?[¹²³⁴])"
_ATOM = rf"(?:{_LOAD_UNIT}p?{LENGTH_UNIT}|{_LOAD_UNIT}|{LENGTH_UNIT}|{_OTHER_UNIT})"
FACTOR = rf"{_ATOM}\.?{_EXPONENT}?"
UNIT = re.compile(rf"{FACTOR}(?:(?:[ _]per[ _]| ?[*/·⋅∙•×._-] ?| ){FACTOR})*", re.IGNORECASE)
_PERCENT = r"(?i)(?:%|per ?cent|pct)(?: ?(?:of )?(?:span|length|height|radius|[LRH]))?"
_NO_UNIT = r"(?i)[-–—1/]?|--+|none|n/?a|[xzrsy]/[lrh]|frac(?:tion)?|non-?dim\w*|dimensionless"

_WORDS = {
    **dict.fromkeys(("thousand", "tausend", "tsd", "millier", "000"), 1e3),
    **dict.fromkeys(("millionen", "million", "mio"), 1e6),
    **dict.fromkeys(("billion", "mrd"), 1e9),
    "lakh": 1e5,
    "crore": 1e7,
}
SCALE_WORD = rf"(?i:(?<![\d.,])['’]?(?:{'|'.join(_WORDS)})s?\.?)"
_E_NOTATION = r"1(?:\.0*)?[eE][-+]?\d\d?|[eE](?:[-+]\d\d?|[369])"
_TEN = rf"{POWER_OF_TEN}|{_E_NOTATION}|{SCALE_WORD}"
_ROUND = r"1(?:[, ]?000)+|100?|0\.0*1"
_SCALE = rf"(?:[xX×*·/÷] ?(?:{_TEN}|{_ROUND})|{_TEN}|{_ROUND})(?![\d.^])"
#: What opens a row of scales.
SCALE_NAME = r"(?:scal(?:e|ing)(?: factor)?|fa[ck]tor|facteur|mult(?:\.|iplier|ipli[ck]ator)?)"
_BRACKETS = r"\[([^][]*)\]|\{([^{}]*)\}|\(((?:[^()]|\([^()]*\))*)\)"
#: What may part a name from its unit. Nothing need, after EI or before a sign.
_GAP = re.compile(
    r"(?<=\S)(?:[ _,:=|]+(?:[-/] ?)?|[-.](?=[A-Za-z])"
    r"|(?<=^EI|^GJ)|(?=[xX×*·/÷] ?[1eE])|/|(?=%))"
)
#: Words that say which property or direction is meant, and so are no unit.
QUALIFIER = (
    r"(?:flap(?:wise)?|flp|edge(?:wise)?|edg|lag|chordwise|fa|ss|fore ?aft|side ?(?:to)? ?side"
    r"|[xyz]{1,2}|[123]{1,2}|vert(?:ical)?|lat(?:eral)?|horiz(?:ontal)?|major|minor|strong|weak"
    r"|eff(?:ective)?|oo?p|ip|(?:in|out of) plane)"
)
#: Units that are as likely to be a subscript: E_s, D_in, EI_te.
SUBSCRIPT = r"(?i)[a-z]|in|te|ms|gr|mt|tf|mg|mn|gn|sec|rad"


class Label(NamedTuple):
    name: str = ""
    unit: str = ""
    scale: float = 1.0
    #: Whether the unit stands in brackets or by itself, so that it can be nothing else.
    certain: bool = False
    #: Whether the scale follows the name, as in EI × 10⁶, which some mean the other way round.
    times: bool = False
    #: What stands in brackets, and is not a unit on the short list.
    aside: str = ""

    @property
    def measures(self) -> bool:
        return bool(self.unit) or self.scale != 1

    @property
    def may_be_subscript(self) -> bool:
        tonnes = re.search(r"(?i)mass|weight", self.name) and self.unit in ("t", "te", "g", "N")
        return not (self.certain or tonnes) and bool(re.fullmatch(SUBSCRIPT, self.unit))


def _is_unit(text: str) -> bool:
    named = re.match(r"[mtsg] in ", text)  # As in `m in kg/m`.
    return len(text) < 60 and not named and bool(UNIT.fullmatch(re.sub(r"[()]", "", text)))


def _scale_of(text: str) -> float:
    text = text.lstrip("xX×*·/÷ ")
    if re.fullmatch(POWER_OF_TEN, text):
        return power_of_ten(text)
    word = text.lower().strip("'’.").removesuffix("s")
    return _WORDS.get(word) or float(re.sub(r"[, ]", "", re.sub(r"^[eE]", "1e", text)))


@lru_cache(maxsize=1024)
def measure(text: str) -> Label | None:
    """`kN m2`, `x10^6` or `10^6 N m2`. None if the text holds anything else."""
    text = " ".join(text.split())
    if found := re.fullmatch(_BRACKETS, text):
        text = found[found.lastindex or 0].strip()
    if re.fullmatch(_NO_UNIT, text):
        return Label(certain=True)
    if re.fullmatch(_PERCENT, text):
        return Label(unit="%", certain=True)
    if found := re.fullmatch(r"(?i)in[ _](?:units of )?(.+)", text):
        return measure(found[1])
    if _is_unit(text):
        return Label(unit=text, certain=True)
    for form in (
        rf"(?P<scale>{_SCALE})(?: of)?[ *·×_,]*(?P<unit>.*)",
        rf"(?P<unit>.+?)[ _,]*(?<![\d^])(?P<scale>{_SCALE})",
    ):
        found = re.fullmatch(form, text)
        if found and (not found["unit"] or _is_unit(found["unit"])):
            return Label("", found["unit"], _scale_of(found["scale"]), certain=True)
    return None


def narrow(text: str) -> str:
    """With plain letters and signs for East Asian ones, such as ｋＮ, ㎜ and 【."""
    if text.isascii():
        return text
    wide = r"[\u3300-\u33ff\uff00-\uffef]+"
    text = re.sub(wide, lambda found: unicodedata.normalize("NFKC", found[0]), text)
    return text.translate(str.maketrans("【】・", "[]·"))


def unmarked(text: str) -> str:
    """Without a comment mark, or the word that opens a row of units."""
    text = re.sub(
        r"^(?:[#!]|//|%(?=.*\w))+\s*", "", " ".join(respelled(narrow(text[:300])).split())
    )
    return re.sub(rf"(?i)^(?:units?|{SCALE_NAME})(?:\s*[:=]\s*|$)", "", text)


def only_measure(text: str) -> Label | None:
    """A cell that is a unit or a scale and nothing else."""
    return measure(text[:300]) or measure(unmarked(text))


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """`EI [kN m²]`, `EI x10^6 (N m2)`, `EI / kNm2`, `EI_kNm2` or `EI in kN m2`."""
    if re.fullmatch(r"% ?(?:of )?(?i:span|length|height)", text):
        # The sign may be a comment mark. The positions will tell.
        return Label(text.split()[-1].lstrip("%"), "%")
    text = unmarked(text).translate(str.maketrans("<>", "()"))
    whole = None if text.isdigit() else measure(text)
    if whole and whole.measures and not re.match(r"(?i)[mtsgxe](?:$|[ _,\d])", text):
        return whole
    text = re.sub(r"^([^[({,]+), ([^][(){}]+)$", r"\1 [\2]", text)
    bracketed = _in_brackets(text)
    rest = " ".join(re.sub(_BRACKETS, " ", text).split()).strip(" ,:/*†¹")
    if per := re.fullmatch(rf"(?i)(.*(?:mass|weight|wt)) ?(?:/|per) ?({LENGTH_UNIT})", rest):
        whole_load = re.fullmatch(rf"(?i){_ATOM}", bracketed.unit)
        unit = f"{bracketed.unit}/{per[2]}" if whole_load else bracketed.unit
        return Label(rest, unit, bracketed.scale, True, aside=bracketed.aside)
    label = _split(rest, not bracketed.unit)
    return label._replace(
        unit=bracketed.unit or label.unit,
        scale=bracketed.scale if label.scale == 1 else label.scale,
        certain=bool(bracketed.unit),
        aside=bracketed.aside,
    )


def _in_brackets(text: str) -> Label:
    unit, scale, asides = "", 1.0, []
    for found in re.finditer(_BRACKETS, text):
        inside = found[found.lastindex or 0].strip()
        if re.fullmatch(r"\d\d?", inside):
            continue  # A column's number, or a footnote's.
        for part in [inside] if measure(inside) else re.split(r"[,;] ", inside):
            if label := measure(part):
                unit, scale = unit or label.unit, scale * label.scale
            else:
                asides.append(part)
    return Label("", unit, scale, aside=" ".join(asides))


def _split(text: str, unit_wanted: bool) -> Label:
    """A name, and the longest measure that can follow it."""
    for gap in _GAP.finditer(text):
        name, tail = text[: gap.start()], text[gap.end() :]
        found = measure(tail)
        if not found or not found.measures or re.fullmatch(rf"{_ROUND}|000", tail):
            continue
        if unit_wanted or not found.unit:
            times = found.scale != 1 and tail[0] in "xX×*·" and "/" not in gap[0]
            return Label(name, found.unit, found.scale, times=times)
    return Label(text)


def units_among(text: str) -> list[str]:
    """Those that stand anywhere in the text, and are too long to be a subscript."""
    found = re.findall(rf"(?i)(?<![^\W_]){UNIT.pattern}(?![^\W_])", text)
    return [unit.removeprefix("in ") for unit in found if not re.fullmatch(SUBSCRIPT, unit)]
