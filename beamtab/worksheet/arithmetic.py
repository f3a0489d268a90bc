"""One cell's arithmetic, as a tree that can be written out or worked again."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, Protocol, TypeAlias


class Leaf(Protocol):
    """A number that stands somewhere on the worksheet."""

    @property
    def value(self) -> float: ...


class Operation(NamedTuple):
    """One of + − × / ^ on two or more terms, worked from left to right; or − on one."""

    sign: str
    terms: tuple["Term", ...]


Term: TypeAlias = float | Leaf | Operation


def value_of(leaf: float | Leaf) -> float:
    return leaf if isinstance(leaf, float | int) else leaf.value


def combine(sign: str, left: Term, right: Term) -> Term:
    """`left sign right`, without the zeros and ones that nobody would write down."""
    if sign in "+-":
        if right == 0:
            return left
        if isinstance(right, Operation) and len(right.terms) == 1:
            return combine("-" if sign == "+" else "+", left, right.terms[0])
        if left == 0:
            return right if sign == "+" else Operation("-", (right,))
    elif left == 0 or (sign == "*" and right == 0):
        return 0.0
    elif right == 1:
        return left
    elif sign == "*" and left == 1:
        return right
    if isinstance(left, Operation) and left.sign == sign and len(left.terms) > 1:
        return Operation(sign, (*left.terms, right))
    return Operation(sign, (left, right))


def weighted_sum(terms: Sequence[tuple[float, Term]]) -> Term:
    total: Term = 0.0
    for weight, term in terms:
        total = combine("-" if weight < 0 else "+", total, combine("*", abs(weight), term))
    return total


def leaves(term: Term) -> Iterator[float | Leaf]:
    if isinstance(term, Operation):
        for part in term.terms:
            yield from leaves(part)
    else:
        yield term


PLAIN_SIGNS = {"+": " + ", "-": " − ", "*": " × ", "/": " / ", "^": "^"}


def written(
    term: Term,
    leaf: Callable[[float | Leaf], str],
    signs: dict[str, str] = PLAIN_SIGNS,
) -> str:
    """The arithmetic as text, with `leaf` spelling each number or cell."""
    if not isinstance(term, Operation):
        return leaf(term)
    lone = len(term.terms) == 1
    parts = []
    for index, part in enumerate(term.terms):
        text = written(part, leaf, signs)
        later = index > 0 or lone
        loose = isinstance(part, Operation) and (
            term.sign == "^"
            or (part.sign in "+-" and (term.sign in "*/" or (later and term.sign == "-")))
            or (part.sign in "*/" and later and term.sign == "/")
        )
        parts.append(f"({text})" if loose or (later and text[0] in "-−") else text)
    return signs["-"].strip() + parts[0] if lone else signs[term.sign].join(parts)
