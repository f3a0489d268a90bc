"""The headings that engineers give to positions and properties, as patterns of lower-case words."""

import re
from collections.abc import Collection
from functools import lru_cache

from beamtab.inputs.tables.cells import NAMED, HeaderTest, heading_key, is_number
from beamtab.inputs.tables.labels import LENGTH_UNIT, QUALIFIER, read_label

#: Headings that are taken for the position when `x` names none, best first.
POSITIONS = ("x", "span", "position", "fraction", "x/L", "s", "r", "z", "height", "station")
_PLACE = (
    r"(?:[xyzrsh]|span(?:wise)?|pos(?:ition)?|dist(?:ance)?|loc(?:ation)?|rad(?:ius|ial)"
    r"|height|elev(?:ation)?|el|level|depth|sta(?:tion)?|coord(?:inate)?|chainage|axial|blade)"
)
DISTANCE = (
    rf"(?:{_PLACE} ?){{1,2}}(?:(?:from|along|above|below) .*)?|[xyzrsh] ?/ ?[lrhb]|eta|xi|[ηξ]"
    r"|(?:span |norm(?:ali[sz]ed)? |rel(?:ative)? )(?:span|frac(?:tion)?|position|height|radius)"
    r"|sec ?loc|bl ?fract|ht ?fract|r ?nodes"
)
#: The positions of one property, in a table that has several.
OWN_POSITION = r"[xzrs] (?:for )?(?:ei|gj|stiffness|mass|weight)"
#: These may only count the rows.
COUNTER = r"(?:sta(?:tion)?|pos(?:ition)?)(?: ?(?:no|nr|number|#))?"
RADIUS = r"r|radius|radial.*|r ?/ ?r|r ?nodes|blade radius"
_PART = r"(?:(?:segment|seg|section|element|elem|can|bay|part|step|course) ?)"
LENGTHS = (
    rf"{_PART}?(?:length|len|l)(?: ?[ie]| of {_PART})?|{_PART}height"
    r"|(?:d|δ|delta) ?[xzrslh]|dr ?nodes"
)
#: The words for the two ends of a segment.
ENDS = (
    ("from", "to"),
    ("start|begin", "end|stop|finish"),
    ("bottom|bot|btm|base|lower|low", "top|upper|up"),
    ("inboard|root", "outboard|tip"),
    ("left", "right"),
)
#: These may as well be two properties. They are a segment's ends only if the segments join.
WEAK_ENDS = (
    ("0", "1"),
    ("1", "2"),
    ("a", "b"),
    ("i", "j"),
    ("min", "max"),
    ("in(?:ner)?", "out(?:er)?"),
)
SEGMENT_PLACE = rf"{_PART}?(?:{_PLACE} ?){{0,2}}"

_WAY = rf"(?: ?{QUALIFIER} ?)?"
_PER_LENGTH = rf"(?: ?(?:per|/) ?(?:unit ?)?(?:length|len|l|span|height|{LENGTH_UNIT}))?"
_SPREAD = r"(?:(?:linear|line|distributed|unit|running|section(?:al)?|blade|self|b|t) ?)?"
_STIFFNESS = r" ?(?:stiffness|stiff?|stff|rigidity)"
_BENDING = rf"(?:bending|bend|flexural)?{_STIFFNESS}(?: ?ei)?|e ?[*·]? ?i"
#: Other names for what a motion cannot do without.
USUAL = {
    "EI": rf"(?:tw)?{_WAY}(?:{_BENDING}){_WAY}",
    "E": r"(?:young'?s? |elastic |e )?modulus(?: of elasticity)?(?: e)?|e ?mod",
    "I": rf"i{_WAY}|(?:(?:second|2nd) moment(?: of area)?|(?:area )?moment of inertia)(?: i)?",
    "mass": rf"{_SPREAD}mass[ea]?(?: ?(?:den|dens|density|distribution))?{_PER_LENGTH}(?: m)?"
    rf"|m'?{_PER_LENGTH}|mu|[μµ]|(?:rho|ρ) ?[*·]? ?a|dm/d[xrz]|line(?:ar)? density",
    "weight": rf"{_SPREAD}(?:weight|wt){_PER_LENGTH}(?: w)?",
    "GJ": rf"g ?[*·]? ?(?:j|k|i ?[tp])|tor(?:sion(?:al)?)?{_STIFFNESS}(?: gj)?|gj{_STIFFNESS}",
    "G": r"shear modulus(?: g)?",
    "J": r"torsion(?:al)? constant(?: j)?|i ?t",
    "polar_inertia": rf"(?:polar|torsional) (?:mass )?(?:moment of )?inertia{_PER_LENGTH}",
    "cg_offset": r"cg ?offs?e?t?|[xye] ?cg",
}
#: Names that are taken only with a unit that fits.
WITH_UNIT = {
    "mass": r"density|rho|ρ|w|q",
    "weight": r"w|q|g",
    "polar_inertia": r"i ?(?:p|theta|alpha)",
}
_ANY = "|".join(
    [DISTANCE, LENGTHS, *USUAL.values(), *(f"(?:.* )?(?:{a}|{b})" for a, b in ENDS[:3])]
)


@lru_cache(maxsize=1024)
def words(name: str) -> str:
    return " ".join(re.sub(r"[_.,-]", " ", name.casefold().replace("’", "'")).split())


def is_usual(name: str) -> bool:
    """Whether it is a usual name for a position or a property."""
    return bool(re.fullmatch(_ANY, words(name)))


def header_test(names: Collection[str], usual: bool) -> HeaderTest:
    """A header has at least two of `names`; or, far less surely, of those and the `usual` ones."""
    keys = {heading_key(name) for name in names}

    def score(cells: list[str]) -> int:
        texts = [cell for cell in cells[:500] if cell and not is_number(cell)]
        named, alike = set(), 0
        for text in texts:
            name = read_label(text).name
            own = keys & {heading_key(name), heading_key(text), heading_key(text.split("[")[0])}
            named |= {max(own)} if own else set()
            alike += bool(own or (usual and name and is_usual(name)))
        # A heading may be a number such as 2020, beside one that is not.
        if named:
            named |= {cell for cell in cells[:500] if cell.isdigit() and cell in keys}
        if len(named) > 1:
            return NAMED * len(named) + alike
        return alike if alike > 1 and len(texts) == sum(map(bool, cells[:500])) else 0

    return score
