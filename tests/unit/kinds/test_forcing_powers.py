"""A fractional power in the term without the unknown: Struve's and Lommel's equations."""

import pytest
from mpmath import mp

from hyperstokes import linear_ode
from hyperstokes.kit.problems import reference_of

from support import assert_close

BESSEL = "z^2 w'' + z w' + (z^2 - 1/9) w"


def lommel(mu, z):
    return mp.lommels2(mp.mpmathify(mu), mp.mpf(1) / 3, z)


@pytest.mark.parametrize(
    ("equation", "exact"),
    [
        (f"{BESSEL} = z^(5/4)", lambda z: lommel("1/4", z)),
        (f"{BESSEL} = z^(i - 2)", lambda z: lommel(1j - 3, z)),
        (f"{BESSEL} - sqrt(z) = 3/sqrt(4 z)", lambda z: lommel("-1/2", z) + 1.5 * lommel("-3/2", z)),
        (
            "w'' + w'/z + (1 - 1/(16 z^2)) w = (z/2)^(-3/4)",
            lambda z: mp.sqrt(mp.pi) * mp.gamma(0.75) * (mp.struveh(0.25, z) - mp.bessely(0.25, z)),
        ),
        ("w' - w = -(z^(1/3))'", lambda z: mp.exp(z) * mp.gammainc(mp.mpf(1) / 3, z) / 3),
        ("w' = 2 z (w - z^(-1/2)/2)", lambda z: mp.exp(z * z) * mp.gammainc(0.75, z * z) / 2),
    ],
)
def test_the_particular_solution(equation, exact):
    mp.dps, problem, x = 25, linear_ode(equation), mp.mpc(4, 1)
    (series,) = (series for series in problem.series if not series.exponent)
    z = x ** int(problem.rank)
    assert_close(series.amplitude * z**series.power * series.borel_sum(z), exact(x), 1e-23)
    mp.dps = 10
    other = reference_of(problem.core)
    assert_close(other.power(series.number), series.power, 1e-8)
    if len(problem.series) == 2:  # the others take seconds
        assert_close(other.borel_sum(series.number, mp.log(z)), series.borel_sum(z), 1e-8)


@pytest.mark.parametrize(
    ("equation", "cause"),
    [
        ("w'' = sqrt(z) w", "multiplies the unknown"),
        ("w'' = (w + sqrt(z))/sqrt(z)", "multiplies the unknown"),
        ("w'' + w = sqrt(1 + z)", "fractional power of a sum"),
        ("w'' + w = 1 + sqrt(z)", "do not differ by whole numbers"),
        ("w'' + w = exp(sqrt(z))", "exp of the variable"),
        ("w'' + w = 2^sqrt(z)", "variable in an exponent"),
        ("w'' + sqrt(w) = 1", "nonlinear"),
    ],
)
def test_other_fractional_powers_are_refused(equation, cause):
    with pytest.raises(ValueError, match=cause):
        linear_ode(equation)
