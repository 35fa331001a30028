"""However a point is written, and whatever calls, the library gives the same value or a clear error."""

import cmath
import copy
import math
import multiprocessing
import pickle
import signal
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import gmpy2
import numpy as np
import pandas as pd
import pytest
from flint import acb, arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from hyperstokes import (
    AccuracyError,
    approximations,
    convolved_erfc,
    convolved_erfc_ball,
    hyperterminant_ball,
    polar,
    smoothing_law,
)
from hyperstokes import hyperterminant as H
from hyperstokes.numerics.fixed_point import FixedKernel
from hyperstokes.second_opinion import definitions
from hyperstokes.special.convolved import descent

from support import assert_close, assert_encloses, log_of


def spellings(r, twelfths):
    """r exp(i pi twelfths / 12), with the argument in (-pi, pi]."""
    angle, rough = mp.pi * twelfths / 12, math.pi * twelfths / 12
    ways = [
        polar(r, angle),
        polar(r, rough),
        r * mp.expj(angle),
        cmath.rect(r, rough),
        r * mp.expjpi(mp.mpf(twelfths) / 12),
    ]
    ways += [r * mp.expj(angle - 2 * mp.pi), cmath.rect(r, rough - 2 * math.pi), np.complex128(cmath.rect(r, rough))]
    return ways + {0: [r], 6: [r * 1j], 12: [-r, Fraction(-r), Decimal(-r)], -6: [-r * 1j]}.get(twelfths, [])


@settings(max_examples=60)
@given(st.integers(10, 60), st.sampled_from([0, 6, 12, -6, 4, -5, 11]), st.sampled_from([6, 6.25]))
def test_every_way_to_write_a_point_of_the_stokes_line(digits, twelfths, order):
    mp.dps = digits
    log_sigma = log_of(1, mp.pi * twelfths / 12)
    expected = definitions.f1(log_of(5, mp.pi) - log_sigma, mp.mpf(order), log_sigma)
    for sigma in spellings(1, twelfths):
        for z in spellings(5, (23 - twelfths) % 24 - 11)[2:]:
            assert_close(H(z, [order], [sigma]), expected, 1e-8)


@settings(max_examples=25)
@given(st.integers(10, 60), st.sampled_from([0, 6, 12, -6, 4]), st.integers(0, 7), st.integers(0, 7))
def test_every_way_to_write_collinear_singulants(digits, twelfths, first, second):
    mp.dps, z = digits, spellings(5, (23 - twelfths) % 24 - 11)[2]
    exact = [spellings(r, twelfths)[0] for r in (4, 1)]
    expected = H(polar(5, mp.pi - exact[0].theta), [6.25, 6.5], exact, side=1)
    assert_close(H(z, [6.25, 6.5], [spellings(4, twelfths)[first], spellings(1, twelfths)[second]]), expected, 1e-8)


def test_known_values_on_and_near_lines():
    made_at_15 = polar(1, mp.pi)
    mp.dps = 50
    assert_close(H(5, [6], [made_at_15]), -7.8554516 + 66.14964j, 1e-7)
    assert_encloses(hyperterminant_ball(5, [6], [polar(1, mp.pi)]), H(5, [6], [-1]), 47)
    assert_close(H(5, [6, 6], [polar(4, mp.pi), polar(1, mp.pi)]), H(5, [6, 6], [-4, -1]), 1e-47)
    mp.dps = 5
    for one in (1, 1.0, mp.mpf(1), Fraction(1)):
        assert_close(H(3, [5, 5], [one, 1 - 1e-5j]), 5.214 - 34.285j, 1e-4)


def test_the_approximations_also_take_one_sheet():
    values = [approximations.f2_sigma_crossing(5j, 20.5, sigma, 20, sigma) for sigma in spellings(4, 12)]
    assert all(abs(value / values[0] - 1) < 1e-10 for value in values)


@pytest.mark.skipif(np.finfo(np.longdouble).maxexp < 2000, reason="no wide floats here")
def test_wide_floats_keep_their_digits():
    tiny = np.longdouble("1e-400")
    assert_close(H(tiny, [1.001], [1]), -601.31 - 1.89j, 1e-5)
    assert H(np.array([tiny]), [1.001], [1])[0] == H(np.clongdouble(tiny), [1.001], [1]) == H(tiny, [1.001], [1])


def test_containers_and_other_types():
    assert H(3, pd.Series([2, 3], [5, 7]), pd.Series([1, 1j], ["a", "b"]), pd.Series([1], [9])) == H(3, [2, 3], [1, 1j])
    masked = H(np.ma.array([1, np.nan], mask=[False, True]), [2], [polar(2 + 0j, 1)])
    assert list(masked.mask) == [False, True] and masked[0] == H(1, [2], [polar(2, 1)])
    assert H(gmpy2.mpfr(0), [3], [gmpy2.mpc(1, 0)]) == -1
    assert_close(H(1.5e308 + 1.5e308j, [2.5], [1]), 1j * mp.gamma(2.5) / mp.mpc(1.5e308, 1.5e308), 1e-14)
    assert_close(H(3, [1e-100, 1], [1, 1j]), -(mp.mpf(10) ** 200) / 3, 1e-14)
    with pytest.raises(ValueError, match="masked"):
        H(1, np.ma.array([2, 3], mask=[False, True]), [1, 1j])


def test_an_inexact_ball_gives_a_ball_or_is_too_wide():
    third = acb(1) / 3
    ball = hyperterminant_ball(third, [2.5, 2.5], [1, 1j])
    with mp.workdps(30):
        assert_encloses(ball, H(Fraction(1, 3), [2.5, 2.5], [1, 1j]), 28)
    assert ball.rel_accuracy_bits() > 20 and convolved_erfc_ball(third, 0, 1).rel_accuracy_bits() > 40
    for z in (third, acb(arb(1, 0.1))):
        with pytest.raises(AccuracyError, match="too wide"):
            H(z, [2.5, 2.5], [1, 1j])
    with pytest.raises(ValueError, match="too wide"):
        hyperterminant_ball(acb(-1, arb(0, 1e-12)), [2.5], [1])


def across(centre, width):
    """A ball about a point of a line, and its two ends."""
    return acb(centre) * acb(1, arb(0, width)), [centre * mp.mpc(1, side * width) for side in (1, -1)]


@pytest.mark.parametrize("width", [2.0**-40, 2.0**-70, 2.0**-300])
@pytest.mark.parametrize(
    ("centre", "arguments"),
    [
        (2, lambda x: (3j, [5.5, 6], [1, x])),
        (2 + 2j, lambda x: (3j, [5.5, 6], [x, gmpy2.mpc(1, 1, precision=999)])),
        (2j, lambda x: (3, [5.5, 6, 7], [1, 1j, x])),
        (-2, lambda x: (3j, [5.5], [x])),
        (-2, lambda x: (3j, [5.5, 6], [1j, x], 1)),
        (-3, lambda x: ([1, x], [5.5], [2])),
        (2j, lambda x: (3j, [5.5, 6], [x, 1])),
    ],
)
def test_a_ball_across_a_jump_is_refused(width, centre, arguments):
    with mp.workprec(999), ctx.workprec(999):
        ball, ends = across(centre, width)
    above, below = (np.ravel(H(*arguments(acb(end))))[-1] for end in ends)
    assert abs(above / below - 1) > 1e-3
    with pytest.raises(ValueError, match="jumps"):
        hyperterminant_ball(*arguments(ball))


def test_a_ball_that_meets_no_jump_is_enclosed():
    ball, ends = across(2, 2.0**-40)
    enclosure = hyperterminant_ball(3j, [5.5, 6], [1, ball], side=-1)
    assert all(enclosure.contains(hyperterminant_ball(3j, [5.5, 6], [1, end], side=-1)) for end in ends)
    for along in (
        lambda r: (3, [5.5, 6], [1j, acb(0, r)]),
        lambda r: (-3, [5.5, 6], [r, 1]),
        lambda r: (3j, [5.5, 6], [polar(1, 1), polar(r, 1)]),
    ):
        assert hyperterminant_ball(*along(arb(2, 1e-12))).contains(hyperterminant_ball(*along(2 + 5e-13)))
    for arguments in ((acb(arb(0, 1e-20)), [3], [1]), (3j, [5.5, 6], [1, polar(2, arb(0, 1e-20))])):
        with pytest.raises(ValueError, match="too wide"):
            hyperterminant_ball(*arguments)


@pytest.mark.parametrize("digits", [5, 15, 60])
def test_a_polar_point_is_loaded_and_copied_as_it_was_made(digits):
    with mp.workdps(30):
        points = [polar(2, mp.pi), polar(mp.mpf(1) / 3, -mp.pi), polar(Fraction(1, 3), np.array(+mp.pi)), polar(0, 1.5)]
        pickled = pickle.dumps(points)
    mp.dps = digits
    for copies in (pickle.loads(pickled), copy.deepcopy(points), list(map(copy.copy, points))):
        assert copies == points and {point.made_at for point in copies} == {points[0].made_at}
        assert_close(H(3j, [5.5, 6], [-1, copies[0]]), -9.525147736 + 3.285995137j, max(1e-9, 10.0**-digits))
    with ctx.workprec(300):
        angle = arb.pi()
    loaded = pickle.loads(pickle.dumps(polar(2, angle))).theta
    assert loaded.contains(angle) and loaded.rel_accuracy_bits() > 295


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_polar_point_keeps_its_side_in_another_process(method):
    with multiprocessing.get_context(method).Pool(1) as pool:
        with mp.workdps(30):
            point = polar(2, mp.pi)
        assert_close(pool.apply(H, (3j, [5.5, 6], [-1, point])), -9.525147736 + 3.285995137j, 1e-9)


@pytest.mark.parametrize("x", [0.5, 259, -259, 1e5])
def test_real_arguments_give_a_real_number(x):
    values = smoothing_law([30], [x]), smoothing_law([30, 20], [x, 1], 1), convolved_erfc(x, -9 * x, 0)
    assert all(type(value) is mp.mpf for value in values)
    with mp.workdps(40):
        assert_close(values[0], mp.erfc(-x * mp.sqrt(15)) / 2, 1e-15)


@pytest.mark.parametrize("true", [np.True_, np.array(True)])
def test_numpys_booleans_are_numbers_like_pythons(true):
    assert H(true, [true], [polar(true, true)]) == H(1, [1], [polar(1, 1)])
    assert H(np.array([True, False]), [2], [true])[1] == H(0, [2], [1])
    assert convolved_erfc(true, np.False_, true) == convolved_erfc(1, 0, 1)


@pytest.mark.parametrize(
    "arguments", [(1, [0.3, 0.4], [1, 1e-300]), (1e-300, [10**7, 1], [1, 1j]), (3, [2 + 1e6j, 5], [1, 1j])]
)
def test_a_hopeless_call_says_so(arguments):
    with pytest.raises(AccuracyError, match="closer together"):
        H(*arguments)


def test_a_large_order_at_small_z():
    product = H(1e-3, [10**4], [1]) * H(1e-3, [1], [1j])
    assert_close(H(1e-3, [10**4, 1], [1, 1j]) + H(1e-3, [1, 10**4], [1j, 1]), product, 1e-13)


@pytest.mark.parametrize("calls", [3, 40])
def test_an_interrupt_comes_out_as_itself(monkeypatch, calls):
    countdown, original = iter(range(calls, -1, -1)), descent.erfc

    def interrupted(x):
        if next(countdown, 1) == 0:
            signal.raise_signal(signal.SIGINT)
        return original(x)

    monkeypatch.setattr(descent, "erfc", interrupted)
    before, mp.dps = ctx.prec, 60
    with pytest.raises(KeyboardInterrupt):
        convolved_erfc(30.5, 20j, 1 + 0.5j)
    assert ctx.prec == before


def test_threads():
    def values(k):
        return H(3 + k, [2.5, 3.5], [1, 1j]), convolved_erfc(30.5, 1j * k, 1 + 0.5j), H(k + 1j, [7.5], [1])

    before, expected = ctx.prec, [values(k) for k in range(8)]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(values, range(8), timeout=120)) == expected
    assert ctx.prec == before


@pytest.mark.parametrize("z", [1e-9j, 3 + 1j, -40 + 1j, 900j])
@pytest.mark.parametrize("order", [-0.5, -7.25, -3 + 2j, 2j, -2 + 1e-12, -120.5])
def test_f1_at_negative_orders(z, order):
    ball = hyperterminant_ball(z, [order], [1 + 0.25j])
    mp.dps = 60
    z, a, sigma = map(mp.convert, (z, order, 1 + 0.25j))
    closed = (
        mp.gamma(a)
        * mp.exp(sigma * z + 1j * mp.pi * a)
        * (sigma * z) ** (a - 1)
        / sigma ** (a - 1)
        * mp.gammainc(1 - a, sigma * z)
    )
    assert_encloses(ball, closed, 40)


def test_f1_astronomically_near_a_whole_order():
    tiny = mp.mpf(2) ** -(10**9)
    assert_close(H(3 + 1j, [mp.mpc(5, tiny)], [1]), definitions.f1(mp.log(3 + 1j), 5, 0), 1e-13)
    assert_close(H(3 + 1j, [tiny], [1]), 1 / tiny / (3 + 1j), 1e-13)


def test_f2_at_a_negative_order_against_its_integral():
    """The outer integral converges, and the inner F1 is mpmath's closed form."""
    expected = definitions.f2_over_f1(log_of(3, 0.5), mp.mpf(7.5), mp.mpc(0), mp.mpf(-2.25), log_of(2, 1), 1)
    assert_close(H(polar(3, 0.5), [7.5, -2.25], [1, polar(2, 1)]), expected, 1e-13)


@pytest.mark.parametrize(
    ("z", "first", "size"), [(1e-6j, -3.5, 1), (2 + 1j, -3.5, 1), (2 + 1j, -1000.5, 1), (2000j, -180.5, 1e-8)]
)
def test_negative_orders_keep_the_shuffle_identity(z, first, size):
    mp.dps, (a, b, c) = 25, [(first, size), (-1.25 + 1j, 1j), (0.625, -2 + 1j)]

    def value(*entries):
        return H(z, *map(list, zip(*entries, strict=True)))

    terms = value(a, b, c), value(b, a, c), value(b, c, a)
    assert abs(sum(terms) - value(a) * value(b, c)) < 1e-23 * max(map(abs, terms))


@pytest.mark.parametrize(
    "orders", [[0], [-3], [2, -1], [-1, 2.5], [-0.5, -1.5], [1.25, 0.5, 0.25], [Fraction(1, 3), Fraction(2, 3)]]
)
def test_a_true_pole_is_refused(orders):
    singulants = [1, 1j, -1][: len(orders)]
    with pytest.raises(ValueError, match="pole"):
        H(3, orders, singulants)
    near, nearer = (abs(H(3, [a + step for a in orders], singulants)) for step in (1e-6, 1e-9))
    assert nearer > 500 * near


@pytest.mark.parametrize("z", [7, -2.5 + 1e-3j, 1e-30, mp.mpc(-3, 1e40) / 1e39, mp.mpf(1) / 3])
@pytest.mark.parametrize("order", [1, 32, 0.1, 2 + 1j, mp.mpc(4, 0), mp.mpc(2.5, -1e-30)])
@pytest.mark.parametrize("sigma", [2, 0.5 - 1j, mp.mpc(1e-20, 1)])
def test_f1_of_each_kind_of_number(z, order, sigma):
    ball = hyperterminant_ball(z, [order], [sigma])
    with mp.workdps(90):
        z, order, sigma = map(mp.convert, (z, order, sigma))
        assert_encloses(ball, definitions.f1(mp.log(sigma * z) - mp.log(sigma), order, mp.log(sigma)), 40)


def test_the_fixed_point_product_holds_the_exact_one():
    short, long = ([acb(-abs(k), k * k).exp() * arb(1, 2.0**-70) for k in range(-size, size)] for size in (20, 35))
    with ctx.workprec(40):
        rough = FixedKernel(long, 0).middle_product(short)
    with ctx.workprec(400):
        exact = [sum(a.mid() * long[k - m].mid() for m, a in enumerate(short)) for k in range(39, 70)]
    assert (
        all(ball.contains(value) for ball, value in zip(rough, exact, strict=True))
        and max(map(acb.rel_accuracy_bits, rough)) > 20
    )


@settings(max_examples=150)
@given(
    st.integers(3, 200), st.floats(-6, 2.4), st.floats(-3.14, 3.14), st.floats(-20, 90), st.sampled_from([0, 0, 3.5])
)
def test_the_f1_ball_holds_the_closed_form(digits, log10_z, angle, real, imag):
    mp.dps, z, a = digits, cmath.rect(10**log10_z, angle), complex(real + 2.0**-20, imag)
    ball = hyperterminant_ball(z, [a], [1])
    with mp.workdps(digits + 50):
        z, a = mp.mpc(z), mp.mpc(a)
        assert_encloses(
            ball, mp.gamma(a) * mp.exp(z + 1j * mp.pi * a) * z ** (a - 1) * mp.gammainc(1 - a, z), digits + 35
        )
