"""An equation in the reciprocal of its variable, which exchanges the points 0 and infinity."""

from math import comb, factorial

from hyperstokes.notation.trees import (
    ONE,
    VARIABLE,
    Derivative,
    Divisor,
    Negative,
    Number,
    Power,
    Product,
    Reading,
    Sum,
    Tree,
)
from hyperstokes.notation.writing import as_text


def in_reciprocal(reading: Reading) -> str:
    """The text of the equation for w(1/x), with the same letters.

    >>> from hyperstokes.notation.reading import read_equation
    >>> in_reciprocal(read_equation("x^3 y'' = y/x", []))
    "(x^4 y'' + 2 x^3 y')/x^3 = y x"
    """
    return as_text(reading._replace(trees=tuple(map(_changed, reading.trees))))


def _changed(tree: Tree) -> Tree:
    match tree:
        case Derivative(operand, order):
            return _derivative(_changed(operand), order)
        case Product(factors):
            changed = list(map(_factor, factors))
            above = [factor for factor in changed if not isinstance(factor, Divisor)] or [ONE]
            return Product((*above, *(factor for factor in changed if isinstance(factor, Divisor))))
    return Product((ONE, Divisor(tree))) if _is_power(tree) else tree.mapped(_changed)


def _factor(factor: Tree) -> Tree:
    """A power of the variable only crosses the line."""
    if isinstance(factor, Divisor) and _is_power(factor.operand):
        return factor.operand
    return Divisor(factor) if _is_power(factor) else _changed(factor)


def _is_power(tree: Tree) -> bool:
    return tree == VARIABLE or (isinstance(tree, Power) and tree.base == VARIABLE and isinstance(tree.exponent, Number))


def _derivative(operand: Tree, n: int) -> Tree:
    """d/dx becomes -x^2 d/dx, and (x^2 d/dx)^n is the sum over k of L(n, k) x^(n + k) (d/dx)^k.

    That follows by induction from L(n + 1, k) = (n + k) L(n, k) + L(n, k - 1), the recurrence of Lah's numbers.
    """
    terms = []
    for k in range(n, 0, -1):
        lah = comb(n - 1, k - 1) * factorial(n) // factorial(k)
        factors = (Power(VARIABLE, Number(str(n + k))), Derivative(operand, k))
        terms.append(Product(factors if lah == 1 else (Number(str(lah)), *factors)))
    total = Sum(tuple(terms)) if n > 1 else terms[0]
    return Negative(total) if n % 2 else total
