"""An integral's marks and their exponents, at many values of a parameter at once."""

import cmath
import math
from collections.abc import Sequence
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np
from flint import acb, acb_poly, ctx
from numpy.typing import NDArray

from hyperstokes.kinds.integral.forms import Integrand
from hyperstokes.numerics.balls import pi_i
from hyperstokes.numerics.polynomials import gcd, quotient, roots_of, without_repeats
from hyperstokes.numerics.rational import Linear
from hyperstokes.resurgence.map_samples import roots_of_rows

Points = NDArray[np.complex128]
Part = TypeVar("Part")  # a list of balls, or an array with a row for each value of the parameter
CUT = 0.37  # the logarithms' cuts are turned by this angle, since Stokes lines often lie on an axis of symmetry


class Outline(NamedTuple, Generic[Part]):
    """The numbers that fix the marks and exponents. A polynomial's coefficients start from its constant term."""

    saddles: Part  # the polynomial with these roots
    poles: Part  # likewise, with the branch points
    ends: Part
    origin: Part  # of the chart, if it has one
    top: Part  # of the rational part of f
    under: Part
    logarithms: Sequence[tuple[Part, Part, Part]]  # each one's coefficient, and its argument's top and under

    def flat(self) -> list[Part]:
        return [*self[:-1], *(part for logarithm in self.logarithms for part in logarithm)]


def outline_from(parts: Sequence[Part]) -> Outline[Part]:
    saddles, poles, ends, origin, top, under, *rest = parts
    logarithms = list(zip(rest[::3], rest[1::3], rest[2::3], strict=True))
    return Outline(saddles, poles, ends, origin, top, under, logarithms)


def outline_of(integrand: Integrand, ends: list[acb], has_coincidences: bool = False) -> Outline[list[acb]]:
    """With `has_coincidences`, a point that is a mark for several reasons is listed once."""
    saddles, f, origin = integrand.slope.free, integrand.rational, integrand.chart.origin
    bases = (integrand.logarithms[n].argument for n in integrand.exponents)
    poles = math.prod((base.free * base.under for base in bases), start=integrand.weight.under)
    if poles.degree() > 0:
        poles = _without(without_repeats(poles), integrand.slope.under)
    if has_coincidences:
        poles = _without(poles, acb_poly.from_roots(ends))
        saddles = _without(without_repeats(saddles), poles * acb_poly.from_roots(ends))
    logarithms = [([factor], of.free.coeffs(), of.under.coeffs()) for factor, of in integrand.logarithms]
    origins = [] if origin is None else [origin]
    return Outline(saddles.coeffs(), poles.coeffs(), ends, origins, f.free.coeffs(), f.under.coeffs(), logarithms)


def _without(polynomial: acb_poly, other: acb_poly) -> acb_poly:
    return quotient(polynomial, gcd(polynomial, other))


def values_of(function: Linear, x: Points) -> Points:
    top, under = ([*map(complex, part.coeffs()[::-1])] or [0j] for part in (function.free, function.under))
    return np.polyval(top, x) / np.polyval(under, x)


def samples_of(outline: Outline[Points], origin: complex | None) -> Points:
    """The marks; their exponents -f, on some sheet; and a row for what a turn of each logarithm adds to f."""
    x = np.hstack([roots_of_rows(outline.saddles), roots_of_rows(outline.poles), outline.ends])

    def at(coefficients: Points) -> Points:
        return sum((column[:, None] * x**power for power, column in enumerate(coefficients.T)), np.zeros_like(x))

    f, periods = at(outline.top) / at(outline.under), []
    for factor, top, under in outline.logarithms:
        f = f + np.where(factor, factor * (np.log(at(top) / at(under) * cmath.rect(1, -CUT)) + 1j * CUT), 0)
        periods.append(np.broadcast_to(math.tau * 1j * factor, x.shape))
    return np.stack([in_one_chart(x, outline.origin if outline.origin.size else None, origin), -f, *periods], axis=1)


def ball_sample_of(outline: Outline[list[acb]], origin: complex | None) -> list[list[acb]]:
    """The same at one value of the parameter, in balls."""
    roots = (roots_of(acb_poly(part), ctx.prec) for part in (outline.saddles, outline.poles))
    points, turn = [*(x for own in roots for x in own), *outline.ends], acb(0, CUT)

    def exponent(x: acb) -> acb:
        f = acb_poly(outline.top)(x) / acb_poly(outline.under)(x)
        for (factor,), top, under in outline.logarithms:
            if not factor.is_zero():
                f += factor * ((acb_poly(top)(x) / acb_poly(under)(x) / turn.exp()).log() + turn)
        return -f

    marks = [in_one_chart(x, next(iter(outline.origin), None), origin) for x in points]
    return [marks, list(map(exponent, points)), *([2 * pi_i() * factor] for (factor,), _, _ in outline.logarithms)]


def in_one_chart(x: Any, own_origin: Any, origin: complex | None) -> Any:
    """u, or 1 / (u - origin). An integrand's own origin is one of its singular points, and may jump to another."""
    top, under = (x, 1) if own_origin is None else (own_origin * x + 1, x)
    return top / under if origin is None else under / (top - origin * under)
