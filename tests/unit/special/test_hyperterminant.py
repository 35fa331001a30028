"""Levels 1 and 2, against the defining integrals and against identities."""

import json
from fractions import Fraction

import numpy as np
import pytest
from flint import acb, ctx
from hypothesis import example, given, settings
from hypothesis import strategies as st
from mpmath import mp

from hyperstokes import AccuracyError, convolved_erfc, hyperterminant, hyperterminant_ball, polar
from hyperstokes.notation.numbers import evaluate
from hyperstokes.numerics.surface import Point
from hyperstokes.second_opinion import definitions
from hyperstokes.special.hyperterminants import level1, rays
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.trapezoid import Trapezoid

from support import DATA, assert_close, assert_encloses, log_of

CASES = json.loads((DATA / "reference_functions.json").read_text())
angles = st.floats(-3.1, 3.1)
moduli = st.floats(0.3, 3)


def number(text):
    if text.startswith("polar("):
        return polar(*map(number, text[6:-1].split(",")))
    return mp.mpmathify(str(evaluate(text)))


@pytest.mark.parametrize("case", CASES)
def test_reference_values(case):
    mp.dps = 40
    if case["function"] == "convolved_erfc":
        value = convolved_erfc(*(number(case[key]) for key in ("x", "y", "lam")))
    else:
        orders, singulants = (list(map(number, case[key])) for key in ("orders", "singulants"))
        value = hyperterminant(number(case["z"]), orders, singulants, side=case["side"])
    assert_close(value, mp.mpc(*case["value"]), 1e-28)


@settings(max_examples=60)
@given(
    st.floats(-8, 4),
    st.floats(-12, 12),
    st.one_of(st.integers(1, 60), st.floats(0.1, 60), st.builds(complex, st.floats(0.1, 60), st.floats(-9, 9))),
    moduli,
    angles,
)
@example(2.2, -11.0, 4.5, 2.6, -1.8)  # two residues of 1e175 cancel
def test_f1_ball_holds_the_closed_form(log10_z, theta, a, size, angle):
    ball = hyperterminant_ball(polar(10**log10_z, theta), [a], [polar(size, angle)])
    assert ball.rel_accuracy_bits() >= mp.prec
    with mp.workdps(70):
        assert_encloses(ball, definitions.f1(log_of(10**log10_z, theta), mp.convert(a), log_of(size, angle)), 45)


@pytest.mark.parametrize("z", [1e-30j, 8, 8.01j, -28 + 0.3j, 100 - 200j])
@pytest.mark.parametrize("order", ["31", "31.3", "31.01", "31.25", "31 + 1e-25j", "31.3 - 2j", "-4.74", "1e-20", "700"])
@pytest.mark.parametrize("order_bits", [53, 110, 400])
def test_arbs_function_is_accurate_at_the_first_attempt(z, order, order_bits):
    """Orders of several lengths, at each distance from a whole number."""
    with mp.workprec(order_bits):
        a = mp.mpmathify(order)
    with ctx.workprec(127):
        ball = level1.by_expint(Point.principal(acb(z)), acb(a), Point.principal(acb(1)))
    assert ball.rel_accuracy_bits() >= 107
    with mp.workdps(160):
        assert_encloses(ball, definitions.f1_closed_form(mp.log(z), a, 0), 120)


@settings(max_examples=12)
@given(
    st.floats(0.3, 3),
    st.floats(-5, 5),
    st.floats(15, 300),
    st.floats(0.5, 2),
    moduli,
    angles,
    st.sampled_from([0, 1e-9, -1e-9, 0.3, -0.3, 2, -2]),
    st.sampled_from([1, -1]),
)
@example(2.4, -1.9, 290.0, 1.7, 2.7, -3.0, 0.3, -1)  # residues of 1e400 times the value cancel
def test_f2_ball_holds_the_double_integral(ratio, theta, a0, share, size, angle, gap, side):
    mp.dps = 4  # the ball is then about as wide as the rule's error, so the bound is put to the test
    a1, z = complex(a0 * share, 2), (a0 * ratio, theta)
    ball = hyperterminant_ball(polar(*z), [a0, a1], [polar(1, angle), polar(size, angle + gap)], side)
    with mp.workdps(22):
        assert_encloses(
            ball,
            definitions.f2(log_of(*z), mp.mpf(a0), log_of(1, angle), mp.mpc(a1), log_of(size, angle + gap), side),
            19,
        )


@pytest.mark.parametrize("turns", [2, -4])
def test_f1_of_half_integer_order_returns_after_two_turns(turns):
    """The residues on the way are about exp(1e5) each."""
    with mp.workdps(40):
        z = polar(10**5, 2 * turns * mp.pi + 0.25)
    assert_close(hyperterminant(z, [4.5], [1]), definitions.f1(log_of(10**5, 0.25), 4.5, 0), 1e-13)


@pytest.mark.parametrize(("coarser", "dropped"), [(1, 0.2), (2, 0), (3, 0), (2, 0.15)])
def test_bound_covers_a_rule_that_is_far_too_coarse(monkeypatch, coarser, dropped):
    """Rounding is negligible here, so only the aliasing and truncation terms can make the ball wide enough."""
    orders, sigmas, z = (acb(12.5), acb(9, 1)), (acb(1), acb(0.75, 0.125)), acb(-11, 1)
    exact = hyperterminant(complex(z), list(map(complex, orders)), list(map(complex, sigmas)))
    original = rays.choose_rays

    def damaged(*arguments):
        rule = original(*arguments)
        windows = tuple(
            (int(a + (b - a) * dropped * 2) // coarser, int(b - (b - a) * dropped / 4) // coarser)
            for a, b in rule.windows
        )
        return rule._replace(step=rule.step * coarser, windows=windows)

    monkeypatch.setattr("hyperstokes.special.hyperterminants.trapezoid.choose_rays", damaged)
    with ctx.workprec(80):
        phase, chain = Chain.with_turns(orders, list(map(Point.principal, sigmas)), [-1])
        ball = phase * Trapezoid(chain).at(Point.principal(z))
    assert 0 < ball.rel_accuracy_bits() < 40
    assert_encloses(ball, exact, 14)


@pytest.mark.parametrize(("z", "a0", "a1"), [((2, 1), 0.75, 1.5), ((1e-6, -4), 1, 2)])
def test_low_orders_against_the_integral(z, a0, a1):
    value = hyperterminant(polar(*z), [a0, a1], [1, polar(0.5, 0.75)])
    assert_close(value, definitions.f2(log_of(*z), mp.mpf(a0), mp.mpc(0), mp.mpf(a1), log_of(0.5, 0.75), 1), 1e-13)


@pytest.mark.parametrize("digits", [15, 30, 100, 300])
def test_f1_to_the_callers_precision(digits):
    for a in (0.125, 7, mp.mpc(31.25, 2)):
        with mp.workdps(digits + 20):
            z = mp.mpc(-20, 3)
            expected = mp.gamma(a) * mp.exp(z + 1j * mp.pi * a) * z ** (a - 1) * mp.gammainc(1 - a, z)
        with mp.workdps(digits):
            assert_close(hyperterminant(z, [a], [1]), expected, 2 * mp.eps)


@pytest.mark.parametrize("digits", [15, 30, 100, 300])
def test_f2_to_the_callers_precision(digits):
    with mp.workdps(digits + 20):
        z, sigma = polar(20, 1.75), mp.mpc(0, 1.5)
        expected = hyperterminant(z, [31.25], [sigma]) ** 2 / 2 - 1j * mp.pi * hyperterminant(z, [61.5], [2 * sigma])
    mp.dps = digits
    assert_close(hyperterminant(z, [31.25] * 2, [sigma] * 2), expected, 2 * mp.eps)


@pytest.mark.parametrize("z", ["1e-3000", "1e-40", "0.01", "3", "1e5", "1e400"])
@pytest.mark.parametrize(
    "orders", [(0.1, 0.1), (0.1, 2.5), (1, 1), (3, 2), (2 + 3j, 1.5 - 1j), (3200, 4), (3200.5, 2900)]
)
@pytest.mark.parametrize("second", [-1, 1e-5j])
def test_flip_identity_over_the_whole_domain(z, orders, second):
    mp.dps, z = 25, mp.mpf(z) * mp.mpc(0.6, 0.8)
    one, other = hyperterminant(z, orders, [1, second]), hyperterminant(z, orders[::-1], [second, 1])
    product = hyperterminant(z, orders[:1], [1]) * hyperterminant(z, orders[1:], [second])
    assert abs(one + other - product) <= 1e-24 * max(abs(one), abs(other))


def test_order_at_which_mpmath_gives_up():
    assert_close(
        hyperterminant(3200, [3201], [1]), definitions.nested(mp.log(3200), [mp.mpf(3201)], [mp.mpc(0)]), 1e-11
    )


def test_order_next_to_a_whole_number():
    mp.dps = 50
    assert_close(hyperterminant(-3 + 1j, [5 + mp.mpf(10) ** -45], [1]), hyperterminant(-3 + 1j, [5], [1]), 1e-43)
    assert_close(hyperterminant(-3 + 1j, [Fraction(1, 3)], [1]), hyperterminant(-3 + 1j, [mp.mpf(1) / 3], [1]), 1e-48)


def test_zero_is_the_limit_of_small_z():
    for orders in ([1.75], [1.75, 2.5], [30, 20, 2]):
        sigmas = [1, 2j, -1 + 1j][: len(orders)]
        assert_close(hyperterminant(1e-30j, orders, sigmas), hyperterminant(0, orders, sigmas), 1e-14)


def test_a_plain_z_on_the_line_is_on_its_upper_side():
    sigma = mp.expj(0.5)
    upper = hyperterminant(polar(9, mp.pi - 0.5), [7.5], [sigma])
    assert_close(hyperterminant(9 * mp.expj(mp.pi - 0.5), [7.5], [sigma]), upper, 1e-13)
    assert_close(hyperterminant(complex(-9, -1e-40), [7.5], [1]), hyperterminant(polar(9, -mp.pi), [7.5], [1]), 1e-13)


@pytest.mark.parametrize("angle", [0.3, 1.1, 2.7, -0.9, -2.3])
def test_singulants_collinear_within_rounding_take_side_plus(angle):
    for make in (mp.expj, lambda t: complex(mp.expj(t))):
        mp.dps = 30
        arguments = 5, [6.5, 7.5], [1.1 * make(angle), 0.9 * make(angle)]
        assert_close(hyperterminant(*arguments), hyperterminant(*arguments, side=1), 1e-29)
    arguments = 5, [6.5, 7.5], [mp.expj(angle), mp.expj(angle - mp.mpf(10) ** -25)]
    assert_close(hyperterminant(*arguments), hyperterminant(*arguments, side=-1), 1e-29)


def test_arrays_keep_their_shape_and_match_single_values():
    zs = np.array([[0, 1 + 2j], [-30, 1e-9j]])
    values = hyperterminant(zs, np.array([6.5, 3]), (1, 1j))
    assert values.shape == (2, 2)
    for z, value in zip(zs.flat, values.flat, strict=True):
        assert_close(value, hyperterminant(z, [6.5, 3], [1, 1j]), 1e-15)
    assert_close(
        hyperterminant([polar(2, 7), 3], [2], [1])[0],
        hyperterminant(polar(2, 7), [np.int64(2)], [np.float32(1)]),
        1e-15,
    )
    assert hyperterminant([], [2], [1]).shape == (0,)


def test_precision_is_left_as_found():
    mp.dps = 41
    with ctx.workprec(77):
        hyperterminant([1, 2], [3.5, 2], [1, 1j])
        convolved_erfc(30, 2j, 1)
        with pytest.raises(ValueError):
            hyperterminant(1, [2], [0])
        assert (mp.dps, ctx.prec) == (41, 77)


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        ((1, [2], [0]), r"singulants\[0\]"),
        ((1, [2, 0], [1, 1]), r"orders\[1\]"),
        ((1, [-1], [1]), r"orders\[0\]"),
        ((float("nan"), [2], [1]), "z must be finite"),
        ((mp.mpc(1, mp.inf), [2], [1]), "z must be finite"),
        ((1, [mp.nan], [1]), r"orders\[0\]"),
        ((1, [2, 3], [1]), "same length"),
        ((1, [], []), "orders"),
        ((0, [1], [1]), "z = 0"),
        ((1, [0.5, 0.5], [1, 1j]), "pole"),
        ((1, [2, 3], [1, 1], 0), "side"),
        ((1, [2, 3], [1, 1], [1, 1]), "side"),
        ((1, [2, 3], [1, -1], -1), "side"),
    ],
)
def test_outside_the_domain(arguments, named):
    with pytest.raises(ValueError, match=named):
        hyperterminant(*arguments)


@pytest.mark.parametrize("arguments", [(-1, 0), (1j, 0), (1, float("nan")), (1, 1e9)])
def test_bad_polar(arguments):
    with pytest.raises(ValueError, match=r"^(r|theta) must"):
        polar(*arguments)


def test_a_huge_argument_is_not_echoed_whole():
    with pytest.raises(TypeError, match=r"^orders\[0\] must be a number, not .{9,80}$"):
        hyperterminant(1, [[1] * 5000], [1])


def test_unreachable_accuracy_raises():
    mp.dps = 20000
    with pytest.raises(AccuracyError, match="fewer digits"):
        hyperterminant(3, [2.5, 3.5], [1, 1j])
