"""Linear equations with equal exponents, an irregular point at 0, or many singular points, against closed forms."""

import pytest
from mpmath import mp

from hyperstokes import linear_ode, polar
from hyperstokes.kit.problems import map_of, reference_of
from hyperstokes.resurgence.scales import hidden_bits, natural_size

from support import assert_close

EULER = "x^2 y' + y = x"


@pytest.fixture(autouse=True)
def _thirty_digits():
    mp.dps = 30


def numbers(texts):
    return [mp.mpmathify(text.replace("i", "j")) for text in texts]


def hypergeometric(upper, lower):
    """DLMF 16.8.3, for pFq(upper; lower; x)."""

    def applied(shifts):
        """The product of the x d/dx + shift, applied to w: the coefficient of each x^k w^(k)."""
        found = ["1"]
        for shift in shifts:
            pairs = zip([*found, "0"], ["0", *found], strict=True)
            found = [f"({same})*({k} + {shift}) + {below}" for k, (same, below) in enumerate(pairs)]
        return " + ".join(f"({c})*x^{k}*w" + "'" * k for k, c in enumerate(found))

    return linear_ode(f"{applied(['0', *(f'({b}) - 1' for b in lower)])} = x*({applied(f'({a})' for a in upper)})")


def series_of(problem, exponent, power):
    (found,) = (s for s in problem.series if abs(s.exponent - exponent) + abs(s.power - power) < 1e-20)
    return found


def solution(series, z):
    return mp.exp(series.exponent * z) * z**series.power * series.borel_sum(z)


def residue(upper, lower, m):
    """The factor of the m-th algebraic series in DLMF 16.11.2."""
    a = upper[m]
    return mp.gammaprod([a, *(other - a for n, other in enumerate(upper) if n != m)], [b - a for b in lower])


CONFLUENT = [(["1/3", "3/4"], ["6/5", "1/7"]), (["0.3", "0.3+1i", "-2.25"], ["1.5", "2", "0.4"])]
BESSEL_LIKE = [(["1/3", "3/4"], ["6/5", "1/7", "2"]), (["0.3", "0.8"], ["1.7", "0.45", "0.6"])]


@pytest.mark.parametrize(("upper", "lower"), CONFLUENT)
def test_qfq_is_the_sum_of_its_series_and_its_multipliers_are_gamma_functions(upper, lower):
    """DLMF 16.11.7 holds with one sign above the axis and the other below, so the jump is their difference."""
    problem, z = hypergeometric(upper, lower), mp.mpc(3, 2)
    a, b = numbers(upper), numbers(lower)
    growing = series_of(problem, 1, sum(a) - sum(b))
    whole = solution(growing, z)
    for m in range(len(a)):
        algebraic = series_of(problem, 0, -a[m])
        whole += residue(a, b, m) * mp.expjpi(a[m]) * solution(algebraic, z)
        jump = residue(a, b, m) * 2j * mp.sinpi(a[m])
        assert_close(problem.stokes_multiplier(growing, algebraic), jump, 1e-27)
        late = 2j * mp.pi * mp.gammaprod([1 + a[m] - c for c in a], [a[m], *(1 + a[m] - c for c in b)])
        late *= mp.expjpi(-(growing.power + a[m]))
        assert_close(problem.stokes_multiplier(algebraic, growing), late, 1e-27)
    assert problem.stokes_multiplier(0, 1) == 0
    assert_close(whole, mp.gammaprod(a, b) * mp.hyper(a, b, z), 1e-27)


@pytest.mark.parametrize(("upper", "lower"), BESSEL_LIKE)
def test_2f3_in_the_square_root_of_its_variable(upper, lower):
    """DLMF 16.11.8. In the second case the powers of z differ by 1, but the series are in z^-2."""
    problem, z = hypergeometric(upper, lower), mp.mpc(2, 1)
    a, b = numbers(upper), numbers(lower)
    power = sum(a) - sum(b) + 0.5
    growing, decaying = (series_of(problem, exponent, power) for exponent in (2, -2))
    whole = (solution(growing, z) + mp.expjpi(-power) * solution(decaying, z)) / (2 * mp.sqrt(mp.pi))
    for m in range(2):
        algebraic = series_of(problem, 0, -2 * a[m])
        whole += residue(a, b, m) * mp.expjpi(a[m]) * solution(algebraic, z)
        jump = residue(a, b, m) * 4j * mp.sqrt(mp.pi) * mp.sinpi(a[m])
        assert_close(problem.stokes_multiplier(growing, algebraic), jump, 1e-27)
    assert "z stands for x^(1/2)" in repr(problem)
    assert_close(whole, mp.gammaprod(a, b) * mp.hyper(a, b, z**2), 1e-27)


def test_a_level_that_is_lost_to_nearly_equal_powers_says_so():
    text = "z^2 w''' + z (b1+b2+1 - z) w'' + (b1 b2 - (a1+a2+1) z) w' - a1 a2 w = 0"
    problem = linear_ode(text, a1="1/3", a2="1/3+1e-10", b1="6/5", b2="5/7")
    assert "nearly a whole number" in repr(problem.series[2].expansion(9, 1))


def test_a_sum_that_shares_its_exponent_is_continued_as_a_meijer_function():
    a, b = numbers(CONFLUENT[0][0]), numbers(CONFLUENT[0][1])
    problem = hypergeometric(*CONFLUENT[0])
    series = series_of(problem, 0, -a[0])
    upper, lower = [a[0], *(1 + a[0] - c for c in b)], [1 + a[0] - a[1]]
    for angle in (1, 4, -5):  # the Stokes lines are at pi and -pi; with r = 1/2, mpmath takes the root of z
        expected = mp.meijerg([[1], lower], [upper, []], 2 * mp.expj(mp.mpf(angle) / 2), r=0.5)
        assert_close(series.borel_sum(polar(4, angle)), mp.gammaprod(lower, upper) * expected, 1e-27)


@pytest.mark.parametrize("case", [CONFLUENT[0], BESSEL_LIKE[1]], ids=["2F2", "2F3"])
def test_each_level_gains_with_equal_exponents_and_the_terms_left_out_foresee_the_error(case):
    problem = hypergeometric(*case)
    z = 12 * mp.expj(0.4) / problem.series[-1].exponent
    for series in (problem.series[1], problem.series[-1]):
        expansions = [series.expansion(z, level) for level in range(3)]
        errors = [abs(each.value - series.borel_sum(z)) for each in expansions]
        assert errors[2] < errors[1] / 100 < errors[0] / 1e4
        assert all(error / 2 < each._predicted < 1000 * error for error, each in zip(errors, expansions, strict=True))


def test_eulers_equation_is_taken_at_0():
    problem, z = linear_ode(EULER), mp.mpc(3, -4)
    assert problem.rank == -1 and "The irregular point is 0" in repr(problem) and "z stands for 1/x" in repr(problem)
    assert problem.series[0].coefficients(5) == [1, -1, 2, -6, 24]
    assert_close(solution(problem.series[0], z), mp.exp(z) * mp.e1(z), 1e-28)
    assert_close(problem.stokes_multiplier(0, 1), -2j * mp.pi, 1e-28)


def test_other_ranks_at_0():
    """x Ai(1/x), and K_nu(1/x^2)."""
    airy, z = linear_ode("x^5 y'' = y"), mp.mpc(2, 1)
    assert "z stands for x^(-3/2)" in repr(airy)
    assert_close(solution(airy.series[0], z**1.5) / (2 * mp.sqrt(mp.pi)), mp.airyai(z) / z, 1e-28)
    bessel = linear_ode("x^2 y'' + x y' = 4 (1/x^4 + 1/25) y")
    assert_close(solution(bessel.series[0], z) * mp.sqrt(mp.pi / 2), mp.besselk(mp.mpf(1) / 5, z), 1e-28)


def test_infinity_is_taken_where_0_is_irregular_too():
    problem = linear_ode("w'' = (1 + 9/z^4) w")
    assert problem.rank == 1 and not problem.notes and [series.exponent for series in problem.series] == [-1, 1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("z^2 w'' + z w' = w", "infinity and 0 are both regular"),
        ("(z - 1)^2 w' + w = 0", "shift the variable to put it at 0"),
        ("z^2 w''' + (3z - z^2) w'' + (1 - 2z) w' = w/4", "so are their powers, so a solution has a logarithm"),
        ("z^2 w''' + (3z - z^2) w'' + (1 - 4z) w' = 5w/4", "differ by the whole number 2"),
        ("w'' - 2w' + (1 - 1/z) w = 0", "a second exponential"),
        ("z w''' - z w'' + w = 0", "several levels of exponential"),
        ("x^5 y'' = (1 + x) y", "at x = 0, its rank is 3/2"),
    ],
)
def test_what_is_refused_has_its_own_cause(text, cause):
    with pytest.raises(ValueError, match=cause):
        linear_ode(text)


@pytest.mark.parametrize("z", [20j, 30, 30 + 1e-12j, 29.5])
def test_a_zero_of_the_forcing_term_is_no_singular_point(z):
    """The particular solution is 30/x + 29 exp(-x) E1(-x)."""
    series, z = linear_ode("y' + y = 1/x - 30/x^2").series[1], mp.mpc(z)
    below = z - mp.mpc(0, "1e-40")  # on the Stokes line, the sum is the limit from below
    with mp.workdps(50):
        expected = 30 + 29 * z * mp.exp(-z) * mp.e1(-below)
    assert_close(series.borel_sum(z), expected, 1e-27)
    if z.imag > 1:
        expansion = series.expansion(z, 1)
        assert abs(expansion.value - expected) < 1e-27 and expansion._predicted < 1e-27 and not expansion.remark


def test_a_pole_of_the_forcing_term_is_still_a_singular_point():
    problem = linear_ode("y'' + 2x y' = (x^2 - 9)/(x^3 - 4x)")  # in z = x^2
    assert problem.core.family.growth == pytest.approx(4)
    with pytest.raises(ValueError, match="singular point"):
        problem.series[0].borel_sum(4)


@pytest.mark.parametrize(
    ("text", "k", "amplitude"),
    [
        ("y' + y = 5/x", 1, "5"),
        ("w'' - z w = 1/pi", 1, "-0.3183098862"),
        ("x^2 y' + y = (2 - 3i) x^2 + x^3", 0, "2-3i"),
        ("z w'' + (1/5 - z) w' - w/3 = 2", 1, "-6"),  # series 0 has the same exponent
    ],
)
def test_the_particular_solution_keeps_its_scale(text, k, amplitude):
    problem = linear_ode(text)
    assert f"the particular solution is series {k}, with the amplitude {amplitude}." in repr(problem)
    for series in problem.series:
        assert_close(series.amplitude, numbers([amplitude])[0] if series.number == k else 1, 1e-9)


def test_the_stokes_constant_of_a_forced_equation_is_that_of_its_solution():
    """It is 5 exp(-x) Ei(x), up to the jump of the logarithm."""
    assert_close(linear_ode("y' + y = 5/x").stokes_constant(1, 0), 10j * mp.pi, 1e-28)


def test_inside_a_singular_point_the_cut_runs_from_it_to_0():
    series = linear_ode("(z-5i)^2 w'' + (z-5i) w' - ((z-5i)^2 + 1/9) w = 0").series[0]
    for z, turns in ((mp.mpc(0.25, 3), 0), (mp.mpc(0, 3), 0), (mp.mpc(-0.25, 3), 1)):
        nu, root = mp.mpf(1) / 3, mp.log(z - 5j) + 2j * mp.pi * turns
        parts = (
            side
            * mp.exp(-side * nu * (root - mp.ln2))
            * mp.hyp0f1(1 - side * nu, (z - 5j) ** 2 / 4)
            * mp.rgamma(1 - side * nu)
            for side in (1, -1)
        )
        expected = mp.fsum(parts) / mp.sinpi(nu) * mp.sqrt(mp.pi * z / 2) * mp.exp(z - 5j)
        assert_close(series.borel_sum(z), expected, 1e-27)


def test_with_exponents_in_line_the_jump_is_in_the_sums_at_the_larger_argument():
    problem, z = linear_ode("w''' - 4z w' - 2w = 0"), mp.mpf(2)
    top, above = problem.series[2], mp.mpc(2, "1e-29")
    jump = mp.fsum(problem.stokes_multiplier(2, j) * solution(problem.series[j], above) for j in (0, 1))
    assert_close(solution(top, z) - solution(top, above), jump, 1e-25)


@pytest.mark.parametrize(
    ("problem", "pair", "z"),
    [
        (hypergeometric(*CONFLUENT[0]), (1, 2), 3 + 1j),
        (linear_ode(EULER), (0, 1), 2 - 3j),
        (linear_ode("y' + y = 1/x - 3/x^2"), (1, 0), 3),
    ],
    ids=["2F2", "Euler", "at a zero of the forcing term"],
)
def test_the_second_opinion_agrees(problem, pair, z):
    mp.dps = 15
    other = reference_of(problem.core)
    assert_close(other.borel_sum(pair[0], mp.log(z)), problem.series[pair[0]].borel_sum(z), 1e-9)
    assert_close(other.multiplier(*pair), problem.stokes_multiplier(*pair), 1e-9)


def test_a_map_has_one_line_for_the_series_that_share_an_exponent():
    """It is 2F2(a, 3/4; 6/5, 1/7; c z). With a = -1, series 1 ends, but series 0 is still adjacent to series 2."""
    text = "z^2 w''' + ((82/35) z - c z^2) w'' + (6/35 - (a + 7/4) c z) w' = (3/4) a c w"
    geometry = map_of(linear_ode(text, a=-1, c="1+i").core, "c", 0.0)
    turning, *lines = geometry.strokes(0j, 2.0, 10)
    assert turning.part == "turning_point" and abs(turning.points[0]) < 1e-6
    assert sorted((line.series, line.active) for line in lines) == [((0, 2), 1), ((2, 0), 1)]
    assert all(abs(point.imag) < 1e-6 for line in lines for point in line.points)
    assert "Series 0 and 1 share an exponent" in geometry.remarks[0]


def test_late_terms_see_the_multipliers_of_an_equation_with_many_singular_points():
    problem = linear_ode(
        "(z^3 - z/8 - 1/20) w'''' + (6z^3 + 4z^2 - 1) w''' + (11z^3 + 17z^2 - 2z - 4 + 1/z^3) w'' "
        "+ (6z^3 + 21z^2 - z - 5 - 1/z^4) w' + (6z^2 - 1 - 2/z) w = 0"
    )
    first, second, r = problem.series[0], problem.series[1], 200
    orders = [r + second.power - first.power - s for s in range(40)]
    late = mp.fdot(second.coefficients(40), [mp.gamma(order) * mp.expjpi(order) for order in orders])
    assert_close(problem.stokes_multiplier(0, 1), 2j * mp.pi * first.coefficients(r + 1)[r] / late, 1e-27)
    # The equation is real and its powers whole, so the path on the right gives minus the conjugate of that on the left.
    product = problem.stokes_multiplier(0, 1) * problem.stokes_multiplier(1, 2)
    assert_close(2 * problem.stokes_multiplier(0, 2).real, product, 1e-27)


def test_a_close_exponent_with_a_large_power_makes_a_multiplier_tiny_but_not_zero():
    """The Borel transform is the product of the (omega + lambda)^(-mu - 1), so each K is known in closed form."""
    mp.dps, d, exponents, powers = 15, mp.mpf(10) ** -6, (0, "d", 2), ("-40.3", "10.6", "0.2")
    cubic = "z (w''' - (2 + d) w'' + 2 d w')"
    pairs = ([other for other in exponents if other != exponent] for exponent in exponents)
    lower = (f"({mu}) (w'' - ({a} + {b}) w' + {a}*{b}*w)" for mu, (a, b) in zip(powers, pairs, strict=True))
    problem, (m0, m1, m2) = linear_ode(f"{cubic} = {' + '.join(lower)}", d="1e-6"), numbers(powers)
    sizes = d ** (-m0 - 1) * (2 - d) ** (-m2 - 1) / (2 ** (-m0 - 1) * (2 - d) ** (-m1 - 1))
    expected = 2 * mp.pi * sizes * mp.rgamma(-m2) * mp.rgamma(1 + m1)
    assert_close(abs(problem.stokes_multiplier(2, 1)), abs(expected), 1e-12)
    family = problem.core.family  # had it been lost in rounding, this is what it would have been judged against
    assert abs(expected) > mp.ldexp(mp.mpf(natural_size(family, 2, 1).mid()), -hidden_bits(family, 2, 1))
