"""The series at the simple saddles of a polynomial f, with a polynomial g. It is 5 to 20 times quicker than reversion.

Let J_i be the integral, through saddle k, of Lagrange's polynomial that is 1 at saddle i and 0 at the others. By parts,
g = q f' + rest integrates like rest + q'/z. So the integral of any g is a sum of the J_i over powers of z; and with f
times those polynomials for g, -J' = (f_i - f_k) J + B J / z, whose series has a recurrence of first order.
"""

from collections.abc import Iterator
from itertools import count

from flint import acb

from hyperstokes.kinds.integral.landscape import Landscape
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.polynomials import quotient
from hyperstokes.resurgence.family import cancelled_sum


def has_recurrence(landscape: Landscape) -> bool:
    forms = landscape.integrand.slope, landscape.integrand.weight
    is_polynomial = all(form.under.degree() == 0 for form in forms) and not landscape.integrand.exponents
    return is_polynomial and all(mark.kind == "saddle" and mark.order == 2 for mark in landscape.marks)


def saddle_terms(landscape: Landscape, k: int) -> Iterator[acb]:
    """The coefficients of z^(-r - 1/2), but for a common factor."""
    slope = landscape.integrand.slope.free * (1 / landscape.integrand.slope.under[0])
    x, f = [mark.x for mark in landscape.marks], [mark.height for mark in landscape.marks]
    saddles, gaps = range(len(x)), [chopped(height - f[k]) for height in f]
    curvatures = [chopped(slope.derivative()(point)) for point in x]
    couplings = [
        {j: chopped(f[i] - f[j]) / ((x[j] - x[i]) ** 2 * curvatures[i]) for j in saddles if j != i} for i in saddles
    ]
    shares, g = [], landscape.integrand.weight.free
    while g.degree() >= 0:
        shares.append([chopped(g(point)) for point in x])
        g = quotient(g, slope).derivative()
    history = [[acb(1 if i == k else 0) for i in saddles]]
    for r in count(1):
        pairs = zip(shares, reversed(history), strict=False)
        yield cancelled_sum([a * b for share, values in pairs for a, b in zip(share, values, strict=True)])
        last, new = history[-1], [acb(0)] * len(x)
        for i in (i for i in saddles if not gaps[i].is_zero()):
            new[i] = cancelled_sum([(r - 1) * last[i], *(-b * last[j] for j, b in couplings[i].items())]) / gaps[i]
        for i in (i for i in saddles if gaps[i].is_zero()):
            new[i] = cancelled_sum([b * new[j] for j, b in couplings[i].items()]) / r
        history = [*history[-len(shares) :], new]
