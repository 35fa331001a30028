"""An equation's trees as one polynomial, with its denominators cleared."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import reduce
from operator import and_

from flint import acb

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.nonlinear.jets import JetPolynomial, Monomial, ball
from hyperstokes.notation.numbers import applied, ball_of
from hyperstokes.notation.trees import PARAMETER, UNKNOWN, VARIABLE, Reading, Tree
from hyperstokes.numerics.balls import chopped

HIGHEST_POWER = 40
LARGEST_DENOMINATOR = 24  # of a fractional power of the variable
SUPPORTED = "supported are sums, products, quotients and whole powers of the variable, the unknown and its derivatives"


def cleared(reading: Reading, parameters: Mapping[str, acb]) -> JetPolynomial:
    """What the equation says is zero."""
    clearing = Clearing(parameters)
    left, *right = map(clearing.value, reading.trees)
    polynomial = (clearing.sum(left, right[0].negated()) if right else left).over
    if polynomial.order < 1:
        raise RefusalError("its derivatives cancel, so it is not a differential equation")
    return polynomial


def powers_in(tree: Tree, parameters: Mapping[str, acb]) -> dict[Fraction, acb]:
    """The coefficient of each power, in a sum of powers of the variable."""
    value = Clearing(parameters).value(tree)
    if value.under or value.over.order >= 0:
        raise RefusalError("it must be a power of the variable times a number, or a sum of these")
    return {monomial.power: coefficient for monomial, coefficient in value.over.terms.items()}


class Quotient:
    """`under` counts the factors of the denominator, by their places in `Clearing.factors`."""

    def __init__(self, over: JetPolynomial, under: Counter[int] | None = None) -> None:
        self.over, self.under = over, under or Counter()

    def __mul__(self, other: Quotient) -> Quotient:
        return Quotient(self.over * other.over, self.under + other.under)

    def negated(self) -> Quotient:
        return Quotient(-self.over, self.under)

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


class Clearing:
    """Denominators stay in the factors in which they were typed, so that a sum takes each no more often than needed."""

    def __init__(self, parameters: Mapping[str, acb]) -> None:
        self.parameters = parameters
        self.factors: list[JetPolynomial] = []

    def value(self, tree: Tree) -> Quotient:
        if tree.kind in ("name", "number"):
            return Quotient(self._leaf(tree))
        first, *others = tree.parts
        if tree.kind == "prime":
            return self._derivative(self.value(first))
        if tree.kind == "call":
            if tree.text == "sqrt":
                return self._power(first, acb(0.5))
            argument = self.value(first).constant(f"{tree.text} of {{}}")
            return Quotient(JetPolynomial.single(applied(tree.text, argument)))
        if tree.kind == "^":
            return self._power(first, self._exponent(others[0]))
        value = self.value(first)
        for operator, part in zip(tree.text[1:], others, strict=True):
            if operator in "+-":
                value = self.sum(value, self.value(part) if operator == "+" else self.value(part).negated())
            else:
                value *= self._reciprocal(part) if operator == "/" else self.value(part)
        return value.negated() if tree.kind == "negative" else value

    def sum(self, first: Quotient, second: Quotient) -> Quotient:
        under = first.under | second.under
        left, right = (part.over * self._product(under - part.under) for part in (first, second))
        return Quotient(left + right, under)

    def _leaf(self, tree: Tree) -> JetPolynomial:
        if tree.text == VARIABLE:
            return JetPolynomial.single(power=1)
        if tree.text == UNKNOWN:
            return JetPolynomial.single(orders=(0,))
        if tree.text.startswith(PARAMETER):
            return JetPolynomial.single(self.parameters[tree.text.removeprefix(PARAMETER)])
        return JetPolynomial.single(ball_of(tree))

    def _exponent(self, tree: Tree) -> acb:
        return chopped(self.value(tree).constant("with {} in an exponent"))

    def _product(self, factors: Counter[int]) -> JetPolynomial:
        return reduce(JetPolynomial.__mul__, (self.factors[k] for k in factors.elements()), JetPolynomial.single())

    def _derivative(self, value: Quotient) -> Quotient:
        result = Quotient(value.over.derivative(), value.under)
        for place, times in value.under.items():
            change = JetPolynomial.single(-times) * self.factors[place].derivative()
            result = self.sum(result, value * Quotient(change, Counter([place])))
        return result

    def _power(self, base: Tree, exponent: acb) -> Quotient:
        value, whole = self.value(base), exponent.unique_fmpz()
        if single := value.single_power():
            power, coefficient = single
            if power:
                power *= _fraction(exponent)
            coefficient = coefficient ** (exponent if whole is None else whole)
            if not coefficient.is_finite() or not abs(coefficient) < 1e100 or 0 < abs(coefficient) < 1e-100:
                raise RefusalError("part of it is undefined, or outside the range from 1e-100 to 1e100")
            return Quotient(JetPolynomial.single(coefficient, power))
        if whole is None:
            if value.over.order < 0:
                raise RefusalError(f"it has a fractional power of a sum; {SUPPORTED}")
            raise RefusalError(
                f"it has a fractional power of the unknown; {SUPPORTED}. Take a root of it for a new unknown"
            )
        if abs(whole) > HIGHEST_POWER:
            raise RefusalError(f"it has a power over {HIGHEST_POWER}, the limit")
        factor = self._reciprocal(base) if whole < 0 else value
        return reduce(Quotient.__mul__, [factor] * abs(int(whole)), Quotient(JetPolynomial.single()))

    def _reciprocal(self, tree: Tree) -> Quotient:
        if tree.kind == "product":
            pairs = zip(tree.text, tree.parts, strict=True)
            return reduce(
                Quotient.__mul__, (self._reciprocal(p) if sign == "*" else self.value(p) for sign, p in pairs)
            )
        if tree.kind == "^":
            return self._power(tree.parts[0], -self._exponent(tree.parts[1]))
        value = self.value(tree)
        if not (terms := value.over.terms):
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
        over = self._product(value.under) * JetPolynomial.single(1 / terms[first], -first.power)
        return Quotient(over, Counter(map(self._place, factors)))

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
    if not exponent.overlaps(ball(fraction)):
        raise RefusalError(
            f"it has the variable to the power {complex(exponent):.6g}, and such a power must be a fraction "
            f"with a denominator up to {LARGEST_DENOMINATOR}".replace("+0j", "")
        )
    return fraction
