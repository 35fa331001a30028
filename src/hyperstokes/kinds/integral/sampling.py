"""An integral's saddles, poles and end points in doubles, quickly enough for every point of a map."""

import cmath
from collections.abc import Sequence

import numpy as np
from flint import acb, acb_poly
from numpy.typing import NDArray

from hyperstokes.kinds.integral.forms import Integrand, Substitution
from hyperstokes.numerics.polynomials import gcd, quotient
from hyperstokes.numerics.rational import Linear

Points = NDArray[np.complex128]
CUT = 0.37  # the logarithms' cuts are turned by this angle, since Stokes lines often lie on an axis of symmetry


def values_of(function: Linear, x: Points) -> Points:
    return np.polyval(_coefficients(function.free), x) / np.polyval(_coefficients(function.under), x)


def _coefficients(polynomial: acb_poly) -> list[complex]:
    return [*map(complex, polynomial.coeffs()[::-1])] or [0j]


def marked_points(integrand: Integrand, ends: Sequence[acb]) -> Points:
    """The x of each saddle, pole of g and end point."""
    poles = integrand.weight.under
    if poles.degree() > 0:
        poles = quotient(poles, gcd(poles, poles.derivative()))
        poles = quotient(poles, gcd(poles, integrand.slope.under))
    roots = (np.roots(_coefficients(polynomial)) for polynomial in (integrand.slope.free, poles))
    return np.concatenate([*roots, np.array(list(map(complex, ends)), dtype=complex)])


def exponents_at(integrand: Integrand, x: Points) -> Points:
    """-f, on some sheet."""
    f = values_of(integrand.rational, x)
    for coefficient, argument in integrand.logarithms:
        if not coefficient.is_zero():
            f = f + complex(coefficient) * (np.log(values_of(argument, x) * cmath.rect(1, -CUT)) + 1j * CUT)
    return -f


def in_one_chart(chart: Substitution, x: Points, origin: complex | None) -> Points:
    """u, or 1 / (u - origin). An integrand's own origin is one of its singular points, and may jump to another."""
    top, under = (x, np.ones_like(x)) if chart.origin is None else (complex(chart.origin) * x + 1, x)
    return top / under if origin is None else under / (top - origin * under)
