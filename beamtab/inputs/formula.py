"""Arithmetic typed by a user. It is parsed and checked, and never run as Python."""

import ast
import math
import re
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial, reduce
from itertools import combinations

import numpy as np

from beamtab.inputs.numbers import plain_number, quoted
from beamtab.model import limits
from beamtab.model.arrays import Floats
from beamtab.model.errors import InputError

Values = Mapping[str, Floats | float]
_Compiled = Callable[[Values], Floats]

_OPERATORS: dict[type, Callable[..., Floats]] = {
    ast.Add: np.add,
    ast.Sub: np.subtract,
    ast.Mult: np.multiply,
    ast.Div: np.divide,
    ast.Pow: np.power,
    ast.USub: np.negative,
    ast.UAdd: np.positive,
}
FUNCTIONS: dict[str, Callable[..., Floats]] = {
    **{name: getattr(np, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{name: getattr(np, name) for name in ("asin", "acos", "atan", "exp", "log", "log10")},
    "ln": np.log,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "step": lambda value: np.heaviside(value, 1.0),
}
_FOLDS: dict[str, Callable[..., Floats]] = {"min": np.minimum, "max": np.maximum}
_BREAKS = ("step", "abs", *_FOLDS)
#: Kinks are looked for between each two of so many arguments of a min or a max.
_MOST_FOLDED = 8
_CONSTANTS = {"pi": math.pi, "e": math.e}
_SPELLINGS = str.maketrans(
    {"^": "**", "−": "-", "–": "-", "×": "*", "·": "*", "π": "pi", "\n": " ", "\u00a0": " "}
    | {"²": "**2", "³": "**3", "⁴": "**4"}
)
_DEEPEST = 150


@dataclass(frozen=True)
class Formula:
    """A function of a mapping from its variables to their values. It may return inf or nan."""

    _compiled: _Compiled
    #: The argument of each `step` in it. The formula may jump where one changes sign.
    switches: tuple["Formula", ...] = ()
    #: Likewise, its slope may jump where one of these does.
    kinks: tuple["Formula", ...] = ()

    def __call__(self, values: Values) -> Floats:
        with np.errstate(all="ignore"):
            return self._compiled(values)


def parse_formula(text: str, variables: tuple[str, ...]) -> Formula:
    if len(text) > limits.FORMULA_CHARACTERS:
        raise InputError(
            f"the formula is longer than the limit of {limits.FORMULA_CHARACTERS:,} characters. "
            "Give the values as a table."
        )
    source = re.sub(r"(?<![\w.])0+(?=\d)", "", text.translate(_SPELLINGS).strip().lower())
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            tree = ast.parse(source, mode="eval") if "#" not in source else None
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        tree = None
    if tree is None:
        raise InputError(
            f"{quoted(text)} is neither a number nor a formula. Check its brackets, and write "
            "* between factors."
        )
    names = {name.lower(): name for name in variables}
    compiled = _compile(tree.body, source, names, 0)
    switches: list[Formula] = []
    kinks: list[Formula] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Call) and (name := ast.unparse(node.func)) in _BREAKS:
            parts = [_compile(argument, source, names, 0) for argument in node.args]
            if name in _FOLDS:
                parts = [partial(_gap, *pair) for pair in combinations(parts[:_MOST_FOLDED], 2)]
            (switches if name == "step" else kinks).extend(map(Formula, parts))
    return Formula(compiled, tuple(switches), tuple(kinks))


def _gap(first: _Compiled, second: _Compiled, values: Values) -> Floats:
    return first(values) - second(values)


def _compile(node: ast.expr, source: str, names: dict[str, str], depth: int) -> _Compiled:
    if depth > _DEEPEST:
        raise InputError(f"the formula is nested more than {_DEEPEST} deep. Simplify it.")

    def applied(function: Callable[..., Floats], *operands: ast.expr) -> _Compiled:
        parts = [_compile(operand, source, names, depth + 1) for operand in operands]
        return lambda values: function(*(part(values) for part in parts))

    text = ast.get_source_segment(source, node) or ""
    match node:
        case ast.Name(id=name) if name in names:
            return lambda values: np.asarray(values[names[name]], float)
        case ast.Name() | ast.Constant() if text in _CONSTANTS or plain_number(text) is not None:
            number = np.asarray(_CONSTANTS.get(text, plain_number(text)), float)
            return lambda values: number
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return applied(_OPERATORS[type(op)], left, right)
        case ast.UnaryOp(sign, operand) if type(sign) in _OPERATORS:
            return applied(_OPERATORS[type(sign)], operand)
        case ast.Call(ast.Name(id=name), [argument], []) if name in FUNCTIONS:
            return applied(FUNCTIONS[name], argument)
        case ast.Call(ast.Name(id=name), [_, _, *_] as arguments, []) if name in _FOLDS:
            return applied(lambda *operands: reduce(_FOLDS[name], operands), *arguments)
    allowed = ", ".join([*names.values(), *_CONSTANTS])
    raise InputError(
        f"{quoted(text)} is not a number, and has no meaning in a formula. Use numbers, {allowed}, "
        f"+ - * / ^, and {' '.join([*FUNCTIONS, *_FOLDS])}."
    )
