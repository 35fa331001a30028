"""The smoothing law at every level: the probability that a Gaussian random walk keeps given signs.

docs/smoothing-law.md proves that it describes the hyperterminants. Its value here is certified.

Method: the walk is tilted to the likeliest path that has the signs, which keeps the relative accuracy in the tails.
Each half-line then becomes a periodic function that agrees with it wherever the walk can be. Its Fourier series makes
every step of the walk one product of polynomials.

The bound. Step j has the mean N_j theta_j and the variance N_j. S_k sums the steps from k to n - 1, and has the
variance V_k. The frequencies are the multiples of h.

Tilt. Take real c_k, from c_(-1) = 0, such that exp((c_k - c_(k-1)) S_k) <= 1 on the half-line that S_k must keep. Call
it H_k there, and 0 elsewhere. The probability is exp(sum N_j c_j (c_j/2 - theta_j)) times the mean of prod H_k(S_k),
for steps of mean N_j (theta_j - c_j). Their densities are in modulus at most those of real steps, times
E = exp(sum N_j (Im theta_j)^2 / 2) in all.

Period. H_k is replaced by the function of period 2 pi / h that agrees with it within pi / h of the real part of S_k's
mean. Both lie in [0, 1], so that changes the mean by at most E erfc(pi / (h sqrt(2 V_k))).

Frequencies. Step j multiplies by a Gaussian, and H_k is a convolution of norm at most 1. The frequencies that are
dropped, from the distance b from the Gaussian's peak, add up to at most 2 exp(-N_j b^2 / 2) / (1 - exp(-N_j b h)) of
the peak. That is counted E (2 + sqrt(2 pi / N_(n-1)) / h) times, which bounds the sum of the first step's coefficients.

Rounding. Each step goes on from the midpoints. Their radii are added up, and counted as often as the later Gaussians'
peaks can enlarge them.

Correction. The cubic of step j multiplies that step's Gaussian by another cubic. Both are at most K_j exp|y|, where y
counts standard deviations from the middle, and K_j sums the moduli of the first one's derivatives at y = 0, from order
0. Now exp(|y| - y^2/2) = sqrt(e) exp(-(|y| - 1)^2 / 2). So the bounds hold with pi / h lessened by sqrt(V_k), with b
lessened by 1 / sqrt(N_j), with sqrt(2 pi) + 2 for sqrt(2 pi), and times 1 + 2 sqrt(e) sum K_j.
"""

import math
from collections.abc import Sequence
from itertools import accumulate
from operator import add, mul

from flint import acb, arb, ctx

from hyperstokes.numerics.balls import LN2, dot, erfc, pi_i, total, widen
from hyperstokes.numerics.fixed_point import BallKernel, FixedKernel
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.special.laws import maps
from hyperstokes.special.laws.first_correction import StepCorrection, level_1_correction, step_corrections

LONG_KERNEL = 500  # entries; past it a product is quicker in integers
ROUNDING_BITS = 6  # lost to rounding anyway, so the grid does not aim at them
FOR_A_FREQUENCY = 40  # its work, in operations


def law(ns: Sequence[arb], thetas: Sequence[acb], sides: Sequence[int], corrected: bool = False) -> acb:
    """prod(-side_k) P(S_0 > 0, and side_k S_k < 0), where S_k sums normal steps of mean N theta and variance N.

    `corrected` weights the walk by 1 + sum c_j(Y_j).
    """
    if len(ns) == 1:
        value = erfc(-thetas[0] * (ns[0] / 2).sqrt()) / 2
        return value + level_1_correction(ns[0], thetas[0]) if corrected else value
    signs = [1, *(-side for side in sides)]
    tilts = _tilts([float(n) for n in ns], [float(theta.real) for theta in thetas], signs)
    rests = [theta - tilt for theta, tilt in zip(thetas, tilts, strict=True)]
    scale = total(
        n * arb(tilt) * (arb(tilt) / 2 - theta) for n, tilt, theta in zip(ns, tilts, thetas, strict=True)
    ).exp()
    corrections = step_corrections(ns, thetas) if corrected else []
    value = math.prod(signs) * scale * _tilted_mean(ns, rests, signs, tilts, corrections)
    return acb(value.real) if not corrected and all(theta.imag.is_zero() for theta in thetas) else value


def _tilted_mean(
    ns: Sequence[arb],
    rests: Sequence[acb],
    signs: Sequence[int],
    tilts: Sequence[float],
    corrections: Sequence[StepCorrection],
) -> acb:
    """The mean of prod H_k(S_k), times 1 + sum c_j(Y_j) if there are corrections, for steps of mean N rest."""
    # A cubic times a Gaussian lies under Gaussians that are moved by one standard deviation.
    margin = 1 if corrections else 0
    deviations = math.sqrt(2 * (ctx.prec - ROUNDING_BITS) * LN2) + margin
    step = math.pi / (deviations * math.sqrt(float(sum(ns, arb(0)))))
    half = arb.pi() / step  # half the period
    extents = [math.ceil(deviations / math.sqrt(float(n)) / step) for n in ns]
    spend(FOR_A_FREQUENCY * sum(extents) * (2 if corrections else 1), "the smoothing law")
    first_sum = 2 + ((2 * arb.pi()).sqrt() + 2 * margin) / (ns[-1].sqrt() * step)

    # The Fourier coefficients of the walk so far, and of the same with the weight sum c_j(Y_j).
    plain = [acb(1)] * (2 * extents[-1] + 1)
    weighted = [acb(0)] * len(plain) if corrections else []
    error, mean, variance, log_peak, weight = arb(0), arb(0), arb(0), arb(0), arb(1)
    for k in reversed(range(len(ns))):
        n, rest, centre = ns[k], rests[k], round(-float(rests[k].imag) / step)
        first = centre - extents[k]
        if corrections:
            means = (corrections[k].mean(rest + acb(0, step) * q) for q in range(first, first + len(plain)))
            weighted = list(map(add, weighted, map(mul, means, plain)))
            weight += 2 * arb(0.5).exp() * corrections[k].size(rest.real)
        gaussian = _gaussian(n, rest, step, first, len(plain))
        plain, weighted = list(map(mul, gaussian, plain)), list(map(mul, gaussian, weighted))
        mean, variance, log_peak = mean + n * rest.real, variance + n, log_peak + n * rest.imag**2 / 2
        # Balls would widen at every step. A step cannot enlarge an error's norm, so the radii are set aside.
        error += sum(map(acb.rad, plain + weighted), arb(0)) / log_peak.exp()
        # The frequencies of the step before; before the first there is only 0.
        low, count = (round(-float(rests[k - 1].imag) / step) - extents[k - 1], 2 * extents[k - 1] + 1) if k else (0, 1)
        slope = arb(tilts[k]) - (tilts[k - 1] if k else 0)
        kernel = _half_line(signs[k], slope, mean.mid(), step, first + len(plain) - 1 - low, len(plain) + count - 1)
        plain = _correlation(list(map(acb.mid, plain)), kernel)
        if corrections:
            weighted = _correlation(list(map(acb.mid, weighted)), kernel)
        beyond = arb(step) * (extents[k] + 1) - abs(rest.imag + arb(step) * centre) - margin / n.sqrt()
        tail = 2 * (-n * beyond**2 / 2).exp() / -(-n * beyond * step).expm1()
        wrapped = ((half - mean.rad() - margin * variance.sqrt()) / (2 * variance).sqrt()).erfc()
        error += wrapped + tail * first_sum
    return widen(total(plain + weighted), weight * error * log_peak.exp())


def _gaussian(n: arb, theta: acb, step: float, first: int, count: int) -> list[acb]:
    """A step's characteristic function at multiples of `step`."""
    linear, square = acb(0, step) * n * theta, n * arb(step) ** 2 / 2
    sizes = ((square * -(q * q)).exp() for q in range(first, first + count))
    return list(map(mul, _exponentials(linear * first, linear, count), sizes))


def _exponentials(start: acb, rate: acb, count: int) -> list[acb]:
    """exp(start + rate k), from two short tables. A running product would widen the balls at every step."""
    width = math.isqrt(count) + 1
    fine = [(rate * k).exp() for k in range(width)]
    coarse = [(start + rate * k).exp() for k in range(0, count, width)]
    return [a * b for a in coarse for b in fine][:count]


def _half_line(sign: int, slope: arb, middle: arb, step: float, top: int, count: int) -> list[acb]:
    """Fourier coefficients, from `top` downwards, of exp(slope s) where sign s > 0, on one period about `middle`."""
    half = arb.pi() / step
    low, high = (middle - half, middle + half)
    low, high = (low.max(arb(0)), high.max(arb(0))) if sign > 0 else (low.min(arb(0)), high.min(arb(0)))

    def ends(at: arb) -> list[acb]:
        turn = acb(0, step * at)
        return [acb(1)] * count if at.is_zero() else _exponentials(slope * at - turn * top, turn, count)

    base, two_pi_i = acb(2 * half * slope), 2 * pi_i()
    return [
        (b - a) / (base - two_pi_i * q) if q else _mean(slope, low, high) / (2 * half)
        for q, a, b in zip(range(top, top - count, -1), ends(low), ends(high), strict=True)
    ]


def _mean(slope: arb, low: arb, high: arb) -> acb:
    return acb(high - low if slope.is_zero() else (slope * low).exp() * (slope * (high - low)).expm1() / slope)


def _correlation(values: list[acb], kernel: list[acb]) -> list[acb]:
    if len(values) == len(kernel):
        return [dot(values, reversed(kernel))]
    return (FixedKernel(kernel, spare_bits=16) if len(kernel) > LONG_KERNEL else BallKernel(kernel)).middle_product(
        values
    )


def _tilts(ns: Sequence[float], drifts: Sequence[float], signs: Sequence[int]) -> list[float]:
    """The c nearest to the drifts with sign_k (c_k - c_(k-1)) <= 0, from c = 0, by pooling neighbours.

    Any such c gives a true bound; the nearest gives the narrowest.
    """
    size, tied = len(ns), [False] * len(ns)
    for _ in range(3 * size):
        blocks = list(accumulate(not tie for tie in tied))
        pools = [[j for j in range(size) if blocks[j] == block] for block in blocks]
        tilts = [
            sum(ns[j] * drifts[j] for j in pool) / sum(ns[j] for j in pool) if block else 0.0
            for pool, block in zip(pools, blocks, strict=True)
        ]
        # A constraint that is slack lets the tilt move; the walk's mean is then on the right side, and is otherwise 0.
        rests = [n * (drift - tilt) for n, drift, tilt in zip(ns, drifts, tilts, strict=True)]
        means = list(accumulate(reversed(rests)))[::-1]
        moves = [b - a for a, b in zip([0.0, *tilts], tilts, strict=False)]
        wanted = [
            sign * (mean if tie else move) > 0 for sign, mean, move, tie in zip(signs, means, moves, tied, strict=True)
        ]
        if wanted == tied:
            break
        tied = wanted
    previous = 0.0
    for k, sign in enumerate(signs):
        previous = tilts[k] = min(tilts[k], previous) if sign > 0 else max(tilts[k], previous)
    return tilts


def offsets(z: Point, ns: Sequence[arb], singulants: Sequence[Point], uniform: bool = False) -> list[acb]:
    """theta_j = arg(sigma_j z) - pi - i log|sigma_j z / N_j|; or in its place -alpha_j of (9.2)."""
    us = (z.log - maps.zeta(acb(n), sigma).log for n, sigma in zip(ns, singulants, strict=True))
    return [-maps.alpha(u) if uniform else u * acb(0, -1) for u in us]


def switched_term(z: Point, ns: Sequence[arb], singulants: Sequence[Point]) -> acb:
    """(2 pi i)^n exp(z sum sigma_j) z^(sum N_j), which the law multiplies."""
    exponent = total(sigma.value * z.value + n * z.log for n, sigma in zip(ns, singulants, strict=True))
    return acb(0, 2 * arb.pi()) ** len(ns) * exponent.exp()
