"""The steepest descent paths of (7.2), and the integrals I+ and I- along them.

The path through the saddle p = +-1 is where z (p + 1/p) = +-2z - s^2 for real s. That is a quadratic, so each path
is traced exactly: p = +-(c s + sqrt(1 + c^2 s^2))^2, with c^2 = -+1/(4z).
"""

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.balls import IMAG, LN2, integral, pi_i, widen
from hyperstokes.numerics.surface import Point

AMPLE_BITS = 256  # a quadrature that lacks half of more digits than this will not get them


class Path:
    """One path, for x off the real axis. s increases in the direction of integration."""

    def __init__(self, z: Point, beta: Point, saddle: int) -> None:
        self.z, self.beta, self.saddle = z.value, beta.value, saddle
        # The contour goes up through +1. Through -1 its direction flips with the side of the Stokes line.
        heading = IMAG if saddle > 0 else acb(1 if z.log.imag < 0 else -1)
        self.c = heading * z.power(acb(-0.5)) / 2

    def point(self, s: acb) -> acb:
        return self.saddle * (self.c * s + (1 + (self.c * s) ** 2).sqrt()) ** 2

    def integral(self) -> acb:
        # 1 + c^2 s^2 stays in one half-plane, and near the Stokes line hugs the root's cut; so the cut is turned away.
        turn = IMAG if (self.c**2).imag > 0 else -IMAG

        def integrand(s: acb, analytic: bool) -> acb:
            root = ((1 + (self.c * s) ** 2) / turn).sqrt(analytic=analytic) * turn.sqrt()
            return (-s * s).exp() / (root * (1 + self.saddle * self.beta * (self.c * s + root) ** 2))

        end = arb(ctx.prec * LN2).sqrt().mid()
        value = widen(integral(integrand, -end, end, depth_limit=8 * ctx.prec), self._tails(end))
        if ctx.prec > AMPLE_BITS and not value.rad() < arb(2) ** -(ctx.prec // 2):
            raise AccuracyError("the quadrature along the path does not converge; move x further from the real axis")
        return value * self.c * (2 * self.saddle * self.z).exp() / pi_i()

    def _tails(self, end: arb) -> arb:
        """A bound on the integral over |s| > end >= 2, from the distances of the pole and branch points to the axis."""
        pole = self.z * (self.beta + 1 / self.beta + 2 * self.saddle)
        root = (abs((self.c**2).imag) / abs(self.c) ** 2).sqrt()
        numerator = (1 + abs(self.beta) * (1 + 2 * abs(self.c) * end) ** 2) * abs(self.z / self.beta)
        return 2 * numerator / (abs(pole.imag) * root) * (-end * end).exp() / end
