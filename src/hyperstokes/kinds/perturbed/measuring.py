"""Whether the Borel transform of a series is singular at a given singulant chi, from its coefficients at one point.

With B(t) the sum of y_(n+1) t^n / n!, everything is in s = t / chi, so the question is about s = 1.
"""

from __future__ import annotations

import cmath
import logging
import math
from collections.abc import Sequence
from typing import NamedTuple

from flint import acb, acb_poly, acb_series, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.roots import BASE, Sheet, Singulant
from hyperstokes.kinds.perturbed.series import coefficients
from hyperstokes.numerics.pade import ContinuedFraction, Convergent
from hyperstokes.numerics.power_series import truncated_to

log = logging.getLogger(__name__)

COUNTS: tuple[int, ...] = (32, 64, 128)  # of terms, tried in turn
MOST_NONLINEAR = 64  # whose terms cost far more
BITS_A_TERM = 6  # that a continued fraction may lose
RICHARDSON_ORDER = 4
SETTLED_POWER = 0.01  # two orders of extrapolation agree so far only if the singularity is within 1e-3 of s = 1
REGULAR = (
    1e-12  # two Pade approximants agree so far at a regular point, and twice the terms give nearly twice the digits
)
SURELY_REGULAR = 1e-28
NEARLY_TWICE = 1.6
RIM = 0.03  # the radius of the circle about s = 1 on which they are compared
RIM_POINTS = 8
NEAREST_POLE = 0.02  # their poles close in on a singularity, like 1 / count^2 if it is a branch point
CLOSING_IN = 0.4
EXACT_POLE = 1e-6
BEFORE = 0.8  # the approximants must agree at this s, or s = 1 may lie behind a cut
LEAST_AGREEMENT = 1e-4


class Multiplier(NamedTuple):
    """What is switched on, over what switches it on, is about size |z|^power exp(-chi z) at this sheet."""

    size: complex
    power: complex
    error: float  # relative
    sheet: Sheet


class Activity(NamedTuple):
    is_active: bool | None
    multiplier: Multiplier | None = None


UNDECIDED, INACTIVE = Activity(None), Activity(False)


def measured(
    equation: PerturbedEquation, singulant: Singulant, sheets: Sequence[Sheet], weakness: float, counts: Sequence[int]
) -> Activity:
    """At the first of these points that decides it, with the fewest terms.

    A singularity like (1 - s)^weakness is faint near s = 1, and so is one that only a late term in eps brings in. A
    point is called regular only if one so faint would have been seen.
    """
    if singulant.i != BASE and not equation.is_linear:
        return UNDECIDED
    for count in (count for count in counts if equation.is_linear or count <= MOST_NONLINEAR):
        for sheet in sheets:
            try:
                with ctx.workprec(BITS_A_TERM * count + 64):
                    transform = _transform(equation, singulant, sheet, count)
                    delayed = (RIM * min(1, abs(singulant(sheet)))) ** equation.delay / math.factorial(equation.delay)
                    found = _by_late_terms(transform, singulant, sheet) or _by_pade(transform, RIM**weakness * delayed)
            except (RefusalError, AccuracyError):  # too near a special point
                continue
            log.debug("at x = %s, %d terms find chi = %s to be %s", sheet.x, count, singulant(sheet), found.is_active)
            if found.is_active is not None:
                return found
    return UNDECIDED


def _transform(equation: PerturbedEquation, singulant: Singulant, sheet: Sheet, count: int) -> list[acb]:
    is_riccati = singulant.i != BASE
    leading = sheet.qs[singulant.i] if is_riccati else next(iter(sheet.ys), None)
    terms = coefficients(equation, lambda: acb(sheet.x), leading, count + 1, ctx.prec, is_riccati)
    return [term * acb(singulant(sheet)) ** n / arb.fac_ui(n) for n, term in enumerate(terms[1:])]


def _by_late_terms(transform: list[acb], singulant: Singulant, sheet: Sheet) -> Activity | None:
    """Euler's s = w / (2 - w) keeps s = 1, and moves every singularity outside |s - 1/3| = 2/3 further out.

    If s = 1 is then the nearest, the coefficients in w are G n^power (1 + O(1/n)). That gives
    y_r ~ K Gamma(r + power) / (2 pi i chi^(r + power)), which is (2.5), with K = 4 pi i G (2 chi)^power chi.
    """
    count = len(transform)
    with truncated_to(count):
        late = acb_series(transform)(acb_series([0, *(acb(0.5) ** n for n in range(1, count))])).coeffs()
    last = range(count - RICHARDSON_ORDER - 2, count)
    if len(late) < count or any(late[n].contains(0) for n in last):
        return None
    power, doubt = _limit([(late[n] / late[n - 1]).log() / (arb(n) / (n - 1)).log() for n in last], last)
    if not doubt < SETTLED_POWER:
        return None
    constant, error = _limit([late[n] / acb(n) ** power for n in last], last)
    chi = singulant(sheet)
    size = 4j * math.pi * constant * chi * (2 * abs(chi)) ** power
    if singulant.i != BASE:  # eps y'/y changes by q_j - q_i times the ratio of the two solutions
        size /= -singulant.slope(sheet)
    # An error in the power comes back in the size, through n^power and chi^power.
    error = error / abs(constant) + doubt * (math.log(count) + abs(math.log(abs(chi))))
    return Activity(True, Multiplier(size, power, error, sheet))


def _limit(values: list[acb], indices: range) -> tuple[complex, float]:
    """Of a sequence with an expansion in 1 / n, by Neville's scheme; and the change that its last order made."""
    before = values[-1]
    for order in range(1, len(values)):
        before = values[-1]
        pairs = zip(indices, values, values[1:], strict=False)
        values = [((n + order) * later - n * earlier) / order for n, earlier, later in pairs]
    return complex(values[0]), abs(complex(values[0] - before))


def _by_pade(transform: list[acb], faintest: float) -> Activity:
    """Pade approximants converge geometrically at a regular point, and their poles close in on a singular one."""
    count = len(transform)
    fraction = ContinuedFraction(acb_poly(transform), count, needed_bits=64)
    if fraction.matched < count:
        count = fraction.matched
    if count < COUNTS[0] * 3 // 4:
        return UNDECIDED
    half_before, half, before, last = fraction.convergents([count // 2 - 4, count // 2, count - 4, count])
    rim = [acb(1 + cmath.rect(RIM, math.tau * n / RIM_POINTS)) for n in range(RIM_POINTS)]
    distance = _nearest_pole(last)
    if distance > 2 * RIM:
        error, earlier = _disagreement(before, last, rim), _disagreement(half_before, half, rim)
        if error < SURELY_REGULAR * faintest or error < min(REGULAR * faintest, earlier**NEARLY_TWICE):
            return INACTIVE
    is_closing_in = distance < EXACT_POLE or distance < min(NEAREST_POLE, CLOSING_IN * _nearest_pole(half))
    if (
        is_closing_in
        and _nearest_pole(before) < NEAREST_POLE
        and _disagreement(before, last, [acb(BEFORE)]) < LEAST_AGREEMENT
    ):
        return Activity(True)
    return UNDECIDED


def _disagreement(first: Convergent, second: Convergent, places: list[acb]) -> float:
    values = [[(each.top(s) / each.bottom(s)).mid() for each in (first, second)] for s in places]
    size = max(abs(b).mid() for _, b in values)
    return float(max(abs(a - b).mid() for a, b in values) / size) if size > 0 else 0.0


def _nearest_pole(convergent: Convergent) -> float:
    """Its distance from s = 1, by Graeffe's squaring: the roots' moduli part, and the least is a ratio of two terms."""
    polynomial, squarings = convergent.bottom(acb_poly([1, 1])), 6
    for _ in range(squarings):
        terms = [term.mid() for term in polynomial.coeffs()]
        even, odd = acb_poly(terms[::2]), acb_poly(terms[1::2])
        polynomial = even * even - (odd * odd).left_shift(1)
    first, *others = (abs(term.mid()).mid() for term in polynomial.coeffs())
    ratios = (
        float((first / term).root(n << squarings)) if first > 0 else 0.0 for n, term in enumerate(others, 1) if term > 0
    )
    return min(ratios, default=math.inf)
