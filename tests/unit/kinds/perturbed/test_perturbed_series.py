"""The series in eps at one point: coefficients, sums, singularities and refusals."""

import pickle

import pytest
from mpmath import mp

from hyperstokes import RefusalError, perturbed_ode

from support import assert_close

BNR = "eps^3 y''' + 3 eps y' + i x y = 0"
CIRCLE = "eps^2 y'' + eps (1 + x) y' + x y = 1"


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("1/(1 + x^2)", lambda x: 1 / (1 + x**2)),
        ("sech(x)^2 + x^(1/3) log(x)", lambda x: mp.sech(x) ** 2 + mp.cbrt(x) * mp.log(x)),
        ("2^x atan(x) - cot(x)", lambda x: mp.atan(x) * 2**x - mp.cot(x)),
    ],
)
def test_coefficients_are_derivatives_of_the_forcing(text, function):
    mp.dps = 40
    x = mp.mpc(1.25, 0.5)
    found = perturbed_ode(f"eps y' + y = {text}").coefficients(x, 7)
    for n, derivative in enumerate(mp.diffs(function, x, 6)):
        assert_close(found[n], (-1) ** n * derivative, 1e-38)


def test_the_transport_equations_give_the_riccati_equation_s_series():
    mp.dps = 30
    linear = perturbed_ode("eps^3 (x y'')' + a eps y' + (i x + eps) y = 0", a=3)
    riccati = perturbed_ode("x (p^3 + 3 eps p p' + eps^2 p'') + eps (p^2 + eps p') + 3 p + i x + eps = 0")
    for first, second in zip(
        *(each.coefficients("1 + i", 12, leading=0.3 - 0.3j) for each in (linear, riccati)), strict=True
    ):
        assert_close(first, second, 1e-28)


def test_a_term_that_cancels_is_0():
    assert perturbed_ode("eps y' + y = (sin(x) + eps cos(x))").coefficients(1, 4)[1:] == [0, 0, 0]


def test_airy_s_sum_and_singulant():
    mp.dps = 20
    x, z = mp.mpc(2, 1), mp.mpf(3)
    local = pickle.loads(pickle.dumps(perturbed_ode("eps^2 y'' = x y"))).at(x, leading=-1.4)
    found = local.borel_sum(z)
    with mp.workdps(50):
        scale = mp.cbrt(z) ** 2
        assert abs(found.value - scale * mp.airyai(scale * x, 1) / mp.airyai(scale * x) / z) <= 3 * found.error < 1e-19
        exponent = 4 * x**1.5 / 3
    nearest = local.singularities[0]
    assert nearest.origins == (0,) and abs(nearest.exponent.value - exponent) <= nearest.exponent.error < 1e-20


def test_a_nonlinear_sum_solves_its_equation():
    mp.dps = 20
    problem, step, x = perturbed_ode("eps y' + y + eps y^2 = 1/(1 + x^2)"), mp.mpf(2) ** -20, mp.mpf(-1.5)
    before, here, after = (problem.at(x + n * step).borel_sum(9).value for n in (-1, 0, 1))
    assert_close((after - before) / (2 * step) / 9 + here + here**2 / 9, 1 / (1 + x**2), 1e-12)


def test_a_singulant_from_a_crossing_has_both_origins():
    first, second = perturbed_ode(CIRCLE).at(-2 + 1j).singularities
    assert (first.origins, second.origins) == ((0,), (0, 1))
    assert_close(-second.exponent.value, mp.mpc(-2.5, 1), 1e-15)


def test_a_series_that_ends_or_converges_is_summed():
    local = perturbed_ode("eps y' + y = x^2").at(3)
    assert local.singularities == [] and "diverge" in local.notes[0]
    assert_close(local.borel_sum(2).value, 6.5, 1e-15)
    found = perturbed_ode("eps y' + y = sin(x)").at(1).borel_sum(4)
    assert abs(found.value - (mp.sin(1) - mp.cos(1) / 4) / (1 + mp.mpf(1) / 16)) < 1e-15 > found.error


def test_special_points():
    assert perturbed_ode(BNR).turning_points == [-2, 2]
    assert (perturbed_ode(CIRCLE).turning_points, perturbed_ode(CIRCLE).singular_points) == ([0, 1], [0])
    cubic = perturbed_ode("eps^2 y'' + eps y' = y^2 - x")  # the roots of q^2 + q = 2 y meet at y = -1/8
    assert cubic.turning_points == [0, mp.mpf(1) / 64]
    assert sorted(abs(x) for x in perturbed_ode("eps^2 y'' + y = sech(x)").singular_points) == [mp.pi / 2] * 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("eps y'' + y' = 1", "still a differential equation"),
        ("y'' + y + eps y^3 = 0", "still a differential equation"),
        ("eps y' + y = 1/x, y(1) = 0", "no boundary condition"),
        ("sqrt(eps) y' + y = 1/x", r"fractional power of eps.*eps\^2 wherever eps"),
        ("eps y'' = x y", r"fractional power of eps.*eps\^2 wherever eps"),
        ("eps^4 y'' = x y", r"eps wherever eps\^2"),
        ("eps^3 y'' + eps y' + y = 1/x", "two levels"),
        ("eps^2 y' + eps y = 1/x", "take eps y for the unknown"),
        ("eps y' + sin(y) = x", "inside sin"),
        ("delta y' + y = 1/x", 'small="delta"'),
        ("eps y' + (x - 1) y = 1", "x = 1 is a turning point"),
        ("eps^2 y'' = (x - 1) y", "x = 1 is a turning point"),
        ("eps y' + y = log(x - 1)", "x = 1 is a singular point"),
        ("eps^2 y'' = x y", "start with -1 and 1; choose one with `leading`"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(RefusalError, match=cause):
        perturbed_ode(text).at(1)


@pytest.mark.parametrize(("x", "z"), [(1, 9), (0.2, 7)])
def test_the_error_of_a_series_that_diverges_more_slowly_than_a_factorial(x, z):
    """The solution is a Fourier integral that passes the poles at -z and z on either side."""
    with mp.workdps(15):
        found = perturbed_ode("eps^2 y'' + y = exp(-x^2)").at(x).borel_sum(z)
        path = [-40, -z - 2, -z - 1j, -z + 2, 0, z - 2, z + 1j, z + 2, 40]
        exact = mp.quad(lambda k: mp.exp(1j * k * x - k * k / 4) / (1 - (k / z) ** 2), path) / (2 * mp.sqrt(mp.pi))
        assert abs(found.value - exact) <= found.error < 1e-3
