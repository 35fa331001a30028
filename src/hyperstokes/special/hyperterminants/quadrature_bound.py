"""A rigorous bound on the error of the trapezoid rule of `trapezoid.py`.

Put tau_j = -exp(u_j + i t_j) / sigma_j, with tilts |t_j| < pi/2. They only open the angles between neighbouring rays,
and between z and the first, to at least delta, so the integral is unchanged. Every u_j gets the same step h. Take a
strip width d < delta, with |t_j| + d < pi/2.

Kernels. While one u_j moves in the strip |Im u_j| <= d, neighbours among z, tau_0, tau_1, ... stay delta - d apart in
angle, so 1/|tau - tau'| <= kappa / max(|tau|, |tau'|), with kappa = 1/sin(delta - d). Charge each kernel to one of its
two variables, and let b_j be Re a_j less the charges on tau_j; Re a_j >= 4 gives b_j >= 2. The integrand's modulus is
then at most a constant times a product of functions of u = Re u_j, on the line of tilt t:

    f_j(u, t) = exp(b_j u - e^u cos t - t Im a_j),   with the integral   B_j(t) = Gamma(b_j) exp(-t Im a_j) / cos^b_j t.

One variable. For a function that is analytic and integrable in the strip, Poisson summation bounds the infinite rule's
error by A_j = (B_j(t_j + d) + B_j(t_j - d)) / (exp(2 pi d / h) - 1). log f_j is concave in u, so the nodes omitted at
an end add at most h f_j(u) / (1 - exp(-h s)), where u is the first of them and s the modulus of the slope of log f_j
there. Call both ends T_j. With one maximum, f_j has an integral and a sum of at most S_j = B_j(t_j) + h max f_j.

All variables. Replace the integrals by sums one at a time; replacement j changes the value by at most A_j + T_j times
the other S_k. So with m kernels the error is at most

    kappa^m  prod S_k  sum (A_j + T_j) / S_j,

times prod |(exp(pi i) / sigma_j)^a_j|, and |sigma_j| or 1/|z| for each charge. The nodes omitted near tau_j = 0 are a
sum of their own, for which the kernels may be charged to the neighbours instead. Other sheets and sides follow from
(4.1) and (4.2), and low orders from `ladder.py`; both are exact.
"""

import math
from collections.abc import Sequence
from functools import cached_property, lru_cache

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import pi_i, total
from hyperstokes.special.hyperterminants.chain import ON_LINE, Chain
from hyperstokes.special.hyperterminants.rays import Rays

ANGLE_MARGIN = 1e-7  # covers the float arithmetic in which the angles were compared
DOUBLE_MARGIN = 1e-15  # covers the rounding of an order to a double


class QuadratureBound:
    """For one rule: the error of its value `at` z, and that `of_moment`."""

    def __init__(self, chain: Chain, rays: Rays) -> None:
        self.chain, self.rays = chain, rays

    def at(self, z: acb) -> arb:
        return (self.of_moment / z.abs_lower()).min(self._on_ray) * self._kernel

    @cached_property
    def of_moment(self) -> arb:
        return error_bound(self.chain, self.rays, z_kernel_on_ray=False) * self._prefactor

    @cached_property
    def _on_ray(self) -> arb:
        return error_bound(self.chain, self.rays, z_kernel_on_ray=True) * self._prefactor

    @cached_property
    def _prefactor(self) -> arb:
        return total((pi_i() - sigma.log) * order for order, sigma in zip(*self.chain, strict=True)).real.exp()

    @cached_property
    def _kernel(self) -> arb:
        return kernel_bound(self.rays)


def error_bound(chain: Chain, rays: Rays, z_kernel_on_ray: bool) -> arb:
    """The bound for the integral without its factor 1/(z - tau_0), or with 1/|tau_0| in that factor's place."""
    sizes = [sigma.value.abs_upper() for sigma in chain.singulants]
    # A kernel is bounded by the inverse of either variable; the one that is typically larger gives more.
    usual = [
        j - 1 if chain.orders[j - 1].real.mid() * sizes[j] > chain.orders[j].real.mid() * sizes[j - 1] else j
        for j in range(1, chain.level)
    ]

    def charged(payers: list[int]) -> list[arb]:
        charges = [payers.count(j) for j in range(chain.level)]
        if z_kernel_on_ray:
            charges[0] += 1
        discs = tuple(_disc(order - charge) for order, charge in zip(chain.orders, charges, strict=True))
        factor = math.prod((size**charge for size, charge in zip(sizes, charges, strict=True)), start=arb(1))
        return [factor * part for part in _unit_bounds(discs, rays)]

    bound, *left_tails = charged(usual)
    for j, tail in enumerate(left_tails):
        # Where tau_j is tiny, its neighbours are the larger variables.
        others = [payer if payer != j else (j + 1 if pair == j else j - 1) for pair, payer in enumerate(usual)]
        bound += tail.min(charged(others)[1 + j]) if others != usual and tail > bound else tail
    return bound


def kernel_bound(rays: Rays) -> arb:
    """|1/(tau - tau')| max(|tau|, |tau'|) is at most this, anywhere in the strips."""
    return (
        1 / (arb(rays.separation) - rays.strip - ANGLE_MARGIN * rays.separation - 2 * ON_LINE).sin().nonnegative_part()
    )


def _disc(order: acb) -> tuple[complex, float]:
    """The centre and radius of a disc that contains the order. Unlike a ball, they can be hashed."""
    centre = complex(order)
    return centre, DOUBLE_MARGIN * abs(centre) + (0.0 if order.rel_accuracy_bits() > 53 else 2 * float(order.rad()))


@lru_cache(maxsize=256)
def _unit_bounds(discs: Sequence[tuple[complex, float]], rays: Rays) -> list[arb]:
    """All of the error but the nodes omitted near 0, and then what those of each ray add."""
    with ctx.workprec(64):
        parts = [
            _one_ray(*disc, tilt, window, rays.step, rays.strip)
            for disc, tilt, window in zip(discs, rays.tilts, rays.windows, strict=True)
        ]
        whole = math.prod((size for size, _, _ in parts), start=kernel_bound(rays) ** (len(discs) - 1))
        return [
            whole * sum((error / size for size, error, _ in parts), arb(0)),
            *(whole * tail / size for size, _, tail in parts),
        ]


@lru_cache(maxsize=256)
def _one_ray(
    order: complex, radius: float, tilt: float, window: tuple[int, int], step: float, strip: float
) -> tuple[arb, arb, arb]:
    """For |f| = exp(b u - cos(t) e^u - twist t): bounds on its size, the rule's error, and the left tail."""
    b, twist, t, h = arb(order.real, radius), arb(order.imag, radius), arb(tilt), arb(step)
    log_gamma, cosine = b.lgamma(), t.cos()

    def integral(edge: arb) -> arb:
        return (log_gamma - b * edge.cos().log() - twist * edge).exp()

    def tail(index: int) -> arb:
        # log|f| is concave, so the omitted terms lie under a geometric series.
        u = h * index
        decay = cosine * u.exp()
        slope = (b - decay if index < window[0] else decay - b).nonnegative_part()
        return h * (b * u - decay - twist * t).exp() / -(-h * slope).expm1()

    peak = (b * ((b / cosine).log() - 1) - twist * t).exp()
    aliasing = (integral(t + strip) + integral(t - strip)) / (2 * arb.pi() * strip / h).expm1()
    return (integral(t) + h * peak).upper(), aliasing + tail(window[1] + 1), tail(window[0] - 1)
