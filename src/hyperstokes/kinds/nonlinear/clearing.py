"""An equation's trees as one polynomial, with its denominators cleared."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from operator import and_

from flint import acb

from hyperstokes.describing import rough_text
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.nonlinear.jets import JetPolynomial, Monomial
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.numbers import applied, ball_of, bounded
from hyperstokes.notation.trees import Leaf, Parameter, Reading, Tree, Unknown, Variable
from hyperstokes.numerics.balls import chopped, fraction_ball

HIGHEST_POWER = 40
LARGEST_DENOMINATOR = 24  # of a fractional power of the variable
SUPPORTED = "supported are sums, products, quotients and whole powers of the variable, the unknown and its derivatives"

Factors = tuple[JetPolynomial, ...]


def cleared(reading: Reading, parameters: Mapping[str, acb]) -> JetPolynomial:
    """What the equation says is zero."""
    polynomial = Clearing(parameters).difference(reading.trees).over
    if polynomial.order < 1:
        raise RefusalError("its derivatives cancel, so it is not a differential equation")
    return polynomial


def powers_in(tree: Tree, parameters: Mapping[str, acb]) -> dict[Fraction, acb]:
    """The coefficient of each power, in a sum of powers of the variable."""
    value = Clearing(parameters).fold(tree)
    if value.under or value.over.order >= 0:
        raise RefusalError("it must be a power of the variable times a number, or a sum of these")
    return {monomial.power: coefficient for monomial, coefficient in value.over.terms.items()}


class Quotient:
    """`under` counts the factors of the denominator, by their places in `Clearing.factors`.

    `over` is the product of `typed`, which become such factors if this is a divisor.
    """

    def __init__(self, over: JetPolynomial, under: Counter[int] | None = None, typed: Factors = ()) -> None:
        self.over, self.under = over, under or Counter()
        self.typed = typed if typed and len(over.terms) > 1 else (over,)

    def __mul__(self, other: Quotient) -> Quotient:
        return Quotient(self.over * other.over, self.under + other.under, self.typed + other.typed)

    def __neg__(self) -> Quotient:
        return self * Quotient(JetPolynomial.single(-1))

    def single_power(self) -> tuple[Fraction, acb] | None:
        """m and c, if it is c x^m."""
        if self.under or self.over.order >= 0 or len(self.over.terms) > 1:
            return None
        return next(((monomial.power, c) for monomial, c in self.over.terms.items()), (Fraction(0), acb(0)))

    def constant(self, what: str) -> acb:
        """`what` describes the term, with {} for the letter that should not be there."""
        if (single := self.single_power()) is None or single[0]:
            culprit = "the unknown" if self.over.order >= 0 else "the variable"
            raise RefusalError(f"it has a transcendental term, {what.format(culprit)}; {SUPPORTED}")
        return single[1]


class Clearing(Ring[Quotient]):
    """Denominators stay in the factors in which they were typed, so that a sum takes each no more often than needed."""

    def __init__(self, parameters: Mapping[str, acb]) -> None:
        self.parameters = parameters
        self.factors: list[JetPolynomial] = []

    def leaf(self, leaf: Leaf) -> Quotient:
        match leaf:
            case Variable():
                return Quotient(JetPolynomial.single(power=1))
            case Unknown():
                return Quotient(JetPolynomial.single(orders=(0,)))
            case Parameter(name):
                return Quotient(JetPolynomial.single(self.parameters[name]))
        return Quotient(JetPolynomial.single(ball_of(leaf)))

    def call(self, function: str, argument: Quotient) -> Quotient:
        if function == "sqrt":
            return self.power(argument, Quotient(JetPolynomial.single(acb(0.5))))
        return Quotient(JetPolynomial.single(applied(function, argument.constant(f"{function} of {{}}"))))

    def add(self, left: Quotient, right: Quotient) -> Quotient:
        under = left.under | right.under
        first, second = (part.over * self._product(under - part.under) for part in (left, right))
        return Quotient(first + second, under)

    def subtract(self, left: Quotient, right: Quotient) -> Quotient:
        return self.add(left, -right)

    def divide(self, left: Quotient, right: Quotient) -> Quotient:
        return left * self._reciprocal(right)

    def derivative(self, value: Quotient) -> Quotient:
        result = Quotient(value.over.derivative(), value.under)
        for place, times in value.under.items():
            change = JetPolynomial.single(-times) * self.factors[place].derivative()
            result = self.add(result, value * Quotient(change, Counter([place])))
        return result

    def power(self, base: Quotient, exponent: Quotient) -> Quotient:
        number = chopped(exponent.constant("with {} in an exponent"))
        whole = number.unique_fmpz()
        if single := base.single_power():
            power, coefficient = single
            coefficient = bounded(coefficient ** (number if whole is None else whole))
            return Quotient(JetPolynomial.single(coefficient, power * _fraction(number) if power else 0))
        if whole is None:
            if base.over.order < 0:
                raise RefusalError(f"it has a fractional power of a sum; {SUPPORTED}")
            raise RefusalError(
                f"it has a fractional power of the unknown; {SUPPORTED}. Take a root of it for a new unknown"
            )
        if abs(whole) > HIGHEST_POWER:
            raise RefusalError(f"it has a power over {HIGHEST_POWER}, the limit")
        factor = self._reciprocal(base) if whole < 0 else base
        return reduce(Quotient.__mul__, [factor] * abs(int(whole)), Quotient(JetPolynomial.single()))

    def _product(self, factors: Counter[int]) -> JetPolynomial:
        return reduce(JetPolynomial.__mul__, (self.factors[k] for k in factors.elements()), JetPolynomial.single())

    def _reciprocal(self, value: Quotient) -> Quotient:
        above = (Quotient(self.factors[k]) for k in value.under.elements())
        return reduce(Quotient.__mul__, [*map(self._one_over, value.typed), *above])

    def _one_over(self, polynomial: JetPolynomial) -> Quotient:
        """What divides all its terms is taken out, and the rest is scaled so that equal factors can be recognised."""
        if not (terms := polynomial.terms):
            raise RefusalError("it divides by zero")
        first = min(terms)
        common = reduce(and_, (Counter(monomial.orders) for monomial in terms))
        rest = JetPolynomial(
            (Monomial(power - first.power, tuple((Counter(orders) - common).elements())), c / terms[first])
            for (power, orders), c in terms.items()
        )
        factors = [JetPolynomial.single(orders=(order,)) for order in common.elements()]
        if len(terms) > 1:
            factors.append(rest)
        return Quotient(JetPolynomial.single(1 / terms[first], -first.power), Counter(map(self._place, factors)))

    def _place(self, factor: JetPolynomial) -> int:
        for place, known in enumerate(self.factors):
            if not (known + -factor).terms:
                return place
        self.factors.append(factor)
        return len(self.factors) - 1


def _fraction(exponent: acb) -> Fraction:
    if not abs(exponent) < HIGHEST_POWER + 1:
        raise RefusalError(f"it has a power over {HIGHEST_POWER}, the limit")
    fraction = Fraction(float(exponent.real)).limit_denominator(LARGEST_DENOMINATOR)
    if not exponent.overlaps(fraction_ball(fraction)):
        raise RefusalError(
            f"it has the variable to the power {rough_text(exponent)}, and such a power must be a fraction "
            f"with a denominator up to {LARGEST_DENOMINATOR}"
        )
    return fraction
