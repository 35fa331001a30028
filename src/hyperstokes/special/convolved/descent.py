"""The convolved erfc at large arguments, by rigorous quadrature along a ray on which the integrand decays.

Where Re(lambda tau) >= 0 the integrand of (4.7) is exp(-k^2 - w^2) erfcx(lambda tau), with |erfcx| <= 1,

    w = ((1 + lambda^2) tau - y) / sqrt(1 + lambda^2),        k = lambda y / sqrt(1 + lambda^2).

Elsewhere erfc(lambda tau) = 2 - erfc(-lambda tau), and the 2 integrates in closed form. The reflections (B.4) bring
Re lambda and Re w to the right half-plane. The closed terms are collected with whole coefficients before any is
evaluated, so that those which cancel do so exactly and the tails keep their relative accuracy.

The path is w = w0 + s exp(i phi), with phi about -arg(w0) / 3; it crosses Re(lambda tau) = 0 at most once. On it
|exp(w0^2 - w^2)| = exp(-A s - B s^2), with A = 2 Re(w0 exp(i phi)) and B = cos 2 phi > 0. Arb encloses the integral up
to s = L. Since |erfcx u| <= 4 for Re u >= -1/2, the rest is at most 4 exp(-A L - B L^2) / (A + 2 B L), times the
modulus of the constant factor 2 exp(-k^2 - w0^2) / sqrt(pi (1 + lambda^2)).

The expansions of appendix B are not used: they have no explicit bounds, and each holds only in some sectors.
"""

import cmath
import math
from collections import Counter

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import LN2, erfc, integral, total, unknown, widen
from hyperstokes.numerics.work import spend

ERFCX_BOUND = 4  # of |erfcx(u)| for Re u >= -1/2
LEAST_SLANT, SWERVE = 0.05, 0.11  # a ray nearer than the first to the direction Re(lambda tau) = 0 turns by the second
FEWEST_BITS = 24  # an integrand that carries fewer is not worth integrating
FOR_A_VALUE = 60  # the work of one value of the integrand, in operations


def by_descent(x: acb, y: acb, lam: acb) -> acb:
    outer_sign, closed = 1, Counter[str]()
    if lam.real.mid() < 0:
        lam, outer_sign, closed["start"] = -lam, -1, 2
    root = (1 + lam * lam).sqrt()
    arguments = {"start": x - y, "saddle": lam * y / root}
    mirror = -1 if (root * x - y / root).real.mid() < 0 else 1
    if mirror < 0:
        closed.update(saddle=2 * outer_sign, start=2 * outer_sign, one=-4 * outer_sign)
    ray = _Ray(mirror * x, mirror * y, lam, root)

    def add_end(name: str, coefficient: int) -> None:
        """Add coefficient * erfc(mirror * arguments[name])."""
        closed[name] += mirror * coefficient * outer_sign
        if mirror < 0:  # erfc(-u) = 2 - erfc(u)
            closed["one"] += 2 * coefficient * outer_sign

    if ray.first_sign < 0:
        add_end("start", 2)
    if ray.crossing is not None:
        arguments["crossing"] = x - y + mirror * ray.direction * ray.crossing / root
        add_end("crossing", 2 * ray.first_sign)
    small_terms = []
    for name, argument in arguments.items():
        if closed[name] and argument.real.mid() < 0:
            closed["one"] += 2 * closed[name]
            small_terms.append(-closed[name] * erfc(-argument))
        elif closed[name]:
            small_terms.append(closed[name] * erfc(argument))
    return closed["one"] + total(small_terms) + outer_sign * ray.integral()


class _Ray:
    """w = w0 + s direction for s >= 0, along which lambda tau = u0 + s slope."""

    def __init__(self, x: acb, y: acb, lam: acb, root: acb) -> None:
        self.w0, self.u0 = root * x - y / root, lam * x
        angle, kappa = -float(self.w0.mid().arg()) / 3, float((lam / root).mid().arg())
        if abs(math.cos(angle + kappa)) < LEAST_SLANT:  # it would cross Re(lambda tau) = 0 at no definite point
            angle -= math.copysign(SWERVE, kappa)
        self.direction = acb(cmath.rect(1, angle))
        self.slope = lam / root * self.direction
        self.scale = 2 / arb.pi().sqrt() * self.direction / root * (-((x - y) ** 2) - self.u0**2).exp()
        self.first_sign = -1 if self.u0.real.mid() < 0 else 1
        self.last_sign = -1 if self.slope.real.mid() < 0 else 1
        self.crossing = (-self.u0.real / self.slope.real).mid() if self.first_sign != self.last_sign else None

    def integral(self) -> acb:
        linear, square = 2 * self.w0 * self.direction, self.direction**2
        goal = arb((ctx.prec - 8) * LN2)
        end = (2 * goal / (linear.real + (linear.real**2 + 4 * square.real * goal).sqrt())).mid()
        pieces = [(self.first_sign, arb(0), end)]
        if self.crossing is not None and self.crossing < end:
            pieces = [(self.first_sign, arb(0), self.crossing), (self.last_sign, self.crossing, end)]
        on_line = self.u0.real + (self.crossing or 0) * self.slope.real
        signs_hold = self.first_sign * self.u0.real > -0.5 and self.last_sign * self.slope.real > 0
        if not signs_hold or (self.crossing is not None and not abs(on_line) < 0.5):
            return unknown()
        tail = (-end * (linear.real + square.real * end)).exp() / (linear.real + 2 * square.real * end)
        size = end / (1 + abs(self.u0) + abs(self.slope) * end) / goal
        value = total(sign * self._piece(sign, low, high, size) for sign, low, high in pieces if low != high)
        return self.scale * widen(value, ERFCX_BOUND * tail)

    def _piece(self, sign: int, low: arb, high: arb, size: arb) -> acb:
        linear, square = 2 * self.w0 * self.direction, self.direction**2
        wide = arb(2) ** (-ctx.prec // 2) * high

        def integrand(s: acb, _: bool) -> acb:
            spend(FOR_A_VALUE, "the quadrature of the convolved erfc")
            u, gauss = sign * (self.u0 + s * self.slope), (-s * (linear + square * s)).exp()
            if s.rad() < wide:
                return gauss * (u * u).exp() * erfc(u)
            # On a wide ball only the size matters, and Arb's own estimate of erfcx is far too large.
            left = (-u.real).upper()
            reflected = 2 * (left * left - u.imag.abs_lower() ** 2).exp() if left > 0 else arb(0)
            return widen(acb(0), abs(gauss) * (1 + reflected))

        # At huge arguments the integrand itself loses digits, and asking for those would subdivide without end.
        carried = min(integrand(acb(low + (high - low) * k / 3), False).rel_accuracy_bits() for k in range(4))
        if carried < FEWEST_BITS:
            return unknown()
        tolerance = arb(2) ** (6 - min(carried, ctx.prec))
        return integral(integrand, low, high, rel_tol=tolerance, abs_tol=(size * tolerance).mid())
