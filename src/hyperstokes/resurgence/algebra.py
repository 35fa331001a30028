"""Trees as linear differential expressions with rational coefficients."""

from collections.abc import Mapping
from functools import lru_cache

from flint import acb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.numbers import applied, ball_of, bounded
from hyperstokes.notation.refusals import NonlinearTerm, shortened
from hyperstokes.notation.trees import Leaf, Parameter, Tree, Unknown, Variable, parameters_in
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.polynomials import HIGHEST_DEGREE
from hyperstokes.numerics.rational import Linear, W, X, number

NONLINEAR = "it has a nonlinear term, and linear_ode needs an equation that is linear in the unknown; use nonlinear_ode"


def evaluated(tree: Tree, parameters: Mapping[str, acb]) -> Linear:
    return LinearExpressions(parameters).fold(tree)


class LinearExpressions(Ring[Linear]):
    def __init__(self, parameters: Mapping[str, acb]) -> None:
        self.parameters = parameters

    def fold(self, tree: Tree) -> Linear:
        return _fixed(tree, ctx.prec) or super().fold(tree)

    def leaf(self, leaf: Leaf) -> Linear:
        match leaf:
            case Variable():
                return X
            case Unknown():
                return W
            case Parameter(name):
                return number(self.parameters[name])
        return number(ball_of(leaf))

    def call(self, function: str, argument: Linear) -> Linear:
        return number(applied(function, _constant(argument, f"{function} of the variable")))

    def derivative(self, value: Linear) -> Linear:
        return value.derivative()

    def multiply(self, left: Linear, right: Linear) -> Linear:
        if left.has_unknown and right.has_unknown:
            raise NonlinearTerm(NONLINEAR)
        return left * right

    def divide(self, left: Linear, right: Linear) -> Linear:
        if right.has_unknown:
            raise NonlinearTerm(NONLINEAR)
        return left / right

    def power(self, base: Linear, exponent: Linear) -> Linear:
        power = _constant(exponent, "the variable in an exponent")
        whole = chopped(power).unique_fmpz()
        if whole is None or base.constant() is not None:
            return number(bounded(_constant(base, "a fractional power of the variable") ** power))
        if base.has_unknown and whole not in (0, 1):
            raise NonlinearTerm(NONLINEAR)
        if abs(whole) > HIGHEST_DEGREE:
            raise RefusalError(f"it has the power {shortened(str(whole))}, and the limit is {HIGHEST_DEGREE}")
        return base ** int(whole)


@lru_cache(maxsize=512)
def _fixed(tree: Tree, precision: int) -> Linear | None:
    """A part with no parameter in it, which a map would otherwise work out again at every point."""
    return None if parameters_in(tree) else Ring.fold(LinearExpressions({}), tree)


def _constant(value: Linear, what: str) -> acb:
    if value.has_unknown:
        raise NonlinearTerm(NONLINEAR)
    if (constant := value.constant()) is None:
        supported = "only sums, products, quotients and whole powers of the variable are supported"
        raise RefusalError(f"it has {what}; {supported}")
    return constant
