"""The identities and estimates in the proof of docs/smoothing-law.md, and the exact form as a test of high levels."""

import math

import numpy as np
import pytest
from mpmath import mp

from hyperstokes import hyperterminant, polar, smoothing_law
from hyperstokes.second_opinion.exact_walk import SPACING, ExactWalk, gamma_step, normal_step
from hyperstokes.second_opinion.law_reference import cubic

from support import assert_close

NS = [7.5, 5, 12, 9, 3.25, 6, 10, 4]
THETAS = [0.125, 0.3 + 0.1j, -0.2, 0.1j, 0.06, -0.3 - 0.1j, 0.2, 0.1]


def logistic(s):
    return 1 / (1 + mp.exp(-2 * mp.pi * s))


def compare_with_the_exact_form(walk, sides):
    mp.dps, log_z = 18, mp.mpc(0.5, 2.25)
    logs = [mp.log(n) + 1j * (theta + mp.pi) - log_z for n, theta in zip(walk.ns, walk.thetas, strict=True)]
    z, *singulants = (polar(mp.exp(log.real), log.imag) for log in (log_z, *logs))
    exponent = mp.fsum(mp.exp(log + log_z) + n * log_z for n, log in zip(walk.ns, logs, strict=True))
    value = hyperterminant(z, [n + 1 for n in walk.ns], singulants, sides)
    assert_close(value / ((2j * mp.pi) ** len(logs) * mp.exp(exponent)), walk.multiplier(sides), 1e-13)


@pytest.mark.parametrize(
    "choices", [["+-++", "-+--"], ["+-+--", "--++-"], ["+-+--+", "+--+-+"], ["+-+--+-", "+--+-++"]], ids=range(5, 9)
)
def test_levels_5_to_8_against_the_exact_form(choices):
    """The rays lie as "+-+--+-" says. Other sides cross them, and `hyperterminant` must continue the integral."""
    level = len(choices[0]) + 1
    walk = ExactWalk(NS[:level], THETAS[:level])
    for sides in choices:
        compare_with_the_exact_form(walk, [int(side + "1") for side in sides])


def test_the_exact_form_far_from_the_centre():
    walk = ExactWalk([1, 2.5, 1.5], [0.9, -0.8 + 0.5j, 0.7 - 0.4j])
    for sides in ([1, 1], [1, -1], [-1, 1], [-1, -1]):
        compare_with_the_exact_form(walk, sides)


@pytest.mark.parametrize(("ns", "thetas"), [([0.1], [0]), ([5], [1.6])])
def test_the_exact_form_is_refused_where_its_sum_would_be_wrong(ns, thetas):
    with pytest.raises(ValueError, match="summed only for"):
        ExactWalk(ns, thetas)


@pytest.mark.parametrize(("side", "u"), [(1, 0.7 + 2j), (1, -0.4 + 4j), (-1, 0.3 - 2.5j)])
def test_the_kernel_is_a_fourier_integral_of_the_edge(side, u):
    integral = mp.quad(lambda s: mp.exp(-1j * s * u) * logistic(-side * s), [-20, -8, -3, -1, 0, 1, 3, 8, 20])
    assert_close(-1j * side * mp.exp(-u / 2) * integral, 1 / mp.expm1(u), 1e-13)


def test_a_step_is_eulers_integral_on_the_ray():
    n, theta, y = 4, mp.mpc(0.5, 0.25), -1.5
    x = n * mp.expj(theta)

    def integrand(r):
        v = r - 1j * theta.real
        return mp.exp((n + 0.5 + 1j * y) * v - x * mp.exp(v))

    integral = mp.quad(integrand, [-12, -5, -2, 0, 2, 4])
    assert_close(integral * mp.exp(x) / (2 * mp.pi), gamma_step(n, theta, 0.5, y), 1e-13)


def test_the_norms():
    for step in ExactWalk(NS[:2], THETAS[:2]).steps:
        assert_close(SPACING * step.values.sum(), 1, 1e-14)
    assert_close(2 * mp.quad(logistic, [-8, -2, 0]), mp.log(2) / mp.pi, 1e-14)
    n, theta = 5, mp.mpc(0.25, 0.5)
    assert_close(abs(normal_step(n, theta, 2)), mp.exp(n * theta.imag**2 / 2) * mp.npdf(2, n / 4, mp.sqrt(n)), 1e-14)


@pytest.mark.parametrize("a", [0.5, 3, 40, 1000])
def test_the_tail_of_the_gamma_function(a):
    for y in (a * mp.mpf(2) ** k for k in range(-8, 8)):
        ratio = (mp.loggamma(a + 1j * y) - mp.loggamma(a)).real
        integral = y * mp.atan(y / a) - a * mp.log1p((y / a) ** 2) / 2
        assert ratio <= -integral <= -mp.pi / 8 * y * min(y / a, 1)


@pytest.mark.parametrize("delta", [0, 0.5])
def test_a_step_is_normal_with_the_cubic_to_order_1_over_n(delta):
    def distance(n):
        theta, total = mp.mpc(1, -0.5) / mp.sqrt(n), 0
        for y in mp.linspace(-8 * mp.sqrt(n), 10 * mp.sqrt(n), 73):
            total += abs(gamma_step(n, theta, delta, y) - normal_step(n, theta, y) * (1 + cubic(n, theta, delta, y)))
        return total * mp.sqrt(n)

    assert distance(mp.mpf(400)) / distance(mp.mpf(6400)) == pytest.approx(16, rel=0.05)


def test_soft_edges_alone_cost_order_1_over_n():
    def cost(scale):
        ns, thetas = [3 * scale, 2 * scale], [0.4 / math.sqrt(scale), (0.2j - 0.3) / math.sqrt(scale)]
        walk = ExactWalk(ns, thetas)
        walk.steps = [
            step._replace(values=np.array([complex(normal_step(n, theta, y)) for y in step.places]))
            for n, theta, step in zip(ns, thetas, walk.steps, strict=True)
        ]
        return abs(walk.multiplier([1]) - smoothing_law(ns, thetas, [1]))

    assert cost(2) / cost(8) == pytest.approx(4, rel=0.05)
