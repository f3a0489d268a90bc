"""Words in a used column's head that are neither its name nor its unit."""

import re

from beamtab.inputs.numbers import quoted
from beamtab.inputs.tables.columns import Column, Statement
from beamtab.inputs.tables.headings import is_usual, words
from beamtab.inputs.tables.hints import hints_at_scale, hints_at_unit
from beamtab.inputs.tables.labels import QUALIFIER, unmarked
from beamtab.inputs.tables.use import Use

#: Words that describe a column and leave its figures as they are. Alone, k and M may be scales.
_PLAIN = (
    rf"{QUALIFIER}|[^\W\dkm]\d?|\d\d?|from|root|the|an|en|of|per|in|at|to|for|and|about|along|above|below"
    r"|unit|units|value|data|property|properties|input|name|number|no|ref|total|mean|average"
    r"|local|nominal|design|gross|net|dry|wet|structural|equivalent|section(?:al)?|cross|segment"
    r"|can|element|beam|blade|wing|tower|shaft|hub|axis|plane|fore|aft|side|out|cent(?:re|er)"
    r"|mid(?:dle|point)?|free|fixed|ground|measured|bending|flexural|torsion(?:al)?|shear|polar"
    r"|rotary|second|2nd|moment|area|inertia|elastic(?:ity)?|young|line(?:ar)?|distributed|den"
    r"|density|fraction|normali[sz]ed|relative|constant|offset|outer|inner|diameter|wall"
    r"|twist|angle|lead|extensional|thickness|width|time|force|load"
)


def warn_of_unread_words(column: Column, unit: str, key: str, use: Use) -> None:
    """`unit` is the one that the column was read in, and `key` the property's name."""
    for statement in column.statements:
        line, text, label, _ = statement
        rest = f"{label.name} {label.aside}"
        if hints_at_scale(rest):
            use.warn(line, f"{quoted(text)} may give a scale. None was applied.")
        elif not unit and hints_at_unit(rest) and len(label.name) > 1:
            use.warn(
                line, f"{quoted(text)} may give a unit, but {column.title} was read with none."
            )
        elif unread := _unread(statement, column, unit, key):
            use.warn(
                line,
                f"{quoted(unread)} in the head of {column.title} was not understood, and was "
                "passed over. If it is a scale or a unit, write it like [10^3 N m2].",
            )


def _unread(statement: Statement, column: Column, unit: str, key: str) -> str:
    label = statement.label
    name, aside = (
        unmarked(text.replace(unit, " ") if len(unit) > 1 else text)
        for text in (label.name, label.aside)
    )
    found = re.findall(r"[^\W_]+", name)
    # One word is the column's name, in whatever language.
    is_heading = statement is column.statements[0] or not column.label.name
    if is_usual(name) or (is_heading and len(found) == 1):
        found = []
    if aside != unit and not is_usual(aside):
        found += re.findall(r"[^\W_]+", aside)
    known = words(key).split()
    return " ".join(word for word in found if not (word.lower() in known or _is_plain(word)))


def _is_plain(word: str) -> bool:
    return word != "M" and (is_usual(word) or bool(re.fullmatch(_PLAIN, word.lower())))
