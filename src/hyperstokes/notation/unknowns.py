"""Which letter of an equation is the unknown function."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from hyperstokes.errors import RefusalError
from hyperstokes.notation.names import CONSTANTS
from hyperstokes.notation.refusals import shortened
from hyperstokes.notation.spellings import DIFFERENTIAL
from hyperstokes.notation.syntax import (
    Bracket,
    Exponent,
    Factor,
    Factors,
    Name,
    Operator,
    Prime,
    Raised,
    factors_of,
    has_operator,
    inside,
    names_in,
    opening,
    text_of,
)
from hyperstokes.notation.trees import USUAL_VARIABLES, Constant, Number, Parameter, Tree, nodes

_MORE_OFTEN_VARIABLES = ("z", "x", "t", "s", "r", "zeta", "xi", "tau", "rho")
USUAL_UNKNOWNS = ("w", "y", "u", "f", "psi", "Psi", "phi")
_CONSTANTS_OR_FUNCTIONS = {"E", "I"}  # a field, or a current
_ROMAN = {"iv": 4, "vi": 6}
_HOW = "write one equation for one function, with derivatives as w', w'', w^(4) or d^2w/dz^2"


def is_free(name: str) -> bool:
    """Whether it could be the variable or the unknown."""
    return not name.startswith(DIFFERENTIAL) and name not in CONSTANTS


def subscripted(name: str) -> tuple[str, str]:
    """u and xx for u_xx, if the subscript could list variables."""
    stem, _, letters = name.partition("_")
    return (stem, letters) if letters and set(letters) <= set(USUAL_VARIABLES) else ("", "")


def raised_order(tree: Tree) -> int | None:
    """The 4 of w^(4), w^{(4)} or w^{iv}."""
    if not isinstance(tree, Raised):
        return None
    match inside(tree.exponent):
        case Factors((Factor(_, Name(first) | Constant(first)), Factor(_, Name(second) | Constant(second)))):
            return _ROMAN.get((first + second).lower())
        case Number(text) if text.isdigit() and tree.form in (Exponent.ROUND, Exponent.ORDER):
            return int(text)
    return None


def unknown_of(sides: Sequence[Tree]) -> str:
    """The letter that has a derivative; or else the one that is left in what is differentiated."""
    primed = set(_with_derivatives(sides))
    found = sorted(map(text_of, primed)) or _likeliest(sides)
    if len(found) > 1:
        raise RefusalError(f"it has the unknowns {shortened(' and '.join(found))}; {_HOW}")
    if not found or found[0].startswith(DIFFERENTIAL):
        raise RefusalError(f"it has no derivative of an unknown function; {_HOW}")
    if Parameter(found[0]) in primed:
        raise RefusalError(f"{found[0]} is the unknown function, so it cannot be a parameter as well")
    return found[0]


def _with_derivatives(sides: Sequence[Tree]) -> Iterator[Tree]:
    for node in nodes(*sides):
        if isinstance(node, Prime):
            operand = inside(node.operand)
            if isinstance(operand, Name | Parameter) and not isinstance(node.operand, Bracket):
                yield operand
            elif len(factors := factors_of(operand)) == 2 and _has_argument(*factors):
                yield factors[0].tree
        for head, rest in pairwise(factors_of(node)):  # y(x)'
            if isinstance(rest.tree, Prime) and _has_argument(head, rest):
                yield head.tree


def _has_argument(first: Factor, rest: Factor) -> bool:
    bracket = opening(rest.tree)
    match first.tree, inside(bracket):
        case Name(head), Name(argument) if rest.is_side_by_side and isinstance(bracket, Bracket):
            return is_free(argument) and (is_free(head) or head in _CONSTANTS_OR_FUNCTIONS)
    return False


def _likeliest(sides: Sequence[Tree]) -> list[str]:
    named = {node.variable for node in nodes(*sides) if isinstance(node, Prime | Operator)}
    letters = set(names_in(*_differentiated(sides))) - named
    letters = letters or {subscripted(name)[0] for name in names_in(*sides)} - {""}
    letters = set(filter(is_free, letters)) or letters & _CONSTANTS_OR_FUNCTIONS
    letters = letters - set(_MORE_OFTEN_VARIABLES[:3]) or letters
    letters = letters - set(_MORE_OFTEN_VARIABLES) or letters
    return sorted(letters & set(USUAL_UNKNOWNS) or letters)


def _differentiated(sides: Sequence[Tree]) -> Iterator[Tree]:
    for node in nodes(*sides):
        if isinstance(node, Prime) or raised_order(node) is not None:
            yield node.parts[0]
        elif isinstance(node, Factors):
            operators = [k for k, factor in enumerate(node.factors) if has_operator(factor)]
            yield from node.factors[operators[-1] + 1 :] if operators else ()
