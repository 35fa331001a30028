"""The law's values. The ledger tests the theorem that it describes the hyperterminants."""

import json
from itertools import product

import numpy as np
import pytest
from flint import acb, arb, ctx
from hypothesis import given, settings
from hypothesis import strategies as st
from mpmath import mp

from hyperstokes import approximations, figure, hyperterminant, polar, smoothing_law, smoothing_law_ball
from hyperstokes.second_opinion import law_reference
from hyperstokes.special.laws import random_walk

from support import DATA, assert_close, assert_encloses

orders = st.integers(8, 400).map(lambda k: k / 4)
offsets = st.builds(lambda a, b: complex(a, b) / 256, st.integers(-64, 64), st.integers(-20, 20))
sides = st.sampled_from([1, -1])


@pytest.mark.parametrize("case", json.loads((DATA / "reference_laws.json").read_text()))
def test_stored_values(case):
    thetas = [complex(text.replace("i", "j")) for text in case["theta"]]
    assert_close(smoothing_law(case["N"], thetas, case["sides"]), mp.mpc(*case["value"]), 1e-10)


@settings(max_examples=12)
@given(orders, orders, offsets, offsets, sides)
def test_the_ball_holds_the_integral(n0, n1, theta0, theta1, side):
    mp.dps = 6
    ball = smoothing_law_ball([n0, n1], [theta0, theta1], [side])
    with mp.workdps(26):
        expected = law_reference.random_walk([mp.mpf(n0), mp.mpf(n1)], [mp.mpc(theta0), mp.mpc(theta1)], [side])
    assert_encloses(ball, expected, 15)


@settings(max_examples=10)
@given(st.lists(st.tuples(orders, offsets), min_size=2, max_size=5))
def test_all_sides_add_up_to_one_erfc(steps):
    mp.dps = 25
    ns, thetas = zip(*steps, strict=True)
    parts = [
        mp.fprod(-side for side in signs) * smoothing_law(ns, thetas, signs)
        for signs in product((1, -1), repeat=len(ns) - 1)
    ]
    whole = mp.erfc(-mp.fdot(ns, thetas) / mp.sqrt(2 * mp.fsum(ns))) / 2
    assert abs(mp.fsum(parts) - whole) < 1e-23 * mp.fsum(parts, absolute=True)


@pytest.mark.parametrize("digits", [15, 100])
def test_level_8_and_the_arcsines_to_the_callers_precision(digits):
    mp.dps, ns = digits, [mp.mpf(3), mp.mpf(50), mp.mpf(11)]
    assert_close(smoothing_law([5] * 8, [0] * 8, -1), mp.binomial(16, 8) / 4**8, 2 * mp.eps)
    value = smoothing_law(ns, [0] * 3, [1, -1])
    with mp.extradps(10):
        assert_close(value, law_reference.arcsines(ns, [1, -1]), mp.mpf(10) ** -digits)


def test_relative_accuracy_far_in_a_tail():
    mp.dps = 30

    def density(s):
        return mp.exp(-((s + 300) ** 2) / 200 + 900) * mp.erfc(-(s - 300) / mp.sqrt(200)) / 2

    expected = mp.quad(density, [0, 10, 25, 50, 100], method="gauss-legendre") * mp.exp(-900) / mp.sqrt(200 * mp.pi)
    assert_close(smoothing_law([100, 100], [-3, -3], [-1]), expected, 1e-25)


@settings(max_examples=8)
@given(st.lists(st.tuples(orders, offsets), min_size=1, max_size=2), sides)
def test_the_corrected_ball_holds_the_integral(steps, side):
    mp.dps, (ns, thetas), signs = 6, zip(*steps, strict=True), [side] * (len(steps) - 1)
    ball = smoothing_law_ball(ns, thetas, signs, corrected=True)
    with mp.workdps(26):
        expected = law_reference.random_walk(list(map(mp.mpf, ns)), list(map(mp.mpc, thetas)), signs, corrected=True)
    assert_encloses(ball, expected, 15)


@pytest.mark.parametrize("bits", [8, 12, 20, 32])
def test_the_corrected_ball_holds_where_truncation_outweighs_rounding(bits, monkeypatch):
    ns, thetas = [arb(0.25), arb(3), arb(0.5)], [acb(1, 0.5), acb(-2), acb(0.5, -1)]
    with ctx.workprec(120):
        fine = random_walk.law(ns, thetas, [1, -1], corrected=True)
        monkeypatch.setattr(random_walk, "ROUNDING_BITS", 120 - bits)
        coarse = random_walk.law(ns, thetas, [1, -1], corrected=True)
    assert coarse.contains(fine) and not fine.contains(coarse.mid())


@pytest.mark.parametrize(("level", "digits"), [(2, 60), (4, 25)])
def test_all_sides_of_the_correction_add_up_to_one_integral(level, digits):
    """Only S_0 > 0 is left, and given S_0 each Y_j is normal, so the mean of its cubic is known."""
    mp.dps = digits
    ns, thetas = list(map(mp.mpf, [30, 2, 48, 9][:level])), list(map(mp.mpc, [0.25, 0.5j, -0.5, 1][:level]))
    parts = [
        mp.fprod(-side for side in signs) * smoothing_law(ns, thetas, signs, corrected=True)
        for signs in product((1, -1), repeat=level - 1)
    ]
    variance, drift = mp.fsum(ns), mp.fdot(ns, thetas)

    def integrand(s):
        weight = 1
        for n, theta, delta in zip(ns, thetas, [0] * (level - 1) + [0.5], strict=True):
            mean = n * (theta + (s - drift) / variance)
            weight += law_reference.cubic(n, theta, delta, mean) + 1j * mean * (1 - n / variance) / (2 * n)
        return weight * mp.exp(-((s - drift) ** 2) / (2 * variance)) / mp.sqrt(2 * mp.pi * variance)

    with mp.extradps(5):
        whole = mp.quad(integrand, [0, 20, 60, 160], method="gauss-legendre")
        assert abs(mp.fsum(parts) - whole) < mp.mpf(10) ** -digits * mp.fsum(parts, absolute=True)


def test_the_correction_far_in_a_tail():
    mp.dps, n, theta = 30, mp.mpf(100), mp.mpf(-3)
    value = smoothing_law([n, n], [theta, theta], [-1], corrected=True)
    with mp.workdps(45):
        scaled = mp.quad(
            lambda s: mp.exp(900) * _innermost_at(s, n, theta), [0, 10, 25, 50, 100], method="gauss-legendre"
        )
    assert_close(value, scaled * mp.exp(-900), 1e-28)


def _innermost_at(s, n, theta):
    outer = mp.erfc(-(s + n * theta) / mp.sqrt(2 * n)) / 2
    weighted = outer * (1 + law_reference.cubic(n, theta, 0.5, s)) + law_reference.outermost_cubic(n, theta, 0, s)
    return mp.npdf(s, n * theta, mp.sqrt(n)) * weighted


def test_the_corrected_companion_at_level_8():
    ns, sides = [120, 84, 192, 144, 108, 96, 160, 132], [-1, -1, 1, -1, -1, -1, -1]
    mp.dps, sigmas, z = 8, [n / 120 for n in ns], polar(121, mp.pi + 0.02)
    exact = hyperterminant(z, [n + 1 for n in ns], sigmas, sides)
    plain, corrected = (approximations.smoothing_law(z, ns, sigmas, sides, corrected=flag) for flag in (False, True))
    assert abs(corrected - exact) < abs(plain - exact) / 10


def test_the_uniform_form_has_no_correction():
    with pytest.raises(ValueError, match="`uniform` or `corrected`"):
        approximations.smoothing_law(-30, [30], [1], uniform=True, corrected=True)


def test_the_figure_has_both_slopes_and_draws_a_table_without_the_correction():
    result = figure("law_convergence", N=[200, 100], doublings=1)
    plain = ["level 1, slope $-0.50$", "level 2, slope $-0.50$"]
    corrected = ["level 1 corrected, slope $-1.00$", "level 2 corrected, slope $-1.00$"]
    assert [text.get_text() for text in result.plot().legends[0].texts] == plain + corrected
    del result._table.metadata["columns"]["corrected"]
    for part in ("re", "im", "err"):
        del result._table.columns[f"corrected_{part}"]
    assert [text.get_text() for text in result.plot().legends[0].texts] == plain


def test_arrays_broadcast():
    values = smoothing_law([30, np.array([[20], [40]])], [np.array([0, 0.1, 0.2j]), 0], [1])
    assert values.shape == (2, 3) and values[1, 2] == smoothing_law([30, 40], [0.2j, 0], [1])


def test_the_companion_is_near_the_hyperterminant():
    ns, sigmas, z = [300, 210, 480], [1, 0.7, 1.6], -300 * mp.expj(-0.02)
    exact = hyperterminant(z, [n + 1 for n in ns], sigmas, [1, -1])
    assert_close(approximations.smoothing_law(z, ns, sigmas, [1, -1]), exact, 0.05)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([1] * 9, [0] * 9, 1), "from 1 to 8"),
        (([1, 2], [0], [1]), "same length"),
        (([1, 2], [0, 0], [0]), "sides must be"),
        (([1, 2], [0, 0]), "sides must be"),
        (([1, -2], [0, 0], [1]), r"N\[1\] is a variance"),
        (([1, 2j], [0, 0], [1]), r"N\[1\] is a variance"),
        (([1], [float("nan")]), "finite"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        smoothing_law(*arguments)
