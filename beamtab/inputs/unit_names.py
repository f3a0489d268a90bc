"""Units as engineers write them, spelled for pint."""

import itertools
import re
from collections.abc import Iterator

#: What pint lacks.
DEFINITIONS = (
    "lbm = pound",
    "Msi = 1e6 * psi",
    "psf = lbf / foot ** 2",
    "ksf = kip / foot ** 2",
    "plf = lbf / foot",
    "klf = kip / foot",
    "pcf = pound / foot ** 3",
)
_MASS_OR_FORCE = "may be a mass or a force"
#: Names that pint would take, though seldom as they are meant: the doubt, and what to write.
_DOUBTFUL = {
    r"(?i:lbs?|pounds?|oz|ounces?)": (_MASS_OR_FORCE, "lbf for force or lbm for mass"),
    r"(?i:tons?)": (_MASS_OR_FORCE, "tonne or short_ton for mass, or kN or kip for force"),
    r"(?i:mt)": ("may be a metric ton, or a thousandth or a million of one", "t or kg"),
    r"(?i:grs?)": ("may be a gram or a grain", "g or grain"),
    r"m[Pp]a": ("would be a thousandth of a pascal", "MPa, or Pa"),
    r"m(?i:psi)": ("would be a thousandth of a psi", "Msi for a million psi, or psi"),
    r"Mm": ("would be a thousand kilometres", "mm or m"),
}
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−·⋅∙•×µμ", "-0123456789-*****uu")
_FACTOR = r"\(*(?:[A-Za-z_%°]+|1)\)*(?:\^-?[1-9])?\)*"
_WELL_FORMED = rf"{_FACTOR}(?:[*/]{_FACTOR})*"
_NAMES = (
    "mm cm m km in inch inches ft foot feet s ms sec min kg t tonne tonnes lbm slug slinch "
    "N daN kN GN kgf tf lbf kip kips Pa kPa MPa GPa psi ksi Msi Mpsi psf ksf plf klf pcf "
    "Hz kHz rpm rad deg metre metres meter meters"
)
#: By their lower case. MN and Mg are left out, since mN and mg are units too.
_PROPER = {name.lower(): name for name in _NAMES.split()} | {"kgs": "kg", "te": "t"}
_RUN_TOGETHER = r"(MN|(?i:[kg]?n|dan|kgf?|lb[fm]?|kip|tf?))(?i:(p?)(mm|cm|m|in|ft))"
_TURNS = r"(?i)(?:1|r|revs?|U|tr|cycles?)?/(min|minute|h|hr)|(min|minute)\^-1"


def doubt_about(unit: str) -> str | None:
    """Why this unit is refused, and what to write in its place."""
    for word in re.findall(r"[A-Za-z_]+", unit):
        glued = re.fullmatch(r"(?i)(lb)(?:in|ft)", word)
        for pattern, (doubt, instead) in _DOUBTFUL.items():
            if re.fullmatch(pattern, glued[1] if glued else word):
                return f"{word!r} {doubt}. Write {instead}."
    return None


def slip_in(unit: str) -> str | None:
    """A real unit that only a small specimen has, and is otherwise a slip of the shift key."""
    if found := re.search(r"(?<![A-Za-z])m(N|g|lbf|lbm)(?=(?:[cm]?m)?(?![A-Za-z]))", unit):
        meant = {"N": "MN", "g": "Mg or t"}.get(found[1], f"10^6 {found[1]}")
        return (
            f"{unit!r} was read with {found[0]} as a thousandth of 1 {found[1]}. Write {meant} if "
            f"that is meant, or 10^-3 {found[1]} to confirm it."
        )
    return None


def spellings(unit: str) -> Iterator[str]:
    """What the unit may mean, likeliest first. The dimension that is wanted picks one."""
    plain = _in_turns(_with_operators(unit))
    # An underscore, as in a heading's kg_m, may multiply or divide.
    first, *rest = plain.split("_")
    joined = [plain]
    if 0 < len(rest) < 4:
        for signs in itertools.product("*/", repeat=len(rest)):
            joined.append(first + "".join(s + part for s, part in zip(signs, rest, strict=True)))
    for text in joined:
        proper = re.sub(r"[A-Za-z]+", _proper, text)
        # Pounds per foot weigh as many pounds per foot.
        for spelled in (text, proper, proper.replace("plf", "(lbm/ft)")):
            if re.fullmatch(_WELL_FORMED, spelled):
                yield spelled


def _with_operators(unit: str) -> str:
    text = unit.strip().translate(_RAISED).replace("**", "^")
    text = re.sub(r"(?i)\b(in|ft|lbf|lbm|sec|min)\.(?![A-Za-z(])", r"\1", text)
    text = re.sub(r"(?i)(?:^|[\s_])per[\s_]", "/", text)
    text = re.sub(r"\^[({](-?\d)[)}]", r"^\1", text)
    text = re.sub(r"(?<=[A-Za-z)])(-?[1-9])", r"^\1", text)
    text = re.sub(r"\s*([*/^])\s*", r"\1", text)
    text = re.sub(r"(?<!\^)[-.\s]+(?=[A-Za-z(])", "*", text)
    # pint would take Nm for a yarn count.
    return re.sub(r"\b([kMG]?N|kg)(mm|cm|m|s)\b", r"\1*\2", text)


def _in_turns(text: str) -> str:
    """pint would take each of these for radians."""
    if found := re.fullmatch(_TURNS, text):
        return f"turn/{(found[1] or found[2]).lower()}"
    if re.fullmatch(r"(?i)[cr]ps|(?:r|revs?|c|cycles?)/s(?:ec)?", text):
        return "turn/s"
    return "turn/min" if text.lower() == "cpm" else re.sub(r"^/", "1/", text)


def _proper(found: re.Match[str]) -> str:
    word = found[0]
    if word.lower() in _PROPER:
        return _PROPER[word.lower()]
    if parts := re.fullmatch(_RUN_TOGETHER, word):
        sign = "/" if parts[2] else "*"
        return f"{_PROPER.get(parts[1].lower(), parts[1])}{sign}{parts[3].lower()}"
    return word
