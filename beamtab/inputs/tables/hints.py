"""Signs of a unit or a scale in text that was not understood, whatever its language.

A sign is never applied. It only has the text quoted to the user.
"""

import re

from beamtab.inputs.numbers import POWER_OF_TEN
from beamtab.inputs.tables.labels import FACTOR, SCALE_WORD, SUBSCRIPT, UNIT, narrow

#: Text is searched no further than this.
LONGEST = 2000
_SCALES = [
    POWER_OF_TEN,
    r"(?<![a-z])[x×*✕х] ?1[0e]|[/÷] ?1[, .]?000(?!\d*[1-9])|\^ ?[-(]*[369]\b",
    r"(?<![\w.,])(?:10?e[-+]?\d|1[.,]0+e[-+]?\d|10[-+ ]?[369]\b|'?000s)",
    r"\bscale|multipl|divid|fa[ck]t(?:o|eu)r\W*(?:of )?10|\b(?:kilo|mega|giga)\b",
    r"(?-i:(?:^|\w )k\s*$)",
    rf"(?<![a-z])(?!000){SCALE_WORD}(?![a-z\d])|thousand|[mb]illion",
    # Thousands and millions in other languages.
    r"\b(?:tausend|tusen|tusind|duizend|tuhan|tuhat|tysi[aąę]|tys\b|tis[ií]c|ezer\b|millier|miles\b"
    r"|millares|milhar|migliai|mill?[ijh]?[oóõ]+[ne]|mill?[ij]ard|milyon|mln\b|lakh|crore|ribu"
    r"|juta\b|nghìn|triệu|тыс|тис\b|тисяч|млн|млрд|миллион|мільйон)",
    r"[万萬亿億]|千(?![牛克米帕])|百万|백만",
]
_UNITS = [
    r"(?i:imperial|(?:english|us) (?:units|customary))",
    r"[a-z](?:m|in|ft)[²⁴]|[kMd][a-zN]{1,2}m\^?[24]\b|\[[^\W\d]\w*\]|\bin in\b|\(in\)|\bMN|\bt/",
    r"\bkp\b|\bt[·.]?m\^?2|\b(?:[Ii]n|[Ee][nm]) t\b|: ?[tN]\b",
    # Units that are spelled out, and the word for a unit.
    r"(?i:newton|(?:kilo|m[eé]ga|giga)(?:pas|pond|gram)|(?:mill?i|[cz]enti)m[eéèí]t|\bton+el"
    r"|\b(?:tonnen|m[eéè]tr[eio]s?|metern|zoll|pouces|pulgadas|libras|einheit(?:en)?|unités?"
    r"|unidade?s?|unità|eenhe(?:id|den)|enhe[td](?:er)?|jedno[st]+k[aiy]|birim|yksikkö|satuan)\b)",
    r"(?i:\b(?:[кмг]?(?:н|па)|[смд]?м|кгс?|тс?|[км]?нм)[²⁴24]?\b(?!\.\w)|единиц|одиниц|метр|тонн)",
    r"单位|單位|単位|단위|[米吨噸磅]|[千兆]牛|牛顿|[千公][克斤]|[千兆吉]帕|英[寸尺]|ミリ|キロ|トン|メートル|미터|톤",
]
#: Letters of another script, but for a lone Greek symbol; or of any, in the wrong encoding.
_FOREIGN = r"(?![\u1e00-\u214f])(?=[^\W\d])[^\x00-\u03ff]|(?=.{0,2}[^\W\d])[^\x00-\x7f]{3}"
_THOUSAND = r"(?<![\w.,-])1(?:[, .]?000)+(?![.,]?\w)"
#: Any number but a power of ten, which with a unit may be a scale.
_NUMBER = r"(?<![\w^.,])(?!(?:1(?:[, ]?0+)*(?:\.0*)?|0\.0*1) ?[^\d.,])[\d.,]*\d(?:, | )?"


def _spaced(text: str) -> str:
    """With a space between Latin letters and any others."""
    text = text[:LONGEST]
    if text.isascii():
        return text
    return re.sub(r"(?:(?![\u1e00-\u209f])[^\x00-\u036f]|[ªº])+", r" \g<0> ", narrow(text))


def hints_at_scale(text: str) -> bool:
    """Also a power that has lost its superscript, as in 106."""
    return bool(re.search("|".join(_SCALES), _spaced(text), re.IGNORECASE))


def hints_at_unit(text: str, of_a_number: bool = False) -> bool:
    """Whether a unit is named. A number's counts only if asked for, and never as in `61.5 m`."""
    exempt = r"m(?![/·*^-])" if of_a_number else UNIT.pattern
    text = re.sub(rf"(?i){_NUMBER}(?:{exempt}| *[米м])(?!\w)", " ", _spaced(text))
    if of_a_number:
        text = re.sub(r"(?<=\d)(?=[a-zA-Z]{2})", " ", text)
    if re.search("|".join(_UNITS), text):
        return True
    words = (word.rstrip(".") for word in re.findall(rf"(?i)(?<![^\W_]){FACTOR}(?![^\W_])", text))
    # S1 and T2 are labels.
    return any(word == "m" or not re.fullmatch(rf"{SUBSCRIPT}|[stg]\d", word) for word in words)


def speaks_of_units(text: str, unit_lacking: bool = False) -> bool:
    """Where some column has no unit, a number's unit counts, as do a thousand and any script."""
    if len(text) > LONGEST or (unit_lacking and re.search(f"{_FOREIGN}|{_THOUSAND}", text)):
        return True
    return hints_at_unit(text, unit_lacking) or hints_at_scale(text)


def names_a_unit(file_name: str) -> bool:
    """As `EI_in_kNm2` does. `tower_80m`, `blade_106` and `scale_model` do not."""
    text = re.sub(r"(?i)(?<![a-z\d])(?:10[369]|scale\w*?)(?![a-z\d])|(?<=^EI)|_", " ", file_name)
    return hints_at_scale(text) or hints_at_unit(re.sub(r"\bm\b", "", text))
