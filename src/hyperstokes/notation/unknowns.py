"""Which letter of an equation is the unknown function."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hyperstokes.errors import RefusalError
from hyperstokes.notation.names import CONSTANTS
from hyperstokes.notation.refusals import shortened
from hyperstokes.notation.spellings import DIFFERENTIAL
from hyperstokes.notation.syntax import ORDER, ROUND, Factor, factors_of, inside, is_bracket, opening
from hyperstokes.notation.trees import PARAMETER, USUAL_VARIABLES, Tree, names_in, nodes

_MORE_OFTEN_VARIABLES = ("z", "x", "t", "s", "r", "zeta", "xi", "tau", "rho")
_USUAL_UNKNOWNS = ("w", "y", "u", "f", "psi", "Psi", "phi")
_CONSTANTS_OR_FUNCTIONS = {"E", "I"}  # a field, or a current
_ROMAN = {"iv": 4, "vi": 6}
_HOW = "write one equation for one function, with derivatives as w', w'', w^(4) or d^2w/dz^2"


def is_free(name: str) -> bool:
    """Whether it could be the variable or the unknown."""
    return not name.startswith((PARAMETER, DIFFERENTIAL)) and name not in CONSTANTS


def subscripted(name: str) -> tuple[str, str]:
    """u and xx for u_xx, if the subscript could list variables."""
    stem, _, letters = name.partition("_")
    return (stem, letters) if letters and set(letters) <= set(USUAL_VARIABLES) else ("", "")


def raised_order(tree: Tree) -> int | None:
    """The 4 of w^(4), w^{(4)} or w^{iv}."""
    if tree.kind != "^":
        return None
    exponent = inside(tree.parts[1])
    if exponent.kind == "product" and (numeral := "".join(part.text for part in exponent.parts).lower()) in _ROMAN:
        return _ROMAN[numeral]
    return int(exponent.text) if tree.text in (ROUND, ORDER) and re.fullmatch("[0-9]+", exponent.text) else None


def unknown_of(sides: Sequence[Tree]) -> str:
    """The letter that has a derivative; or else the one that is left in what is differentiated."""
    found = sorted(set(_with_derivatives(sides))) or _likeliest(sides)
    if len(found) > 1:
        raise RefusalError(f"it has the unknowns {shortened(' and '.join(found).replace(PARAMETER, ''))}; {_HOW}")
    if not found or found[0].startswith(DIFFERENTIAL):
        raise RefusalError(f"it has no derivative of an unknown function; {_HOW}")
    if found[0].startswith(PARAMETER):
        name = found[0].removeprefix(PARAMETER)
        raise RefusalError(f"{name} is the unknown function, so it cannot be a parameter as well")
    return found[0]


def _with_derivatives(sides: Sequence[Tree]) -> Iterator[str]:
    for node in nodes(*sides):
        if node.kind == "prime":
            operand = inside(node.parts[0])
            if operand.kind == "name" and not is_bracket(node.parts[0]):
                yield operand.text
            elif operand.kind == "product" and len(operand.parts) == 2 and _has_argument(*factors_of(operand)):
                yield operand.parts[0].text
        elif node.kind == "product":  # y(x)'
            for head, rest in pairwise(factors_of(node)):
                if rest.tree.kind == "prime" and _has_argument(head, rest):
                    yield head.tree.text


def _has_argument(first: Factor, rest: Factor) -> bool:
    head, bracket = first.tree, opening(rest.tree)
    argument = inside(bracket)
    if head.kind != "name" or argument.kind != "name" or not (rest.is_side_by_side and is_bracket(bracket)):
        return False
    return is_free(argument.text) and (is_free(head.text) or head.text in _CONSTANTS_OR_FUNCTIONS)


def _likeliest(sides: Sequence[Tree]) -> list[str]:
    named = {node.text for node in nodes(*sides) if node.kind in ("prime", "operator")}
    letters = {name for name in names_in(*_differentiated(sides)) if not name.startswith(PARAMETER)} - named
    letters = letters or {subscripted(name)[0] for name in names_in(*sides)} - {""}
    letters = set(filter(is_free, letters)) or letters & _CONSTANTS_OR_FUNCTIONS
    letters = letters - set(_MORE_OFTEN_VARIABLES[:3]) or letters
    letters = letters - set(_MORE_OFTEN_VARIABLES) or letters
    return sorted(letters & set(_USUAL_UNKNOWNS) or letters)


def _differentiated(sides: Sequence[Tree]) -> Iterator[Tree]:
    for node in nodes(*sides):
        if node.kind == "prime" or raised_order(node) is not None:
            yield node.parts[0]
        elif node.kind == "product":
            operators = [k for k, part in enumerate(node.parts) if has_operator(part)]
            yield from node.parts[operators[-1] + 1 :] if operators else ()


def has_operator(tree: Tree) -> bool:
    return any(node.kind == "operator" for node in nodes(tree))
