"""Derivatives written as quotients, as d^2w/dz^2 is, or as a list of variables, as in D[w, {z, 2}]."""

from collections.abc import Sequence
from typing import NamedTuple

from hyperstokes.errors import RefusalError
from hyperstokes.notation.refusals import value_of_variable
from hyperstokes.notation.spellings import DIFFERENTIAL
from hyperstokes.notation.syntax import (
    Factor,
    Group,
    Name,
    Operator,
    Raised,
    derived,
    factors_of,
    inside,
    product_of,
    text_of,
)
from hyperstokes.notation.tokens import CLOSING, Token, at
from hyperstokes.notation.trees import ONE, Negative, Number, Parameter, Tree

WHOLE_ORDER = "the order of a derivative must be written as a whole number"


class Denominator(NamedTuple):
    variable: Tree
    order: str
    end: int  # the index of the token after it


def denominator_at(tokens: Sequence[Token], index: int) -> Denominator | None:
    """dz or dz^n, with brackets anywhere."""
    found: list[Token] = []
    depth = 0
    while True:
        token = at(tokens, index)
        is_raised = len(found) == 2 and token.text in ("^", "**")
        if len(found) in (2, 4) and not depth and not is_raised:
            return Denominator(_letter(found[1]), found[3].text if len(found) == 4 else "1", index)
        if token.text in CLOSING:
            depth += 1
        elif token.text in CLOSING.values() and depth:
            depth -= 1
        elif is_raised or _continues(len(found), token):
            found.append(token)
        else:
            return None
        index += 1


def _letter(token: Token) -> Tree:
    """In the place of a variable. `derivative` refuses all but a name."""
    return Name(token.text) if token.kind == "name" else Parameter(token.text) if token.kind == "parameter" else ONE


def _continues(count: int, token: Token) -> bool:
    if count == 0:
        return token.text in ("d", DIFFERENTIAL)
    return token.kind in ("name", "parameter") if count == 1 else count == 3 and token.kind != "end"


def over(factors: list[Factor], below: Denominator) -> list[Factor] | None:
    """The factors, of which the last are a numerator such as d^2 w, with the derivative in place of those."""
    last = factors[-1]
    if isinstance(last.tree, Group | Negative) and last.operator != "/":
        inner = over(factors_of(last.tree.parts[0]), below)
        if inner is not None:
            return [*factors[:-1], Factor(last.operator, type(last.tree)(product_of(inner)))]
    for k in reversed(range(len(factors))):
        order = _order_above(factors[k].tree)
        if order and factors[k].operator != "/":
            if order != below.order:
                raise RefusalError(
                    f"the two orders of a derivative differ: {order[:20]} above and {below.order[:20]} below"
                )
            operand = product_of(factors[k + 1 :]) if factors[k + 1 :] else None
            return [*factors[:k], Factor(factors[k].operator, derivative(operand, order, below.variable))]
        if not factors[k].is_side_by_side:
            break
    return None


def _order_above(tree: Tree) -> str:
    base, order = inside(tree), "1"
    if isinstance(base, Raised):
        order, base = text_of(base.exponent) or "n", base.base
    return order if text_of(base) in ("d", DIFFERENTIAL) else ""


def derivative(operand: Tree | None, order: str, variable: Tree) -> Tree:
    """With no operand, it is an operator."""
    if isinstance(variable, Parameter):
        raise value_of_variable(variable.text)
    if not isinstance(variable, Name) or variable.text.startswith(DIFFERENTIAL):
        raise RefusalError("the variable of a derivative must be one letter")
    if not order.isdigit():
        raise RefusalError(WHOLE_ORDER)
    if operand is not None:
        return derived(operand, int(order), variable.text)
    operator = Operator(variable.text)
    return operator if order == "1" else Raised(operator, Number(order))


def listed_derivative(operand: Tree, tokens: Sequence[Token]) -> Tree:
    """The tokens are the other arguments: x, x or x, 2 or {x, 2} or Maple's x$2."""
    items = [token for token in tokens if token.text not in (",", *CLOSING, *CLOSING.values())]
    if not items or items[0].kind == "number":
        items.insert(0, Token("name", ""))
    while items:
        variable = items.pop(0)
        order = items.pop(0).text if items and items[0].kind != "name" else "1"
        operand = derivative(operand, order, _letter(variable))
    return operand


def method_derivative(base: Tree, arguments: Sequence[Token]) -> Tree:
    """SymPy's y.diff(x, 2). In y(x).diff(x) the base is the bracket, as it is in y(x)'."""
    if at(arguments, 0).text != "(" or arguments[-1].text != ")":
        raise RefusalError("diff needs brackets, as in y(x).diff(x, 2)")
    return listed_derivative(base, arguments)
