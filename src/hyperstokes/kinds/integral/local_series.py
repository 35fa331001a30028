"""Power series about one point of the x-plane: the asymptotic series of a mark, and the tail at a logarithm."""

from collections.abc import Iterator
from contextlib import contextmanager

from flint import acb, acb_poly, acb_series, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.landscape import Landscape, Mark, Singular
from hyperstokes.numerics.balls import chopped, pi_i, total, widen
from hyperstokes.numerics.polynomials import trimmed
from hyperstokes.numerics.rational import Linear
from hyperstokes.numerics.work import spend


class OnAPole(RefusalError):
    """Each contribution is infinite at this z, though their sum need not be."""


@contextmanager
def _terms(count: int) -> Iterator[None]:
    before, ctx.cap = ctx.cap, count
    try:
        yield
    finally:
        ctx.cap = before


def _first(series: acb_series, count: int) -> list[acb]:
    known = series.coeffs()[:count]
    return known + [acb(0)] * (count - len(known))


def _stripped(polynomial: acb_poly, point: acb | None) -> tuple[int, list[acb]]:
    """Its order in y = x - point, or in y = 1 / x, and its coefficients from there on."""
    if point is None:
        return -polynomial.degree(), polynomial.coeffs()[::-1]
    shifted = trimmed(polynomial(acb_poly([point, 1]))).coeffs()
    order = next(n for n, c in enumerate(shifted) if not c.is_zero())
    return order, shifted[order:]


def _laurent(form: Linear, point: acb | None) -> tuple[int, acb_series]:
    """form dx = y^order series dy."""
    (above, top), (below, under) = _stripped(form.free, point), _stripped(form.under, point)
    series = acb_series(top) / acb_series(under)
    return (above - below - 2, -series) if point is None else (above - below, series)


def _composed(function: Linear, point: acb, y: acb_series) -> acb_series:
    top, under = (acb_series(part(acb_poly([point, 1])).coeffs())(y) for part in (function.free, function.under))
    return top / under


def _inverse(landscape: Landscape, mark: Mark, count: int) -> list[acb]:
    """x less the mark's, in powers of v, where f has risen by v^2 from a saddle or by v from an end point.

    Newton's method all but doubles the number of right terms at each step, and the residual starts after them.
    """
    integrand, order = landscape.integrand, 2 if mark.kind == "saddle" else 1
    known = [acb(0), mark.width if order == 2 else integrand.slope.under(mark.x) / integrand.slope.free(mark.x)]
    goals = [count]
    while goals[-1] > 3:
        goals.append(goals[-1] // 2 + 1)
    for goal in reversed(goals):
        have = len(known)
        with _terms(goal + order):
            y = acb_series(known)
            slope = _composed(integrand.slope, mark.x, y)
            residual = _first((slope * y.derivative()).integral(), goal + order - 1)[have + order - 1 :]
            change = acb_series(residual) / acb_series(_first(slope, goal)[order - 1 :])
        known += [-c for c in _first(change, goal - have)]
    return known


def borel_terms(landscape: Landscape, mark: Mark, count: int) -> list[acb]:
    """c_r, where the integral from an end point, or through a saddle, has the terms c_r Gamma(r + a) / z^(r + a).

    a is 1 for an end point and 1/2 for a saddle: Watson's lemma, in the variable v.
    """
    order = 2 if mark.kind == "saddle" else 1
    length = order * count + 3
    spend(length * 20 * (4 + len(landscape.slope_roots)), "the series")
    known = _inverse(landscape, mark, length)
    with _terms(length):
        y = acb_series(known)
        return _first(_composed(landscape.integrand.weight, mark.x, y) * y.derivative(), length)[::order][:count]


def residue_terms(landscape: Landscape, mark: Mark) -> list[acb]:
    """2 pi i times the residue of exp(-z (f - f_0)) g dt at a pole: a polynomial in z, from its highest power down."""
    order = -sum(power for root, power in landscape.weight_roots if root.overlaps(mark.x))
    with _terms(order + 1):
        fall = -_laurent(landscape.integrand.slope, mark.x)[1].integral()
        term = _laurent(landscape.integrand.weight, mark.x)[1] * (2 * pi_i())
        found = []
        for n in range(order):
            found.append(chopped(_first(term, order)[-1]))
            term = term * fall / (n + 1)
    return found[::-1]


def tail(landscape: Landscape, point: Singular, x: acb, z: acb, bits: int) -> acb:
    """The integral of exp(-z (f - f(x))) g dt, term by term, from x in a logarithm's trap to its singular point."""
    y, count = 1 / x if point.point is None else x - point.point, bits // 2 + 8
    while True:
        spend(60 * count, "the series at a logarithm")
        with _terms(count):
            regular = acb_series(_first(_laurent(landscape.integrand.slope, point.point)[1], count)[1:]).integral()
            order, weight = _laurent(landscape.integrand.weight, point.point)
            coefficients = _first((-z * regular).exp() * weight, count)
        terms, power = [], -(y ** (order + 1)) * (z * acb_poly(regular.coeffs())(y)).exp()
        for n, coefficient in enumerate(coefficients):
            exponent = n + order + 1 - z * point.lead
            if not exponent.contains(0):
                terms.append(coefficient * power / exponent)
            elif not coefficient.contains(0):
                raise OnAPole(
                    f"the integral along a steepest descent path into {landscape.name(point.point)} has a pole at this "
                    "z, where g cancels the decay; move z a little"
                )
            power *= y
        sizes = [abs(term.mid()) for term in terms]
        last = sum(sizes[-max(8, count // 8) :], arb(0))
        if not last > sum(sizes, arb(0)) * arb(2) ** -bits:
            return widen(total(terms), last)
        count += count // 2
