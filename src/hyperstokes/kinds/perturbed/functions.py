"""A typed function of x: as a ball, as a Taylor series, and as a quick function of doubles."""

import cmath
import operator
from collections.abc import Callable, Mapping
from typing import Any

from flint import acb, acb_series

from hyperstokes.errors import RefusalError
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.numbers import applied, ball_of
from hyperstokes.notation.trees import VARIABLE, Derivative, Leaf, Parameter, Tree, nodes
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.power_series import RECIPROCALS, elementary, truncated_to

Function = Callable[[complex], complex]
DIFFERENCE_STEP = 1e-5  # of a central difference, which is then right to about ten digits


class SingularPoint(RefusalError):
    """A coefficient has no Taylor series there."""


def value_at(tree: Tree, x: acb, parameters: Mapping[str, acb]) -> acb:
    """The tree may hold no derivative."""
    return acb(_Balls(x, parameters).fold(tree))


def taylor_series(tree: Tree, x: acb, parameters: Mapping[str, acb], count: int) -> acb_series:
    length = count + 1 + sum(node.order for node in nodes(tree) if isinstance(node, Derivative))
    with truncated_to(length):
        try:
            value = _Balls(acb_series([x, 1], prec=length), parameters).fold(tree)
        except RefusalError:
            raise
        except (ValueError, ZeroDivisionError):  # python-flint's, for a series that starts with 0 or may do so
            value = acb("nan")
    series = acb_series([value], prec=length) if isinstance(value, acb) else value
    if series.prec < count or not all(term.is_finite() for term in series.coeffs()):
        raise SingularPoint("a coefficient is singular there")
    return series


class _Balls(Ring[Any]):
    """Its values are balls, and series in x if x is given as one."""

    def __init__(self, x: acb | acb_series, parameters: Mapping[str, acb]) -> None:
        self.x, self.parameters = x, parameters

    def leaf(self, leaf: Leaf) -> Any:
        if leaf == VARIABLE:
            return self.x
        return self.parameters[leaf.text] if isinstance(leaf, Parameter) else ball_of(leaf)

    def call(self, function: str, argument: Any) -> Any:
        if function != "abs":
            return elementary(function, argument)
        if isinstance(argument, acb):
            return applied(function, argument)
        if not all(term.imag.is_zero() for term in argument.coeffs()):
            raise RefusalError("abs has no Taylor series off the real axis; write the function without it")
        return (argument * argument).sqrt()

    def power(self, base: Any, exponent: Any) -> Any:
        if isinstance(exponent, acb) and (whole := chopped(exponent).unique_fmpz()) is not None:
            return base ** int(whole) if whole >= 0 else 1 / base ** int(-whole)
        if isinstance(base, acb) and isinstance(exponent, acb):
            return base**exponent
        return (base.log() * exponent).exp()

    def derivative(self, value: Any) -> Any:
        return acb(0) if isinstance(value, acb) else value.derivative()


def in_doubles(tree: Tree, parameters: Mapping[str, acb]) -> Function:
    """The tree is walked once, since a graph evaluates it many thousands of times."""
    return _Functions(parameters).fold(tree)


def _pointwise(operation: Callable[[complex, complex], complex]) -> Any:
    """The ring's method for this operation on values."""
    return lambda ring, left, right: lambda x: operation(left(x), right(x))


class _Functions(Ring[Function]):
    add = _pointwise(operator.add)
    subtract = _pointwise(operator.sub)
    multiply = _pointwise(operator.mul)
    divide = _pointwise(operator.truediv)
    power = _pointwise(operator.pow)

    def __init__(self, parameters: Mapping[str, acb]) -> None:
        self.parameters = parameters

    def fold(self, tree: Tree) -> Function:
        if VARIABLE in nodes(tree):
            return super().fold(tree)
        constant = complex(chopped(value_at(tree, acb(0), self.parameters)))
        return lambda x: constant

    def leaf(self, leaf: Leaf) -> Function:
        return lambda x: x

    def negate(self, value: Function) -> Function:
        return lambda x: 0 - value(x)  # -value would turn the sign of an imaginary 0, which a cut can see

    def call(self, function: str, argument: Function) -> Function:
        if function in RECIPROCALS:
            reciprocal = self.call(RECIPROCALS[function], argument)
            return lambda x: 1 / reciprocal(x)
        outer = getattr(cmath, function)
        return lambda x: outer(argument(x))

    def derivative(self, value: Function) -> Function:
        return lambda x: (value(x + DIFFERENCE_STEP) - value(x - DIFFERENCE_STEP)) / (2 * DIFFERENCE_STEP)
