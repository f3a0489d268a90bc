"""Numbers as people and programs write them."""

import re

_SPELLINGS = str.maketrans(
    {"−": "-", "–": "-", "‐": "-", "‑": "-", "D": "e", "d": "e", "E": "e"}
    | {chr(0xFF10 + digit): str(digit) for digit in range(10)}
)
#: A plain number, as a regular expression.
NUMBER = r"[-+−–]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eEdD][-+−–]?[0-9]+)?"
#: 10^6, 10**-3 or 10⁶, as a regular expression.
POWER_OF_TEN = r"10(?:\s?(?:\^|\*\*)\s?(?:[-+−]?\d\d?|[({][-+−]?\d\d?[)}])|⁻?[⁰¹²³⁴-⁹]{1,2})"
_PLAIN = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[-+]?[0-9]+)?")
_SPACES = " \u00a0\u202f\u2009'’"
_GROUPED = {
    mark: re.compile(
        rf"[-+]?(?:[1-9][0-9]{{0,2}}(?:[{other}{_SPACES}][0-9]{{3}})+|[0-9]*)"
        rf"(?:[{mark}][0-9]*)?(?:e[-+]?[0-9]+)?"
    )
    for mark, other in (".,", ",.")
}


def _spelled(text: str) -> str:
    """A drawing's datum level is ±0.00. Before any other number, that sign is a tolerance."""
    text = text.strip().translate(_SPELLINGS)
    if text.startswith(("±", "+/-", "+-")):
        return re.sub(r"^(?:±|\+/?-) ?(?=[0.,]+$)", "", text)
    return text


def plain_number(text: str) -> float | None:
    """`1e7`, `010`, `1.0D+07` or `−3`; None for anything else."""
    if len(text) > 400:
        return None
    if _PLAIN.fullmatch(text):
        return float(text)
    spelled = _spelled(text)
    return float(spelled) if _PLAIN.fullmatch(spelled) else None


def grouped_number(text: str, decimal_mark: str) -> float | None:
    """A number with this decimal mark, perhaps with its thousands set apart."""
    spelled = _spelled(text)
    if spelled[1:2] == " ":
        spelled = re.sub(r"^([-+]) (?=\d+[.,]\d)", r"\1", spelled)  # An elevation: + 2.50.
    if len(spelled) > 400 or not _GROUPED[decimal_mark].fullmatch(spelled):
        return None
    digits = re.sub(rf"[^-+0-9e{decimal_mark}]", "", spelled)
    return plain_number(digits.replace(",", "."))


def power_of_ten(text: str) -> float:
    """The value of what POWER_OF_TEN matches."""
    exponent = text[2:].translate(str.maketrans("⁻−⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789"))
    return float("1e" + re.sub(r"[^-0-9]", "", exponent))


def quoted(text: str) -> str:
    """Users' text, short and harmless, for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
