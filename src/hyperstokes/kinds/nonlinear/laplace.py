"""A sector's Borel sum from its coefficients alone.

B(xi), the sum of T_r xi^r / r!, is analytic off known cuts. Put the zeros of a polynomial Q of degree n on them, and
let N be B Q up to xi^(n-1). With P(t) = t^n Q(1/t), Cauchy's formula round the cuts gives

    B(xi) - N(xi) / Q(xi) = 1 / (2 pi i) times the integral of B(s) P(1/s) / P(1/xi) ds / (s - xi),

which is small where P is much larger than on the cuts. Unlike Pade's, these poles cannot stray across the ray.
If the equation or the solution is singular at |z| = g, B grows like exp(g |s|), and a large circle adds to that.
T(z) is z times the Laplace integral of N/Q, by the trapezoid rule.
"""

from __future__ import annotations

import cmath
import itertools
import math
from collections.abc import Callable
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from flint import acb, acb_poly, arb, ctx

from hyperstokes.numerics.balls import LN2, Polynomial, dot, log_size
from hyperstokes.numerics.leja import MOST_ROOTS, Floats, LejaProduct, bits_cancelled, log_moduli, product_on
from hyperstokes.numerics.work import DOUBLE_OPERATION, spend
from hyperstokes.resurgence.plane import Wedge

Coefficients = Callable[[int, int], list[acb]]  # so many T_r, worked out with so many bits

LEAST_BITS = 48  # of an integral that is a small part of a value

# The degree of the approximant, which is chosen by foreseeing its error in doubles.
DEGREES = sorted({min(MOST_ROOTS, 8 * round(3 * 1.2**k)) for k in range(25)})  # few, so that nearby z share one
RADII = np.geomspace(0.01, 1e4, 72)  # at which the error is foreseen, over the distance of the nearest cut
HEADINGS = 20  # of the rays on which it is foreseen
MORE_ROOTS = 4  # in the second run, so that the two never share an approximant and its error

# The growth of B. Unmeasured, it makes sums at large parameters slow, or wrongly finds them singular.
PROBED_DEGREE = 48
PROBED_BITS = 64  # only a size is wanted
ORDINARY_SIZE = 6.0  # the logarithm of a size of B that the guard bits cover, and that is not taken for growth

# The trapezoid rule. Its error is exp(-2 pi strip / step), if the ray can turn by `strip` either way.
HEADING_STEP = 0.5  # nearby z share a ray
HEADING_SHARE = 0.7  # of the room to turn: in a narrow wedge, shared rays are no further apart
WIDEST_STRIP = 0.55  # a wider one would save nodes, but be shared by fewer z
STRIP_STEP = 0.8  # nearby z share a strip, which is the widest times a power of this
NARROWEST_STRIP = 0.02  # a narrower one takes more nodes than a detour does
STRIP_SHARES = (0.9, 0.88)  # that each run counts on, so that their nodes differ
BEND = 3  # the |z xi| near which the nodes change from doubly to singly exponential spacing

# Two short cuts. The first saves a fifth of the work, and the second half of it at large z.
SERIES_RADIUS = 0.5  # within it, B is summed by its own series
SERIES_TAIL = 12  # terms of that series that must be negligible
SPARE_TERMS = (4, 6)  # of the asymptotic series, in each run
ASYMPTOTIC_MARGIN = 1.5  # the asymptotic series is used alone where it could give this many times the digits


class TrapezoidRule(NamedTuple):
    """xi = scale exp(u - exp(-u) - i heading), at multiples u of the step. The heading is counted as arg z is."""

    heading: float
    step: float
    scale: float


class ErrorModel:
    """How the error falls with the degree, on a fan of rays in a wedge. The nearest cut is at distance 1."""

    def __init__(self, ends: tuple[complex, ...], wedge: Wedge) -> None:
        self.product = product_on(ends)
        self._headings = np.linspace(wedge.low, wedge.high, HEADINGS + 2)[1:-1]
        self._places = np.exp(1j * self._headings)[:, None] / RADII
        self._logs: list[Floats] = []  # of P at those places, for each of DEGREES

    def degree(self, modulus: float, angle: float, growth: float, nats: float, most: int) -> int | None:
        """The least that makes the Laplace integral's error exp(-nats)."""
        # A ray that is a whole turn away lies on the other side of the cuts, and is of no use.
        decay = modulus * np.cos(np.minimum(np.abs(angle - self._headings), np.pi))[:, None] * RADII
        if decay[:, -1].max() < nats:
            return None
        for place, degree in enumerate(DEGREES):
            if degree > most:
                break
            if place == len(self._logs):
                self._add(DEGREES[place - 1] if place else 0, degree)
            size = self.product.sizes[degree]
            if growth:
                size = max(size, (_largest_on_circles(self.product, degree) + growth * RADII).min())
            if (decay + self._logs[place]).min(axis=1).max() - size > nats:
                return degree
        return None

    def _add(self, done: int, degree: int) -> None:
        self.product.extend(degree)
        spend(self._places.size * (degree - done) * DOUBLE_OPERATION, "foreseeing the error")
        more = log_moduli(self._places[:, :, None] - np.array(self.product.roots[done:degree])).sum(axis=2)
        self._logs.append(more + self._logs[-1] if self._logs else more)


_error_model = lru_cache(maxsize=128)(ErrorModel)


@lru_cache(maxsize=1024)
def _largest_on_circles(product: LejaProduct, degree: int) -> Floats:
    """The logarithm of P, on each circle |s| = radius."""
    places = np.exp(1j * np.linspace(0, 2 * np.pi, HEADINGS, endpoint=False))[:, None, None] / RADII[:, None]
    largest: Floats = log_moduli(places - np.array(product.roots[:degree])).sum(axis=2).max(axis=0)
    return largest


class Approximant:
    """N/Q, in xi over the distance of the nearest cut. Its sums cancel, so it works with `bits` bits."""

    def __init__(self, coefficients: list[acb], clearance: float, roots: list[complex], bits: int) -> None:
        self.bits, self.degree = bits, len(roots)
        with ctx.workprec(bits):
            spend(60 * self.degree, "the Borel transform")
            factor, terms = arb(1), []
            for r, coefficient in enumerate(coefficients):
                terms.append((coefficient * factor).mid())
                factor = factor * clearance / (r + 1)
            under = [c.mid() for c in reversed(acb_poly.from_roots(list(map(acb, roots))).coeffs())]
            product = acb_poly(terms) * acb_poly(under)
            over = product.truncate(self.degree)
            self.omitted = product[self.degree].mid()  # of B Q; it takes one coefficient more than N does
            self._over, self._under = Polynomial([c.mid() for c in over.coeffs()]), Polynomial(under)
        self._series = acb_poly([(+term).mid() for term in terms])
        self._sizes = np.array(list(map(log_size, terms[: self.degree])))

    def __call__(self, xi: acb) -> acb:
        """Near 0, where most nodes are, B's own series gives the same value sooner."""
        sizes = self._sizes + np.arange(self.degree) * log_size(xi)
        count = int(np.flatnonzero(sizes > -ctx.prec * LN2)[-1]) + 1
        if abs(xi) < SERIES_RADIUS and count + SERIES_TAIL < self.degree:
            spend(count // 2, "the Borel transform")
            return self._series.truncate(count)(xi).mid()
        with ctx.workprec(self.bits):
            spend(self.degree // 3, "the Borel transform")
            return self._over(xi).mid() / self._under(xi).mid()


class Laplace:
    """One sector's sums, at any precision. `run` shifts the nodes."""

    def __init__(self, tips: tuple[complex, ...], singular_radius: float, coefficients: Coefficients, run: int) -> None:
        self.singular_radius, self.coefficients, self.run = singular_radius, coefficients, run
        self.clearance = min(map(abs, tips))
        self._ends = tuple(self.clearance / tip for tip in tips)
        self._approximant = lru_cache(maxsize=16)(self._approximant_of)
        self._nodes: dict[tuple[TrapezoidRule, int, int], tuple[list[acb], list[acb]]] = {}

    @cached_property
    def growth(self) -> float:
        """g. The equation does not show the solution's own poles, so it is measured.

        The first coefficient of B Q that N omits is the integral of B(s) P(1/s) ds / (2 pi i s). Where that is larger
        than P is on the cuts, g is the least for which exp(g |s|) P(1/s) is as large on every circle.
        """
        size = log_size(self._approximant_of(PROBED_DEGREE, PROBED_BITS).omitted) - ORDINARY_SIZE
        product = product_on(self._ends)
        if size < product.sizes[PROBED_DEGREE]:
            return self.singular_radius
        measured = float(((size - _largest_on_circles(product, PROBED_DEGREE)) / RADII).max()) / self.clearance
        return max(self.singular_radius, measured)

    def terms(self, modulus: float, angle: float, wedge: Wedge, nats: float, most: int = MOST_ROOTS) -> int | None:
        """How many coefficients the sum takes for an error of exp(-nats); None if over `most`."""
        if kept := self._asymptotic_terms(modulus, angle, wedge, nats):
            return kept
        if _heading(angle, wedge)[1] < NARROWEST_STRIP:
            return None
        model = _error_model(self._ends, wedge)
        return model.degree(modulus * self.clearance, angle, self.growth * self.clearance, nats, most)

    def derivatives(self, z: acb, angle: float, wedge: Wedge, count: int) -> list[acb]:
        """The Taylor coefficients of T(z exp(tau)), where `terms` is not None at the present precision."""
        modulus, nats = abs(complex(z)), ctx.prec * LN2
        if kept := self._asymptotic_terms(modulus, angle, wedge, nats):
            spend(kept * (count + 2), "the Borel sum")
            terms = [c.mid() / z**r for r, c in enumerate(self.coefficients(kept, ctx.prec + 2 * kept)[:kept])]
            return [dot(terms, ((-r) ** m for r in range(kept))) / math.factorial(m) for m in range(count)]
        degree = self.terms(modulus, angle, wedge, nats)
        assert degree is not None
        degree += MORE_ROOTS * self.run
        heading, strip = _heading(angle, wedge)
        size = 2.0 ** math.ceil(math.log2(modulus))
        step = 2 * math.pi * strip * STRIP_SHARES[self.run] / nats
        rule = TrapezoidRule(heading, step, min(self.clearance, BEND / size))
        places, weights = self._nodes_of(rule, degree, (nats + 5 * count) / (modulus * math.cos(angle - heading)))
        spend(len(places) * (8 + count), "the Laplace integral")
        minus_z = -z
        exponents = [minus_z * place for place in places]
        terms = list(map(acb.__mul__, map(acb.exp, exponents), weights))
        # With u = exp(tau) - 1, T(z exp(tau)) is z exp(tau) times the sum of the terms times exp(exponent u).
        growth = acb_poly([1 / arb.fac_ui(m) for m in range(count)])
        total, power = acb_poly([sum(terms)]), acb_poly([1])
        for m in range(1, count):
            terms, power = list(map(acb.__mul__, terms, exponents)), power * (growth - 1) * (1 / acb(m))
            total += power * sum(terms)
        total *= growth * z
        return [total[m] for m in range(count)]

    def _asymptotic_terms(self, modulus: float, angle: float, wedge: Wedge, nats: float) -> int:
        """Of the asymptotic series, if that is enough by a wide margin; otherwise 0.

        Past a Stokes line the ray of the integral stays behind, so the error is like a term at |z| times the cosine of
        the angle past it. Two runs would share that error, so there the terms are looked at.
        """
        past = wedge.distance(angle)
        effective = modulus * math.cos(past)
        if (distance := effective * self.clearance) < ASYMPTOTIC_MARGIN * nats or effective <= self.growth:
            return 0
        kept = next(n for n in itertools.count(1) if n * math.log(distance) - math.lgamma(n + 1) > nats)
        if self.growth:  # the singular point's part of a term is about (growth / |z|)^r
            kept = max(kept, math.ceil(nats / math.log(effective / self.growth)))
        if kept > distance:
            return 0
        spare = range(kept, kept + SPARE_TERMS[self.run])
        if past:
            coefficients = self.coefficients(spare.stop, PROBED_BITS + 2 * spare.stop)
            if any(log_size(coefficients[r].mid()) - r * math.log(effective) > ORDINARY_SIZE - nats for r in spare):
                return 0
        return spare.stop

    def _approximant_of(self, degree: int, precision: int) -> Approximant:
        product = product_on(self._ends)
        product.extend(degree)
        roots = product.roots[:degree]
        bits = precision + bits_cancelled(roots, 1, product.sizes[degree])
        coefficients = self.coefficients(degree + 1, bits + degree // 2)[: degree + 1]
        return Approximant(coefficients, self.clearance, roots, bits)

    def _nodes_of(self, rule: TrapezoidRule, degree: int, length: float) -> tuple[list[acb], list[acb]]:
        """The xi up to this modulus, and their weights times B."""
        first = -math.ceil(math.log(ctx.prec * LN2) / rule.step)
        count = math.ceil(max(1, math.log(length / rule.scale) + 0.1) / rule.step) - first
        places, weights = self._nodes.get((rule, degree, ctx.prec), ([], []))
        if len(places) < count:
            transform = self._approximant(degree, ctx.prec)
            places, weights, direction = list(places), list(weights), acb(cmath.rect(rule.scale, -rule.heading))
            for node in range(first + len(places), first + count):
                u = arb(rule.step) * node
                near = (-u).exp()
                place = (u - near).exp() * direction
                value = transform((place / self.clearance).mid())
                places.append(place.mid())
                weights.append((value * place * (1 + near) * rule.step).mid())
            self._nodes[rule, degree, ctx.prec] = places, weights
        return places[:count], weights[:count]


def _heading(angle: float, wedge: Wedge) -> tuple[float, float]:
    """A ray, and the angle by which it could turn without meeting a cut, or losing the decay of exp(-z xi)."""
    low, high = max(wedge.low, angle - math.pi / 2), min(wedge.high, angle + math.pi / 2)
    if (room := (high - low) / 2) < NARROWEST_STRIP:
        return angle, 0.0
    widest = min(HEADING_STEP, 2.0 ** math.floor(math.log2(room * HEADING_SHARE)))
    width = (wedge.high - wedge.low) / (2 * math.ceil((wedge.high - wedge.low) / widest / 2))
    heading = wedge.low + width * round(((low + high) / 2 - wedge.low) / width)
    strip = min(heading - low, high - heading)
    return heading, WIDEST_STRIP * STRIP_STEP ** max(0, math.ceil(math.log(strip / WIDEST_STRIP, STRIP_STEP)))
