"""Erfc(x; y; lambda) of (4.7): the choice of method, and the sharing of work along a row of x."""

from collections.abc import Sequence

from flint import acb, ctx

from hyperstokes.special import erfc_series
from hyperstokes.special.erfc_descent import by_descent

LARGEST_GROWTH = 150  # of a series' terms, as a log; past it the quadrature is quicker
LONGEST_STEP = 20


def convolved_erfc(x: acb, y: acb, lam: acb) -> acb:
    if lam.is_zero():
        return (x - y).erfc()
    if series_growth(x, y, lam) < max(LARGEST_GROWTH, ctx.prec / 3):
        return erfc_series.at_origin(y, lam) - erfc_series.segment(acb(0), x, y, lam)
    return by_descent(x, y, lam)


def series_growth(x: acb, y: acb, lam: acb) -> float:
    """The log of the largest term that the two series can have."""
    if not max(abs(x).upper(), abs(y).upper(), abs(lam).upper()) < 1e50:
        return float("inf")
    in_y = float(abs(y) ** 2 * (1 + abs(lam) ** 2) / abs(1 + lam * lam))
    return erfc_series.growth(complex(x), complex(y), complex(lam), 0) + in_y


def along_x(xs: Sequence[acb], y: acb, lam: acb) -> list[acb]:
    """Erfc at each x. Steps go leftwards, in the direction in which the function grows, from a value in the tail."""
    values: dict[int, acb] = {}
    previous: int | None = None
    for index in sorted(range(len(xs)), key=lambda index: -float(xs[index].real)):
        x = xs[index]
        if previous is not None and _step_growth(x, xs[previous], y, lam) < LONGEST_STEP:
            values[index] = values[previous] + erfc_series.segment(x, xs[previous] - x, y, lam)
        else:
            values[index] = convolved_erfc(x, y, lam)
        previous = index
    return [values[index] for index in range(len(xs))]


def _step_growth(x: acb, end: acb, y: acb, lam: acb) -> float:
    if not max(abs(x).upper(), abs(end).upper(), abs(y).upper(), abs(lam).upper()) < 1e50:
        return float("inf")
    return erfc_series.growth(complex(end - x), complex(x - y), complex(lam), complex(x))
