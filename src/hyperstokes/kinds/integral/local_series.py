"""Power series about one point of the x-plane: the asymptotic series of a mark, and the tail at a logarithm."""

from flint import acb, acb_poly, acb_series, arb

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.landscape import Landscape, Mark, Singular
from hyperstokes.numerics.balls import chopped, pi_i, total, widen
from hyperstokes.numerics.power_series import composed, first_terms, laurent, local_inverse, truncated_to
from hyperstokes.numerics.work import spend

LAST_TERMS = 8  # at least so many estimate the error of a tail


class OnAPole(RefusalError):
    """Each contribution is infinite at this z, though their sum need not be."""


def local_terms(landscape: Landscape, mark: Mark, count: int) -> list[acb]:
    """c_r, where the mark's integral has the terms c_r Gamma(r + 1/order) / z^(r + 1/order).

    It is Watson's lemma in the variable v, where f has risen by v^order: g dx is the sum of c_r v^(order r) dv, and of
    powers that cancel between the two halves of a saddle's path.
    """
    integrand, length = landscape.integrand, mark.order * count + 3
    spend(length * 20 * (4 + len(landscape.slope_roots)), "the series")
    inverse = local_inverse(integrand.slope, mark.x, mark.order, mark.width, length)
    with truncated_to(length):
        y = acb_series(inverse)
        return first_terms(composed(integrand.weight, mark.x, y) * y.derivative(), length)[:: mark.order][:count]


def residue_terms(landscape: Landscape, mark: Mark) -> list[acb]:
    """2 pi i times the residue of exp(-z (f - f_0)) g dt at a pole: a polynomial in z, from its highest power down."""
    order = -sum(power for root, power in landscape.weight_roots if root.overlaps(mark.x))
    with truncated_to(order + 1):
        fall = -laurent(landscape.integrand.slope, mark.x)[1].integral()
        term = laurent(landscape.integrand.weight, mark.x)[1] * (2 * pi_i())
        found = []
        for n in range(order):
            found.append(chopped(first_terms(term, order)[-1]))
            term = term * fall / (n + 1)
    return found[::-1]


def tail(landscape: Landscape, point: Singular, x: acb, z: acb, bits: int) -> acb:
    """The integral of exp(-z (f - f(x))) g dt, term by term, from x in a logarithm's trap to its singular point."""
    y, count = 1 / x if point.point is None else x - point.point, bits // 2 + LAST_TERMS
    while True:
        spend(60 * count, "the series at a logarithm")
        with truncated_to(count):
            _, slope = laurent(landscape.integrand.slope, point.point)
            regular = acb_series(first_terms(slope, count)[1:]).integral()  # f, less its logarithm
            order, weight = laurent(landscape.integrand.weight, point.point)
            coefficients = first_terms((-z * regular).exp() * weight, count)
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
        last = sum(sizes[-max(LAST_TERMS, count // 8) :], arb(0))
        if not last > sum(sizes, arb(0)) * arb(2) ** -bits:
            return widen(total(terms), last)
        count += count // 2
