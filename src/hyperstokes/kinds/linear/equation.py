"""A linear equation, in the variable that gives it rank one at infinity: its exponents, powers and series."""

import cmath
import math
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property, partial
from itertools import count, pairwise
from typing import Any

from flint import acb, acb_poly, ctx

from hyperstokes.describing import rough_text
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.linear.forcing import Forced, ForcedExpressions
from hyperstokes.kinds.linear.formal import Exponent
from hyperstokes.notation.reading import Reading
from hyperstokes.notation.trees import HIGHEST_ORDER
from hyperstokes.numerics.balls import fraction_ball
from hyperstokes.numerics.operators import Operator, falling
from hyperstokes.numerics.polynomials import HIGHEST_DEGREE, roots_of, trimmed, without_repeats
from hyperstokes.numerics.rational import FREE, Linear
from hyperstokes.resurgence.family import Family, cancelled_sum, in_order
from hyperstokes.resurgence.presentation import power_text

HIGHEST_SPAN = 16  # of the powers of the variable; it is the order of the Borel transform's own equation
LONGEST_FINITE_SUM = 128  # that is looked for; a longer one is left to the numerical method
SAME_POINT = 1e-11  # between the logarithms of two doubles, each raised to a small power
SUPPORTED = "supported are equations whose solutions all behave like exp(lambda z) z^mu"


class UnsupportedPoint(RefusalError):
    """The series at the irregular point that was examined are outside the class."""


def homogeneous(reading: Reading, parameters: Mapping[str, acb]) -> tuple[list[acb_poly], Forced | None]:
    """The polynomial coefficients of w, w', ..., and the equation as typed if a free term was differentiated away."""
    equation = ForcedExpressions(parameters).difference(reading.trees)
    parts = equation.linear.parts
    forced = Forced(equation) if FREE in parts else None
    if max(parts, default=0) < 1:
        raise RefusalError("its derivatives cancel, so it is not a differential equation")
    if forced:
        parts = forced.differentiated().parts
    if max(parts) > HIGHEST_ORDER:
        raise RefusalError(f"its order is over {HIGHEST_ORDER}, the limit")
    parts = Linear.of(parts, parts[max(parts)]).parts  # takes out a common factor
    if (degree := max(part.degree() for part in parts.values())) > HIGHEST_DEGREE:
        raise RefusalError(f"its coefficients have degree {degree}, and the limit is {HIGHEST_DEGREE}")
    return [parts.get(k, acb_poly([])) for k in range(max(parts) + 1)], forced


def _degrees(parts: list[acb_poly]) -> dict[int, list[int]]:
    """For each derivative that is present, the powers of the variable in its coefficient."""
    degrees = {k: [m for m, c in enumerate(part.coeffs()) if not c.is_zero()] for k, part in enumerate(parts)}
    return {k: present for k, present in degrees.items() if present}


def _rank_at(parts: list[acb_poly], extreme: Callable[..., Any]) -> Fraction:
    """From Newton's polygon. With max it is positive if infinity is irregular; with min, negative if 0 is."""
    order, degrees = len(parts) - 1, _degrees(parts)
    slopes = (Fraction(extreme(degrees[k]) - extreme(degrees[order]), order - k) for k in degrees if k < order)
    return Fraction(1 + extreme(slopes, default=-1))


def characteristic(parts: list[acb_poly]) -> tuple[Fraction, acb_poly]:
    """The rank p, and the polynomial whose roots are the lambda of exp(lambda z^p).

    They are those at infinity if it is irregular, and otherwise those at 0, where p is negative.
    """
    if (rank := _rank_at(parts, max)) > 0:
        top = parts[-1].degree()
    elif (rank := _rank_at(parts, min)) < 0:
        top = min(_degrees(parts)[len(parts) - 1])
    else:
        raise RefusalError(
            "infinity and 0 are both regular points or regular singular ones, so the series there converge and there "
            "is no Stokes phenomenon; if another point is irregular, shift the variable to put it at 0"
        )
    on_the_edge = (top + (len(parts) - 1 - k) * (rank - 1) for k in range(len(parts)))
    leading = (
        part[int(degree)] * fraction_ball(rank) ** k if degree.denominator == 1 and degree >= 0 else 0
        for k, (part, degree) in enumerate(zip(parts, on_the_edge, strict=True))
    )
    return rank, acb_poly(list(leading))


class Equation(Family):
    """In x, the typed variable to the power `rank`, it is the sum over m of x^m Q_m(x d/dx)."""

    def __init__(self, reading: Reading, parameters: Mapping[str, acb]) -> None:
        super().__init__(reading.variable)
        parts, self._forced = homogeneous(reading, parameters)
        self.rank, leading = characteristic(parts)
        self.order, self.variable = len(parts) - 1, reading.variable
        try:
            self._find_series(parts, leading)
        except RefusalError as refusal:
            point = "infinity" if self.rank > 0 else "0"
            raise UnsupportedPoint(f"at {self.variable} = {point}, {refusal}") from None
        if self._forced:
            self._scale_particular_solution(self._forced, reading.unknown)
        self.presentation.note_change_of_variable(self.rank)

    def _find_series(self, parts: list[acb_poly], leading: acb_poly) -> None:
        self.euler = self._in_euler_form(parts)
        operator = self.operator()
        distinct = [Exponent(operator, root) for root in roots_of(without_repeats(leading), self.precision)]
        owners = [exponent for exponent in distinct for _ in exponent.powers]
        powers = [power for exponent in distinct for power in exponent.powers]
        if len(powers) != self.order:
            raise RefusalError("its exponents are too close to tell which of them are equal")
        numbering = in_order([owner.value for owner in owners], powers)
        self.owners, self.powers = [owners[k] for k in numbering], [powers[k] for k in numbering]
        self.exponents = [owner.value for owner in self.owners]
        self.amplitudes = [acb(1)] * self.order
        self.depth = operator.degree + self.order
        self._finish()

    def _scale_particular_solution(self, forced: Forced, unknown: str) -> None:
        for k in (k for k, exponent in enumerate(self.exponents) if exponent.is_zero()):
            if (amplitude := forced.amplitude(self.rank, self.powers[k], partial(self.coefficients, k))) is not None:
                self.amplitudes[k] = amplitude
                self.presentation.notes.append(
                    f"The term without {unknown} was divided out and differentiated away, so the order is "
                    f"{self.order}; the particular solution is series {k}, with the amplitude "
                    f"{rough_text(amplitude, 10)}."
                )

    def _in_euler_form(self, parts: list[acb_poly]) -> list[acb_poly]:
        by_power = dict[Fraction, acb_poly]()
        for k, degrees in _degrees(parts).items():
            for degree in degrees:
                power = (degree - k) / self.rank
                by_power[power] = by_power.get(power, acb_poly([])) + acb_poly(falling(k)) * parts[k][degree]
        places = {power - min(by_power): part for power, part in by_power.items()}
        if any(place.denominator > 1 for place in places):
            raise RefusalError(
                f"its rank is {abs(self.rank)}, and the change to "
                f"{power_text(self.variable, self.rank)} leaves fractional powers, so the exponents have lower terms "
                f"as well, or the series have fractional steps; {SUPPORTED}, in {self.variable} or in one power of it. "
                "Shifting the variable sometimes removes those terms"
            )
        if max(places) > HIGHEST_SPAN:
            raise RefusalError(f"the powers of the variable in it span {max(places)}, and the limit is {HIGHEST_SPAN}")
        stretch = acb_poly([0, fraction_ball(self.rank)])
        return [places.get(Fraction(m), acb_poly([]))(stretch) for m in range(int(max(places)) + 1)]

    def operator(self, shift: acb | int = 0) -> Operator:
        """What x^shift w satisfies."""
        columns: list[list[acb | int]] = [[0] * (len(self.euler) + self.order) for _ in range(self.order + 1)]
        for m, polynomial in enumerate(self.euler):
            # Newton's forward differences give it in falling factorials, which are x^k times derivatives.
            values = [polynomial(acb(n) - shift) for n in range(polynomial.degree() + 1)]
            for k in range(len(values)):
                columns[k][m + k] = values[0] / math.factorial(k)
                values = [b - a for a, b in pairwise(values)]
        return Operator([acb_poly(column) for column in columns])

    def _coefficients(self, k: int) -> Iterator[acb]:
        (first, *others), known = self.owners[k].recurrence(self.powers[k]), [acb(1)]
        for r in map(acb, count(1)):
            yield known[-1]
            values = (polynomial(r) for polynomial in others)
            terms = [
                value * before for value, before in zip(values, reversed(known), strict=False) if not value.contains(0)
            ]
            total = cancelled_sum(terms)
            known.append(total if total.is_zero() else -total / first(r))  # 0 / 0 at another solution's power

    def terminates(self, k: int) -> bool:
        return all(c.is_zero() for c in self.coefficients(k, LONGEST_FINITE_SUM + self.depth)[LONGEST_FINITE_SUM:])

    @cached_property
    def leading_zeros(self) -> list[complex]:
        """The singular points of `operator`, other than 0 and infinity. Taylor steps must keep clear of them all."""
        with ctx.workprec(self.precision):
            return self._zeros_of(trimmed(acb_poly([polynomial[self.order] for polynomial in self.euler])))

    @cached_property
    def singular_points(self) -> list[complex]:
        """Those of them that the typed equation has."""
        if not self._forced:
            return self.leading_zeros
        with ctx.workprec(self.precision):
            typed = [self.rank.numerator * cmath.log(x) for x in self._zeros_of(self._forced.leading())]

        def is_typed(z: complex) -> bool:
            gaps = (self.rank.denominator * cmath.log(z) - log for log in typed)
            return any(math.hypot(gap.real, math.remainder(gap.imag, math.tau)) < SAME_POINT for gap in gaps)

        return list(filter(is_typed, self.leading_zeros))

    def _zeros_of(self, polynomial: acb_poly) -> list[complex]:
        roots = roots_of(without_repeats(polynomial), self.precision // 2)
        return [complex(root) for root in roots if not root.is_zero()]

    @property
    def growth(self) -> float:
        return max(map(abs, self.singular_points), default=0.0)

    @property
    def rounding_growth(self) -> float:
        return max(map(abs, self.leading_zeros), default=0.0)
