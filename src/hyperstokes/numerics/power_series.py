"""Power series of elementary and rational functions, and the local inverse of a rational function's integral."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from flint import acb, acb_poly, acb_series, ctx

from hyperstokes.numerics.polynomials import trimmed
from hyperstokes.numerics.rational import Linear

RECIPROCALS = {"sec": "cos", "csc": "sin", "cot": "tan", "sech": "cosh", "csch": "sinh", "coth": "tanh"}
SHORT_DIVISOR = 8  # terms; FLINT divides by these term by term, which keeps exact results exact


@contextmanager
def truncated_to(count: int) -> Iterator[None]:
    """Within it, flint keeps so many terms of each series."""
    before, ctx.cap = ctx.cap, count
    try:
        yield
    finally:
        ctx.cap = before


def first_terms(series: acb_series, count: int) -> list[acb]:
    """With the zeros at the end, which flint leaves out."""
    known = series.coeffs()[:count]
    return known + [acb(0)] * (count - len(known))


def quotient(top: acb_series, under: acb_series) -> acb_series:
    """FLINT 3.6 can abort the process on a long divisor whose terms are all exact, so both get a rounded factor."""
    if len(under) > SHORT_DIVISOR and all(term.is_exact() for term in under.coeffs()):
        factor = acb(3).sqrt()
        top, under = top * factor, under * factor
    return top / under


def elementary(function: str, value: Any) -> Any:
    """Of a ball or a series, on its principal branch. flint's series lack the reciprocal and hyperbolic ones.

    >>> [round(float(c.real), 9) for c in elementary("sech", acb_series([0, 1], prec=3)).coeffs()]
    [1.0, 0.0, -0.5]
    """
    if function in RECIPROCALS:
        return 1 / elementary(RECIPROCALS[function], value)
    if function in ("sinh", "cosh", "tanh"):
        circular = elementary(function.removesuffix("h"), value * acb(0, 1))
        return circular if function == "cosh" else circular * acb(0, -1)
    return getattr(value, function)()


def composed(function: Linear, point: acb, y: acb_series) -> acb_series:
    """function(point + y)."""
    top, under = (acb_series(part(acb_poly([point, 1])).coeffs())(y) for part in (function.free, function.under))
    return quotient(top, under)


def laurent(form: Linear, point: acb | None) -> tuple[int, acb_series]:
    """n and the series in form dx = y^n series dy, where y is x - point; or 1 / x, if there is no point.

    >>> from hyperstokes.numerics.rational import X
    >>> power, series = laurent(X, None)  # x dx = -dy / y^3
    >>> power, complex(series[0])
    (-3, (-1+0j))
    """
    (above, top), (below, under) = _without_zeros(form.free, point), _without_zeros(form.under, point)
    series = quotient(acb_series(top), acb_series(under))
    return (above - below - 2, -series) if point is None else (above - below, series)


def unit_part(function: Linear, point: acb | None, y: acb_series) -> acb_series:
    """function(point + y), or function(1 / y) if there is no point, over the power of y that it starts with.

    >>> from hyperstokes.numerics.rational import X
    >>> complex(unit_part(X * X + X + X, acb(0), acb_series([0, 1]))[0])
    (2+0j)
    """
    top, under = (acb_series(_without_zeros(part, point)[1])(y) for part in (function.free, function.under))
    return quotient(top, under)


def _without_zeros(polynomial: acb_poly, point: acb | None) -> tuple[int, list[acb]]:
    """Its order in y, and its coefficients from there on."""
    if point is None:
        return -polynomial.degree(), polynomial.coeffs()[::-1]
    shifted = trimmed(polynomial(acb_poly([point, 1]))).coeffs()
    order = next(n for n, c in enumerate(shifted) if not c.is_zero())
    return order, shifted[order:]


def local_inverse(slope: Linear, point: acb, order: int, width: acb, count: int) -> list[acb]:
    """So many terms of y = width v + ..., where f(point + y) - f(point) = v^order, and f' is the slope.

    It is Newton's method, y -= (f(point + y) - f(point) - v^order) / f'(point + y). With n terms right, the residual
    starts at v^(n + order - 1), and the step makes 2 n - 1 right. For a few hundred terms that is two to four times
    quicker than flint's reversion.

    >>> from hyperstokes.numerics.rational import X
    >>> [round(float(c.real), 9) for c in local_inverse(X.inverse(), acb(1), 1, acb(1), 4)]  # f = log(x)
    [0.0, 1.0, 0.5, 0.166666667]
    """
    known, goals = [acb(0), width], [count]
    while goals[-1] > 3:
        goals.append(goals[-1] // 2 + 1)
    for goal in reversed(goals):
        have = len(known)
        with truncated_to(goal + order):
            y = acb_series(known)
            along = composed(slope, point, y)
            residual = first_terms((along * y.derivative()).integral(), goal + order - 1)[have + order - 1 :]
            change = quotient(acb_series(residual), acb_series(first_terms(along, goal + order - 1)[order - 1 :]))
        known += [-c for c in first_terms(change, goal - have)]
    return known
