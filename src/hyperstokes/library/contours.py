"""`saddle_integral` and `contour_integral`."""

import math
import numbers
import warnings
from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes.describing import signed_sum
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.definition import integral_definition
from hyperstokes.kinds.integral.forms import SIMPLE
from hyperstokes.kinds.integral.whole import value_at, whole_of
from hyperstokes.library.evaluation import evaluate_all, is_array
from hyperstokes.library.lines import slack
from hyperstokes.library.misses import Expanded, at_each, miss_of
from hyperstokes.library.numbers import Number, Numbers, Polar, to_ball, to_mpmath, wanted_bits
from hyperstokes.library.problem_values import HEAVY, named_parameters, point_of, whole
from hyperstokes.library.problems import Problem
from hyperstokes.notation.refusals import shortened
from hyperstokes.numerics.balls import exclusively
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import budget
from hyperstokes.resurgence.adjacency import HIGHEST_LEVEL
from hyperstokes.resurgence.renumbering import Renumbered

GUARD_BITS = 12
MUCH_CANCELLED = 100  # terms so many times their sum have cost it two digits, which an ordinary beat seldom does
ADVICE = "It needs |z| large, and the contributing points well apart from the others; `value` needs neither"
DOUBLE_ROUNDING = 1e-14  # what a few operations on doubles can leave


class _Sum(NamedTuple):
    value: Number
    size: Number  # the sum of the terms' moduli
    predicted_error: Number


def saddle_integral(f: str, g: str = "1", **parameters: Any) -> Problem:
    """The integrals of exp(-z f(t)) g(t) dt along the steepest descent paths, and round the poles of g.

    f' and g are rational in t, or in an exponential of t; f may hold logarithms, and g fractional powers.

    >>> from mpmath import nstr
    >>> airy = saddle_integral("t^3/3 - t")
    >>> [nstr(c, 6) for c in airy.series[0].coefficients(3)]
    ['(1.0 + 0.0j)', '(-0.104167 + 0.0j)', '(0.0835503 + 0.0j)']

    Raises RefusalError, with the cause, for an integrand that is not supported.
    """
    values, g = named_parameters(parameters), str(g) if isinstance(g, int) else g
    return Problem(integral_definition(f, g, None, values), values, {"f": f, "g": g})


class ContourIntegral(Problem):
    """A `Problem` with a path: its series are those of the saddles, the end points, and g's poles and branch points."""

    def value(self, z: Any) -> Numbers:
        """The integral, summed from its contributions. z may be a sequence or an array.

        Raises RefusalError if the integral diverges at this z. The error is estimated.
        """
        zeros = []

        def summed(z: Number) -> acb:
            value = value_at(self.core, _principal(z), slack(z), wanted_bits())
            zeros.append(value.is_zero())
            return value

        values = evaluate_all(lambda points: [summed(z) for (z,) in points], to_mpmath, GUARD_BITS, z=z, times=HEAVY)
        if any(zeros) and (radius := self.core.zero_radius):
            message = f"the integral is given as 0, but a number under {radius:g} may have been taken for 0"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        return values

    def contributions(self, z: Number) -> dict[int, Number]:
        """The weight of each series that contributes, by its place in `series`.

        It is an int wherever it is whole, as it is but for degenerate saddles, coincidences and branch points.

        The integral is the sum of weight * amplitude * exp(exponent z) * z**power * borel_sum(z), with z**power
        principal. On a Stokes line the weights are those of smaller arg z, as the Borel sums are.
        """
        with exclusively(), budget(wanted_bits(), times=HEAVY):
            ctx.prec = wanted_bits() + GUARD_BITS
            weights = whole_of(self.core).contributions(_principal(z), slack(z))
            return {k: weight if isinstance(weight, int) else to_mpmath(weight) for k, weight in weights.items()}

    def hyperasymptotic(self, z: Any, level: int) -> Numbers:
        """That sum, with the expansion (3.1) to this level for each Borel sum. z may be a sequence or an array.

        Where contributions cancel, the precision is raised to match, but their truncation errors need not cancel.
        A RuntimeWarning says so if the result is over 1% from `value`.
        """
        whole(level, "level", 0, HIGHEST_LEVEL)
        return at_each(z, lambda point: self._checked(point, level), ADVICE)

    def _renumbered(self, definition: Renumbered, parameters: Mapping[str, Any]) -> Problem:
        return FollowedIntegral(definition, parameters, self._keys)

    def _checked(self, z: Number, level: int) -> Expanded:
        found = self._expanded(z, level, 0)
        if found.size <= MUCH_CANCELLED * abs(found.value):
            return Expanded(+found.value, miss_of(z, level, found.value, found.predicted_error, lambda: self.value(z)))
        # What is left may be all rounding, so only the integral itself tells how many more bits are needed.
        exact = self.value(z)
        if not exact:
            return Expanded(exact)
        if (lost := int(mp.mag(found.size / exact))) > GUARD_BITS:
            found = self._expanded(z, level, lost)
        miss = miss_of(z, level, found.value, mp.inf, lambda: exact)
        cause = f", since the contributions cancel to {mp.nstr(abs(exact) / found.size, 1)} of their size"
        return Expanded(+found.value, miss and miss + cause)

    def _expanded(self, z: Number, level: int, extra_bits: int) -> _Sum:
        with exclusively():
            modulus, family = float(abs(_principal(z).value)), whole_of(self.core).family
            largest = max(abs(complex(exponent)) for exponent in family.exponents)
        with mp.extraprec(extra_bits + 2 * GUARD_BITS + math.ceil(math.log2(1 + modulus * largest))):
            with exclusively():
                ctx.prec = mp.prec
                plain = to_mpmath(_principal(z).value) if isinstance(z, Polar) else z
                ball, family = to_ball(plain, "z"), whole_of(self.core).family
                with budget(wanted_bits(), times=HEAVY):
                    found = whole_of(self.core).contributions(_principal(plain), slack(plain))
                merged = family.landscape.merged({family.lifts[k]: weight for k, weight in found.items()}, ball)
                weights, point = {lift: to_mpmath(acb(weight)) for lift, weight in merged.items()}, to_mpmath(ball)
            parts = {(lift.mark, lift.part) for lift in weights}
            sums = {part: self.series[family.first_series(*part)].expansion(plain, level) for part in parts}
            terms, predicted_error = [], mp.zero
            for lift, weight in weights.items():
                series, own = self.series[family.numbers[lift]], sums[lift.mark, lift.part]
                leading = series.amplitude * mp.exp(series.exponent * point) * point**series.power
                terms.append(weight * leading * own._sum)
                predicted_error += abs(weight * leading) * own._predicted
            return _Sum(mp.mpc(mp.fsum(terms)), mp.fsum(terms, absolute=True), predicted_error)


class FollowedIntegral(ContourIntegral):
    """The integral does not depend on the order of its series, so the plain problem gives it."""

    def __init__(self, definition: Renumbered, parameters: Mapping[str, Any], keys: Mapping[str, Any]) -> None:
        super().__init__(definition, parameters, keys)
        self._order, self._plain = definition, ContourIntegral(definition.plain, parameters, keys)

    def value(self, z: Any) -> Numbers:
        return self._plain.value(z)

    def hyperasymptotic(self, z: Any, level: int) -> Numbers:
        return self._plain.hyperasymptotic(z, level)

    def contributions(self, z: Number) -> dict[int, int]:
        weights, order = self._plain.contributions(z), self._order
        return {k: order.signs[k] * weights[own] for k, own in enumerate(order.numbers) if own in weights}


def contour_integral(f: str, g: str, path: Sequence[Any], **parameters: Any) -> ContourIntegral:
    """The integral of exp(-z f(t)) g(t) dt along a path, as a sum over saddles, end points, poles and branch points.

    f and g are as for `saddle_integral`. The path is a list of points joined by straight lines. "inf", "-inf", "i inf"
    and "inf exp(i pi/3)" are rays from the neighbouring point, or from 0. Logarithms and powers start on their
    principal branches.

    >>> from mpmath import mp, nstr
    >>> gamma = contour_integral("t - log(t)", "1/t", [0, "inf"])  # Gamma(z) / z^z
    >>> nstr(gamma.value(5) * 5**5, 10), gamma.contributions(5)
    ('(24.0 + 0.0j)', {0: 1})

    Raises RefusalError, with the cause, for an integrand or a path that is not supported.
    """
    if not is_array(path):
        raise TypeError(f'path must be a list of points, such as ["-inf", "inf"], not {shortened(repr(path))}')
    values, g = named_parameters(parameters), str(g) if isinstance(g, int) else g
    with exclusively():
        corners = [_corner(point) for point in path]

    def along(points: list[str]) -> ContourIntegral:
        return ContourIntegral(integral_definition(f, g, points, values), values, {"f": f, "g": g, "path": points})

    try:
        return along(corners)
    except RefusalError as refusal:
        meant = [_with_pi(point) or corner for point, corner in zip(path, corners, strict=True)]
        if meant == corners:
            raise
        along(meant)  # if this is refused too, its cause is the one to remove
        texts = ", ".join(f'"{text}"' for text, corner in zip(meant, corners, strict=True) if text != corner)
        raise RefusalError(
            "the path has a rounded multiple of pi (even -mp.pi is rounded), and so just misses a point that it must "
            f"meet exactly; give {texts} as text"
        ) from refusal


def _with_pi(point: Any) -> str | None:
    """The text for a number whose parts are simple multiples of pi but for rounding."""
    if isinstance(point, str | numbers.Rational | mp.constant) or not 0 < abs(rough := complex(point)) < math.inf:
        return None
    terms = []
    for part, unit in ((rough.real, "pi"), (rough.imag, "pi i")):
        times = Fraction(part / math.pi).limit_denominator(SIMPLE)
        if not math.isclose(times * math.pi, part, rel_tol=DOUBLE_ROUNDING):
            return None
        if times:
            factor = {1: "", -1: "-"}.get(times.numerator, f"{times.numerator} ")
            terms.append(factor + unit + (f"/{times.denominator}" if times.denominator > 1 else ""))
    return signed_sum(terms)


def _principal(z: Number) -> Point:
    point = point_of(z)
    if isinstance(z, Polar) and abs(point.log.imag) > arb.pi() + slack(z):
        raise RefusalError("an integral along a fixed path is not continued to other sheets; give arg z from -pi to pi")
    return point


def _corner(point: Any) -> str:
    """As text that means exactly the same number."""
    if isinstance(point, str):
        return point
    if isinstance(point, numbers.Rational) and not isinstance(point, bool):
        return str(point)
    if isinstance(point, mp.constant) and (point is mp.pi or point is mp.e):
        return "pi" if point is mp.pi else "e"
    if isinstance(point, float | mp.mpf) and mp.isinf(point):
        return "inf" if point > 0 else "-inf"
    ctx.prec = wanted_bits()
    ball = to_ball(point, 'a point of the path that is not text, as "i inf" is,').mid()
    real, imag = _decimal(ball.real), _decimal(ball.imag)
    return real if ball.imag.is_zero() else signed_sum([real, f"{imag}i"])


def _decimal(part: arb) -> str:
    mantissa, exponent = map(int, part.man_exp())
    if exponent >= 0:
        return str(mantissa << min(exponent, 400))  # anything larger is refused when it is read
    return format(Decimal(f"{mantissa * 5**-exponent}e{exponent}"), "f")
