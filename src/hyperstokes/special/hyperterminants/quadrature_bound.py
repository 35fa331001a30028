"""A rigorous bound on the error of the trapezoid rule of `trapezoid.py`. docs/error-bounds.md derives it."""

from collections.abc import Sequence
from functools import lru_cache

from flint import acb, arb, ctx

from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.rays import Rays

ANGLE_MARGIN = 1e-7  # covers the float arithmetic in which the angles were compared


def error_bound(chain: Chain, rays: Rays, z_kernel_on_ray: bool) -> arb:
    """The bound for the integral without its factor 1/(z - tau_0), or with 1/|tau_0| in that factor's place."""
    sizes = [sigma.value.abs_upper() for sigma in chain.singulants]
    charges = [int(z_kernel_on_ray)] + [0] * (chain.level - 1)
    for j in range(1, chain.level):
        # A kernel is bounded by the inverse of either variable; the one that is typically larger gives more.
        outer_is_larger = chain.orders[j - 1].real.mid() * sizes[j] > chain.orders[j].real.mid() * sizes[j - 1]
        charges[j - 1 if outer_is_larger else j] += 1
    boxes = tuple(_box(order - charge) for order, charge in zip(chain.orders, charges, strict=True))
    bound = _unit_bound(boxes, rays)
    for size, charge in zip(sizes, charges, strict=True):
        bound *= size**charge
    return bound


def kernel_bound(rays: Rays) -> arb:
    """|1/(tau - tau')| max(|tau|, |tau'|) is at most this, anywhere in the strips."""
    return 1 / (arb(rays.separation) - rays.strip - ANGLE_MARGIN * rays.separation - 2e-9).sin().nonnegative_part()


def _box(order: acb) -> tuple[complex, float]:
    """A hashable disc that contains the order."""
    centre = complex(order)
    return centre, 1e-15 * abs(centre) + (0.0 if order.rel_accuracy_bits() > 53 else 2 * float(order.rad()))


@lru_cache(maxsize=256)
def _unit_bound(boxes: Sequence[tuple[complex, float]], rays: Rays) -> arb:
    with ctx.workprec(64):
        sizes, errors = [], []
        for (centre, radius), tilt, window in zip(boxes, rays.tilts, rays.windows, strict=True):
            size, error = _one_ray(arb(centre.real, radius), arb(centre.imag, radius), arb(tilt), window, rays)
            sizes.append(size)
            errors.append(error)
        bound = sum((error / size for size, error in zip(sizes, errors, strict=True)), arb(0))
        for size in sizes:
            bound *= size
        return bound * kernel_bound(rays) ** (len(boxes) - 1)


def _one_ray(b: arb, twist: arb, tilt: arb, window: tuple[int, int], rays: Rays) -> tuple[arb, arb]:
    """For |f| = exp(b u - cos(t) e^u - twist t): a bound on both its sum and its integral, and the rule's error."""
    step = arb(rays.step)

    def integral(t: arb) -> arb:
        return (b.lgamma() - b * t.cos().log() - twist * t).exp()

    def tail(index: int) -> arb:
        # log|f| is concave, so the omitted terms lie under a geometric series.
        u = step * index
        decay = tilt.cos() * u.exp()
        slope = (b - decay if index < window[0] else decay - b).nonnegative_part()
        return step * (b * u - decay - twist * tilt).exp() / -(-step * slope).expm1()

    peak = (b * ((b / tilt.cos()).log() - 1) - twist * tilt).exp()
    aliasing = (integral(tilt + rays.strip) + integral(tilt - rays.strip)) / (2 * arb.pi() * rays.strip / step).expm1()
    return (integral(tilt) + step * peak).upper(), aliasing + tail(window[0] - 1) + tail(window[1] + 1)
