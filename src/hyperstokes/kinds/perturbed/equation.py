"""The equation multiplied out in eps, the unknown and its derivatives, and the tests of its class."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from typing import NamedTuple

from flint import acb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.perturbed.functions import taylor_series, value_at
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.trees import (
    ONE,
    UNKNOWN,
    VARIABLE,
    Derivative,
    Divisor,
    Leaf,
    Negative,
    Number,
    Parameter,
    Power,
    Product,
    Reading,
    Sum,
    Tree,
    nodes,
)
from hyperstokes.numerics.balls import chopped
from hyperstokes.resurgence.presentation import power_text

HIGHEST_ORDER = 4
HIGHEST_DEGREE = 8  # in the unknown
HIGHEST_POWER = 40  # of eps
DECIDING_BITS = 2048  # at which a ball that holds 0 is taken for 0
ORDINARY_POINT = acb(0.7317081, 0.4391279)  # no typed function vanishes here unless it vanishes everywhere


class Monomial(NamedTuple):
    power: int  # of eps
    orders: tuple[int, ...] = ()  # of the unknown's derivatives, rising: (0, 0, 2) is y^2 y''


Terms = dict[Monomial, Tree]  # each coefficient is a function of x


class PerturbedEquation:
    """The sum of `terms` is 0. Powers of eps count from the leading balance.

    A homogeneous linear equation stands for its Riccati equation, that of eps y'/y.
    """

    def __init__(self, reading: Reading, small: str, parameters: Callable[[], Mapping[str, acb]]) -> None:
        """`parameters` gives their values at the precision of the moment."""
        self.reading, self.small, self.parameters = reading, small, parameters
        with ctx.workprec(DECIDING_BITS):
            values = parameters()
            terms = _Multiplying(reading, small, values).difference(reading.trees)
            terms = {monomial: tree for monomial, tree in terms.items() if not _vanishes(tree, values)}
        self.order = max((order for monomial in terms for order in monomial.orders), default=0)
        if not self.order:
            raise RefusalError("its derivatives cancel, so it is not a differential equation")
        if self.order > HIGHEST_ORDER:
            raise RefusalError(f"its order is {self.order}, and the limit is {HIGHEST_ORDER}")
        self.is_linear = all(len(monomial.orders) < 2 for monomial in terms)
        self.is_homogeneous = all(len(monomial.orders) == 1 for monomial in terms)
        if self.is_homogeneous:
            lowest = min(power - order for power, (order,) in terms)
        else:
            lowest = min(monomial.power for monomial in terms if monomial.orders)
        self.terms = {monomial._replace(power=monomial.power - lowest): tree for monomial, tree in terms.items()}
        if self.is_homogeneous:
            self.require_one_level()
        else:
            self._require_algebraic()

    def _require_algebraic(self) -> None:
        small, unknown = self.small, self.reading.unknown
        if any(any(monomial.orders) for monomial in self.terms if not monomial.power):
            raise RefusalError(
                f"at {small} = 0 it is still a differential equation, so each term of its series needs a constant of "
                f"integration; supported are equations that become algebraic in {unknown}. If {unknown} appears only "
                f"through its derivatives, take {unknown}' for the unknown"
            )
        if (lowest := min(monomial.power for monomial in self.terms)) < 0:
            size = power_text(small, Fraction(-lowest)).removesuffix("^1")
            raise RefusalError(
                f"{unknown} is as large as 1/{size}, so its series does not start with {small}^0; "
                f"take {size} {unknown} for the unknown"
            )

    def require_one_level(self) -> None:
        """The exponentials must be exp(-chi(x) / eps), which is so if each derivative comes with its own eps."""
        lowest: dict[int, int] = {}
        for power, orders in (monomial for monomial in self.terms if monomial.orders):
            lowest[orders[-1]] = min(power, lowest.get(orders[-1], power))
        # The slopes of Newton's polygon, at its two ends, are the powers of 1 / eps in the exponents.
        top, bottom = max(lowest), min(lowest)
        if top == bottom:
            raise RefusalError("its only derivative has no other term to balance, so it has no exponentials")
        steepest = max(Fraction(lowest[top] - lowest[k], top - k) for k in lowest if k < top)
        gentlest = min(Fraction(lowest[k] - lowest[bottom], k - bottom) for k in lowest if k > bottom)
        # One solution of a homogeneous equation may vary slowly: its eps y'/y starts with 0.
        slow = min((k for k in lowest if lowest[k] == k), default=top)
        if steepest == 1 and slow <= (1 if self.is_homogeneous else 0):
            return
        raise RefusalError(self._other_levels(steepest, gentlest))

    def _other_levels(self, steepest: Fraction, gentlest: Fraction) -> str:
        small = self.small
        if steepest < 0:
            return (
                f"at {small} = 0 it is still a differential equation, since {small} multiplies the lower derivatives; "
                f"if {small} is meant to be large, write 1/{small} in its place"
            )
        if steepest == 0 or gentlest <= 0:
            return (
                f"at {small} = 0 it is still a differential equation, so its series needs constants of integration; "
                f"supported are equations in which each derivative comes with its own {small}"
            )
        if steepest != gentlest:
            return (
                f"it has exponentials of two levels, exp(S/{_power(small, gentlest)}) and "
                f"exp(S/{_power(small, steepest)}); supported is the one level exp(S/{small})"
            )
        cause, scale = "a fractional power" if steepest.denominator > 1 else "another power", _power(small, steepest)
        how = f"{_power(small, 1 / steepest)} wherever {small}" if steepest < 1 else f"{small} wherever {scale}"
        return (
            f"its exponentials are exp(S/{scale}), with {cause} of {small}. Take that power for the small parameter, "
            f"by writing {how} stands"
        )

    @property
    def balance(self) -> dict[int, Tree]:
        """By the power of y_0, in the polynomial whose roots are the first terms of the series."""
        if self.is_homogeneous:
            return self.operator(0)
        return {len(orders): tree for (power, orders), tree in self.terms.items() if not power}

    @property
    def forcing_degree(self) -> float:
        """Roughly the highest order to which the term without the unknown can vanish at a point."""
        parameters, found = self.parameters(), 0.0
        for tree in (tree for monomial, tree in self.terms.items() if not monomial.orders):
            powers = [node.exponent for node in nodes(tree) if isinstance(node, Power) and VARIABLE in nodes(node.base)]
            numbers = (value_at(power, acb(0), parameters) for power in powers if VARIABLE not in nodes(power))
            found = max(found, sum(max(float(number.real), 0) for number in numbers))
        return found

    @property
    def delay(self) -> int:
        """The most orders in eps by which a term comes later than its derivatives need."""
        return max(power - sum(orders) for power, orders in self.terms)

    def operator(self, power: int) -> dict[int, Tree]:
        """Of a linear equation: by k, the coefficient of eps^power (eps d/dx)^k y."""
        linear = ((own, orders[0], tree) for (own, orders), tree in self.terms.items() if len(orders) == 1)
        return {k: tree for own, k, tree in linear if own == power + k}

    @property
    def characteristic(self) -> dict[tuple[int, int], Tree]:
        """By (k, d), the coefficient of q^k y_0^d in the equation linearised about y_0, on exp(integral of q / eps)."""
        self.require_one_level()
        found = {}
        for (power, orders), tree in self.terms.items():
            if not orders or power != orders[-1]:
                continue
            if sum(orders) > power:
                raise RefusalError(
                    f"a product of derivatives has fewer factors of {self.small} than it has primes, and the Stokes "
                    "graph needs one for each"
                )
            found[power, len(orders) - 1] = tree if power else Product((Number(str(len(orders))), tree))
        return found


def _power(small: str, power: Fraction) -> str:
    return small if power == 1 else power_text(small, power)


def _vanishes(tree: Tree, parameters: Mapping[str, acb]) -> bool:
    with suppress(RefusalError):  # as abs does, off the real axis
        return bool(taylor_series(tree, ORDINARY_POINT, parameters, 1)[0].contains(0))
    return False


def _gathered(terms: Iterable[tuple[Monomial, Tree]]) -> Terms:
    found: dict[Monomial, list[Tree]] = {}
    for monomial, tree in terms:
        found.setdefault(monomial, []).append(tree)
    return {monomial: Sum(tuple(trees)) if trees[1:] else trees[0] for monomial, trees in found.items()}


def _times(left: Tree, right: Tree) -> Tree:
    if ONE in (left, right):
        return right if left == ONE else left
    return Product((left, right))


class _Multiplying(Ring[Terms]):
    def __init__(self, reading: Reading, small: str, parameters: Mapping[str, acb]) -> None:
        self.small, self.parameters = Parameter(small), parameters
        self.letters = f"{small}, {reading.unknown} and its derivatives"

    def fold(self, tree: Tree) -> Terms:
        if {UNKNOWN, self.small}.isdisjoint(nodes(tree)):
            return {Monomial(0): tree}
        return super().fold(tree)

    def leaf(self, leaf: Leaf) -> Terms:
        return {Monomial(0, (0,)) if leaf == UNKNOWN else Monomial(1): ONE}

    def call(self, function: str, argument: Terms) -> Terms:
        if function == "sqrt":
            return self.power(argument, {Monomial(0): Number("0.5")})
        raise RefusalError(f"it must be a polynomial in {self.letters}, and one of them is inside {function}")

    def negate(self, value: Terms) -> Terms:
        return {monomial: Negative(tree) for monomial, tree in value.items()}

    def add(self, left: Terms, right: Terms) -> Terms:
        return _gathered([*left.items(), *right.items()])

    def subtract(self, left: Terms, right: Terms) -> Terms:
        return self.add(left, self.negate(right))

    def multiply(self, left: Terms, right: Terms) -> Terms:
        product = _gathered(
            (Monomial(a.power + b.power, tuple(sorted(a.orders + b.orders))), _times(left[a], right[b]))
            for a in left
            for b in right
        )
        if any(len(orders) > HIGHEST_DEGREE or abs(power) > HIGHEST_POWER for power, orders in product):
            raise RefusalError(
                f"the limits are the degree {HIGHEST_DEGREE} in the unknown, and the power {HIGHEST_POWER} of "
                f"{self.small.text}"
            )
        return product

    def divide(self, left: Terms, right: Terms) -> Terms:
        (monomial, tree), *others = right.items()
        if others or monomial.orders:
            raise RefusalError(f"it must be a polynomial in {self.letters}; multiply it through by its denominators")
        return self.multiply(left, {Monomial(-monomial.power): Product((ONE, Divisor(tree)))})

    def power(self, base: Terms, exponent: Terms) -> Terms:
        if list(exponent) != [Monomial(0)] or VARIABLE in nodes(exponent[Monomial(0)]):
            raise RefusalError(f"it must be a polynomial in {self.letters}, and it has an exponent that is no number")
        number = chopped(value_at(exponent[Monomial(0)], acb(0), self.parameters))
        if (whole := number.unique_fmpz()) is None or not number.imag.is_zero():
            raise RefusalError(self._fractional(base, complex(number)))
        one: Terms = {Monomial(0): ONE}
        value = reduce(self.multiply, [base] * min(abs(int(whole)), HIGHEST_POWER + 1), one)
        return self.divide(one, value) if whole < 0 else value

    def _fractional(self, base: Terms, number: complex) -> str:
        small = self.small.text
        if any(monomial.orders for monomial in base):
            return "it has a fractional power of the unknown; take that root of it for a new unknown"
        fraction = Fraction(number.real).limit_denominator(HIGHEST_POWER)
        advice = f"; write {small}^{fraction.denominator} wherever {small} stands, to make its root the small parameter"
        is_simple = len(base) == 1 and abs(number - fraction) < 1e-12
        return f"it has a fractional power of {small}, and must be a polynomial in it{advice if is_simple else ''}"

    def derivative(self, value: Terms) -> Terms:
        """By Leibniz's rule."""
        terms: list[tuple[Monomial, Tree]] = []
        for (power, orders), tree in value.items():
            if VARIABLE in nodes(tree):
                terms.append((Monomial(power, orders), Derivative(tree)))
            for n, order in enumerate(orders):
                terms.append((Monomial(power, tuple(sorted([*orders[:n], order + 1, *orders[n + 1 :]]))), tree))
        return _gathered(terms) or {Monomial(0): Number("0")}
