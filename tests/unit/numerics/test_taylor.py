"""The Taylor stepper, linear operators and the Laplace integral of a series, against Arb's own functions."""

import math

import pytest
from flint import acb, acb_poly, arb, ctx

from hyperstokes import AccuracyError
from hyperstokes.numerics import work
from hyperstokes.numerics.operators import LaplaceIntegral, Operator, borel_series
from hyperstokes.numerics.taylor import HalfLine, Stepper, trusted_radius

SQUARE = [1, 1 + 0.4j, 0.7 + 0.7j, 0.4 + 1j, 1j, -0.4 + 1j, -0.7 + 0.7j, -1 + 0.4j, -1]


def bits_right(value, expected):
    return -float((abs(value - expected) / abs(expected)).abs_upper().log()) / math.log(2)


class Tangent(Stepper):
    """y' = 1 + y^2, whose poles the stepper has to feel."""

    order = 1

    def __init__(self):
        self.steps = 0

    def expanded(self, here, jets, wanted):
        self.steps += 1
        y = [jets[0][0]]
        for n in range(39):
            y.append(((n == 0) + sum(y[k] * y[n - k] for k in range(n + 1))).mid() / (n + 1))
        return [acb_poly(y)], trusted_radius([acb_poly(y)], 40, 100, longest=1)


def test_steps_shorten_towards_a_pole_and_are_kept():
    with ctx.workprec(120):
        stepper = Tangent()
        line = HalfLine(stepper, 0j, 1, [acb_poly([])])
        assert bits_right(line.jets_at(acb(1.57))[0][0], acb(1.57).tan()) > 85
        taken = stepper.steps
        for x in (acb(1) / 3, acb(1e-30), acb(1.5)):
            assert bits_right(line.jets_at(x)[0][0], x.tan()) > 85
        assert stepper.steps == taken


@pytest.mark.parametrize("bits", [80, 1200])
def test_a_solution_keeps_its_branch_and_its_derivatives_round_a_singular_point(bits):
    """x^3 y''' = nu (nu - 1) (nu - 2) y, from 1 to -1 by either side."""
    with ctx.workprec(bits):
        nu = acb(1, 2) / 3
        operator = Operator([acb_poly([-nu * (nu - 1) * (nu - 2)]), acb_poly([]), acb_poly([]), acb_poly([0, 0, 0, 1])])
        start, end = acb_poly([1, nu, nu * (nu - 1) / 2]), -1 - acb(1) / 3000
        for side in (1, -1):
            (jet,) = operator.carried([complex(z.real, side * z.imag) for z in SQUARE], [start], end)
            power = (nu * ((-end).log() + acb(0, side * arb.pi()))).exp()
            assert all(bits_right(jet[k], start[k] * power / end**k) > bits - 20 for k in range(3))


def test_taking_an_exponential_out():
    operator = Operator([acb_poly([-4]), acb_poly([]), acb_poly([1])]).behind(acb(2))
    assert [complex(c[0]) for c in operator.coefficients] == [0, 4, 1]


def test_terms_that_fall_only_to_rise_again_are_all_summed():
    """With c_r = r! it is 2F1(1, 1; first; t) / Gamma(first), whose terms fall below 2^-180 on the way."""
    with ctx.workprec(120):
        first, t = acb(-200.5), acb(0.55)
        value = borel_series([acb_poly([1]), acb_poly([0, -1])], [acb(1)], first, 0.55, 1, -math.log2(0.55))(t)
    with ctx.workprec(2000):
        assert bits_right(value.mid(), t.hypgeom_2f1(1, 1, first, regularized=True)) > 100


@pytest.mark.parametrize("bits", [100, 900])
@pytest.mark.parametrize("z", [1e-30, 2 - 1j, 90 + 5j])
def test_the_laplace_integral_of_an_exponential(bits, z):
    with ctx.workprec(bits):
        step, rate = acb(1.5, 0.25), 1 - acb(z)
        series = acb_poly([1 / arb.fac_ui(n) for n in range(200)])
        assert bits_right(LaplaceIntegral(series, step, abs(z))(acb(z)).mid(), (rate * step).expm1() / rate) > bits - 20


def test_the_limit_on_work_sees_the_steps():
    oscillator = Operator([acb_poly([1]), acb_poly([]), acb_poly([1])])
    with work.budget(53, times=0.001), pytest.raises(AccuracyError, match="too long"):
        oscillator.carried([complex(x) for x in range(1000)], [acb_poly([1])], acb(1000))
