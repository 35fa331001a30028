"""The public approximations. Their orders of error are claims of the ledger; here are their edges."""

import pytest
from flint import acb, ctx
from mpmath import mp

from hyperstokes import approximations, hyperterminant, polar
from hyperstokes.second_opinion import definitions
from hyperstokes.special.laws import maps

from support import assert_close


@pytest.mark.parametrize("u", [1e-9, 0.1j, 0.24 - 0.05j, 0.3, -2 + 3j, 3 + 5j, 4 - 6j])
def test_maps_against_their_definitions(u):
    mp.dps = 40
    with ctx.workprec(160):
        alpha, g, gamma = mp.mpc(maps.alpha(acb(u))), mp.mpc(maps.g(acb(u))), mp.mpc(maps.gamma(acb(u / 2), acb(0.625)))
    assert_close(alpha, definitions.alpha(mp.mpc(u)), 1e-35)
    assert_close(g, 1 / (1j * mp.expm1(u)) - 1 / alpha, 1e-28)
    assert_close(gamma, definitions.gamma(mp.mpc(u / 2) + mp.log(0.625), mp.mpf(0.625)), 1e-28)


@pytest.mark.parametrize("digits", [15, 50])
@pytest.mark.parametrize(
    "formula",
    [
        lambda z: approximations.theorem_9_1(z, 32, 1),
        lambda z: approximations.theorem_9_2(z / -64, 32, 16),
        lambda z: approximations.theorem_9_3(z, 32, 1, 16, 0.5),
        lambda z: approximations.theorem_9_3(z, 30, 1, 16, 0.5),
        lambda z: approximations.theorem_9_3(z, 31, 1, 17, 0.5),
        lambda z: approximations.theorem_9_4(z, 32, 1, 16),
    ],
)
def test_exactly_on_a_removable_singularity(formula, digits):
    with mp.workdps(digits + 10):
        step = mp.mpf(10) ** (-digits // 2 - 2)
        expected = (formula(-32 + step) + formula(-32 - step)) / 2
    mp.dps = digits
    assert_close(formula(mp.mpf(-32)), expected, 4 * mp.eps)


@pytest.mark.parametrize(
    ("sigma1", "side"), [(polar(1, 0.02), None), (polar(1, -0.02), None), (polar(1, 0.02), -1), (1, 1)]
)
def test_theorem_9_3_follows_the_side(sigma1, side):
    z = polar(400, mp.pi + 0.03)
    exact = (
        hyperterminant(z, [401, 401], [1, sigma1], side)
        / mp.exp((1 + complex(sigma1)) * complex(z))
        / (400 * mp.expj(z.theta)) ** 800
    )
    assert_close(approximations.theorem_9_3(z, 400, 1, 400, sigma1, side), exact, 1e-3)


def test_a_plain_z_is_continued_past_the_line():
    assert_close(
        approximations.f1_stokes(30 * mp.expj(3.5), 30.5, 1), approximations.f1_stokes(polar(30, 3.5), 30.5, 1), 1e-13
    )


@pytest.mark.parametrize(
    ("call", "named"),
    [
        (lambda: approximations.f1_stokes(1, 0, 1), "N0"),
        (lambda: approximations.theorem_9_1(0, 3, 1), "z"),
        (lambda: approximations.theorem_9_2(-1, 3, 3), "beta"),
        (lambda: approximations.theorem_9_3(1, 3, 1, 3, 0), "sigma1"),
        (lambda: approximations.theorem_9_3(1, 3, 1, 3, -1), "sigma1"),
        (lambda: approximations.f2_z_crossing(1, 3, 1, 3, 1j, side=2), "side"),
    ],
)
def test_outside_the_domain(call, named):
    with pytest.raises(ValueError, match=named):
        call()
