"""Terms that are too few, or do not grow like r!, are refused with what to do."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.coefficients.borel_terms import BorelTerms
from hyperstokes.kinds.coefficients.terms import GivenTerms

FEWEST_TERMS = 10
FEWEST_NONZERO = 7
MOST_PARTS = 4  # that a series is worth taking apart into
STEADY_RATE = 0.004  # relative; that of the Bell numbers, which grow like (r / log r)^r, drifts by more
ROUGH_RATE = 0.1  # relative; enough to tell a whole rate, or 1/2, from its neighbours
SETTLING = 0.65  # a rate whose distance from 1 falls to this share in the last terms is on its way there
UNSETTLED = 0.2  # one that moves by this share of that distance is no law
IRREGULAR = 0.07  # and neither is one with so large an error
ABOUT_FACTORIAL = (0.8, 1.4)  # a power of r in the terms shifts the rate of a short list so far
CONVERGENT = 0.3  # and so shifts a rate of 0


def check_count(terms: GivenTerms) -> None:
    count, nonzero = len(terms.given), len(terms.nonzero)
    if count < FEWEST_TERMS or nonzero < FEWEST_NONZERO:
        raise RefusalError(
            f"too few terms: {count} are given, of which {nonzero} are not 0. Give at least {FEWEST_TERMS}, of which "
            f"{FEWEST_NONZERO} are not 0; it takes about 20 to place a singularity well"
        )
    if terms.end - terms.nonzero[-1] > max(8, count // 4):
        raise RefusalError(
            f"the terms after T_{terms.nonzero[-1]} are all 0, so the series is a polynomial and converges. "
            "Add it up directly; or if the zeros are only padding, remove them"
        )


def check_growth(series: BorelTerms) -> None:
    """Terms too irregular to show their growth are let through; a note then says that nothing stands out of them."""
    growth, error = series.growth
    caveat = "If the series has a large parameter, these terms may only be too early; then give more"
    final = series.final_growth
    has_changed = abs(final.rate - growth) > 3 * final.error
    if abs(growth - 1) < 4 * error or (has_changed and abs(final.rate - 1) < SETTLING * abs(growth - 1)):
        return
    rate = _steady_rate(series)
    if rate == 1 or (rate is None and ABOUT_FACTORIAL[0] <= growth <= ABOUT_FACTORIAL[1]):
        return
    is_irregular = growth > CONVERGENT and error > IRREGULAR
    if is_irregular or (has_changed and abs(final.rate - growth) > UNSETTLED * abs(growth - 1)):
        raise RefusalError(
            f"the growth of the terms has not settled: it is like ({growth:.2f} r)! on the whole, and "
            f"({final.rate:.2f} r)! at the end, so they do not show whether it becomes r!. Give more terms. If it "
            "rises for ever, as that of 2^(r^2) does, no power of z helps"
        )
    if growth < CONVERGENT:
        raise RefusalError(
            "the terms do not grow factorially: the series seems to be convergent, and then its Borel transform has no "
            "singularity. Add it up directly, or by mpmath.pade beyond its radius. If these are the coefficients of a "
            f"Borel transform or an exponential generating function, multiply T_r by r! first. {caveat}"
        )
    simplest = Fraction(round(growth)) if growth > 1 else Fraction(1, 2)
    if rate is None and abs(growth / simplest - 1) < ROUGH_RATE and growth < series.terms.end / 4:
        rate = simplest
    if growth > 1:
        fault = "faster than r!, so the Borel transform diverges too"
    else:
        fault = "more slowly than r!, so the Borel transform seems to have no singularity"
    remedy = _remedy(rate, series.stride) if rate else _NO_REMEDY
    raise RefusalError(f"the terms grow like ({growth:.2f} r)!, {fault}. {remedy}. {caveat}")


_NO_REMEDY = (
    "That is no steady, simple multiple of r, so no power of z makes it r!; it may be a growth such as (r / log r)^r "
    "or 2^(r^2), which this analysis does not cover"
)


def _steady_rate(series: BorelTerms) -> Fraction | None:
    """The simple a for which both the earlier and the later terms grow like Gamma(a r + b), if there is one."""
    indices, rates = [r for r in series.log_sizes if r], []
    for part in (indices[len(indices) // 8 : 2 * len(indices) // 3], indices[len(indices) // 3 :]):
        columns = np.array([[math.lgamma(r + 1), r, math.log(r), 1, 1 / r] for r in part])
        if len(part) <= columns.shape[1]:
            return None
        rates.append(1 + float(np.linalg.lstsq(columns, [series.log_sizes[r] for r in part], rcond=None)[0][0]))
    rate = Fraction(rates[-1]).limit_denominator(MOST_PARTS)
    return rate if all(abs(each - rate) < STEADY_RATE * rate for each in rates) else None


def _remedy(rate: Fraction, stride: int) -> str:
    """Every q-th term of a series like (p r / q)! grows like (p r)!, and with p - 1 zeros after each like r!."""
    top, bottom = rate.numerator, rate.denominator
    variable = f"z^{bottom}" if top == 1 else f"z^({1 / rate})"
    law = (f"{top}r" if top > 1 else "r") + (f"/{bottom}" if bottom > 1 else "")
    steps = []
    if bottom > 1 and bottom == stride:
        steps.append("leave out the zeros between the terms")
    elif bottom > 1:
        steps.append(f"give T_j, T_(j+{bottom}), T_(j+{2 * bottom}), ... as a series of its own for each j < {bottom}")
    if top > 1:
        steps.append(f"put {'a zero' if top == 2 else f'{top - 1} zeros'} after each term")
    ending = ", divided by z^j if that series starts with T_j" if bottom > 1 else ""
    steps.append(f"and take the sum at {variable}{ending}")
    return f"For growth like ({law})! the variable is {variable}: {', '.join(steps)}"
