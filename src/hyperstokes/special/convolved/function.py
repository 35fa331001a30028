"""Erfc(x; y; lambda) of (4.7): the choice of method."""

from flint import acb, ctx

from hyperstokes.numerics.balls import erfc
from hyperstokes.special.convolved.descent import by_descent
from hyperstokes.special.convolved.series import by_series, growth

LARGEST_GROWTH = 150  # of the series' terms, as a log; past it the quadrature is quicker


def convolved_erfc(x: acb, y: acb, lam: acb) -> acb:
    """Erfc(x; y; lambda) of (4.7), in balls."""
    if lam.is_zero():
        return erfc(x - y)
    if growth(x, y, lam) < max(LARGEST_GROWTH, ctx.prec / 3):
        return by_series(x, y, lam)
    return by_descent(x, y, lam)
