"""Trees as linear differential expressions with rational coefficients.

Everything is at a precision so high that a ball which contains zero is taken for zero.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from flint import acb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.notation.numbers import applied, ball_of
from hyperstokes.notation.refusals import NonlinearTerm, shortened
from hyperstokes.notation.trees import UNKNOWN, VARIABLE, Tree
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.polynomials import HIGHEST_DEGREE
from hyperstokes.numerics.rational import Linear, W, X, number

NONLINEAR = "it has a nonlinear term, and linear_ode needs an equation that is linear in the unknown; use nonlinear_ode"


def evaluated(tree: Tree, parameters: Mapping[str, acb]) -> Linear:
    return _fixed(tree, ctx.prec) or _evaluated(tree, parameters)


@lru_cache(maxsize=512)
def _fixed(tree: Tree, precision: int) -> Linear | None:
    """A part with no parameter in it, which a map would otherwise work out again at every point."""
    return None if _has_parameter(tree) else _evaluated(tree, {})


def _has_parameter(tree: Tree) -> bool:
    return tree.text.startswith("_=") or any(map(_has_parameter, tree.parts))


def _evaluated(tree: Tree, parameters: Mapping[str, acb]) -> Linear:
    if tree.kind == "name" and tree.text in (VARIABLE, UNKNOWN):
        return X if tree.text == VARIABLE else W
    if tree.kind in ("name", "number"):
        return number(parameters[tree.text[2:]] if tree.text.startswith("_=") else ball_of(tree))
    value, *others = (evaluated(part, parameters) for part in tree.parts)
    if tree.kind == "prime":
        return value.derivative()
    if tree.kind == "call":
        return number(applied(tree.text, _constant(value, f"{tree.text} of the variable")))
    if tree.kind == "^":
        return _power(value, _constant(others[0], "the variable in an exponent"))
    for operator, other in zip(tree.text[1:], others, strict=True):
        if operator in "+-":
            value = value + other if operator == "+" else value - other
        elif other.has_unknown and (value.has_unknown or operator == "/"):
            raise NonlinearTerm(NONLINEAR)
        else:
            value = value / other if operator == "/" else value * other
    return -value if tree.kind == "negative" else value


def _constant(value: Linear, what: str) -> acb:
    if value.has_unknown:
        raise NonlinearTerm(NONLINEAR)
    if (constant := value.constant()) is None:
        supported = "only sums, products, quotients and whole powers of the variable are supported"
        raise RefusalError(f"it has {what}; {supported}")
    return constant


def _power(base: Linear, exponent: acb) -> Linear:
    whole = chopped(exponent).unique_fmpz()
    if whole is None or base.constant() is not None:
        return number(_bounded(_constant(base, "a fractional power of the variable") ** exponent))
    if base.has_unknown and whole not in (0, 1):
        raise NonlinearTerm(NONLINEAR)
    if abs(whole) > HIGHEST_DEGREE:
        raise RefusalError(f"it has the power {shortened(str(whole))}, and the limit is {HIGHEST_DEGREE}")
    return base ** int(whole)


def _bounded(value: acb) -> acb:
    if not value.is_finite() or not abs(value) < 1e100 or 0 < abs(value) < 1e-100:
        raise RefusalError("part of it is undefined, or outside the range from 1e-100 to 1e100")
    return chopped(value)
