"""`from_coefficients` against closed forms, printed values, and our own equations and integrals."""

import copy
import pickle
import random
import re
from fractions import Fraction
from math import comb, factorial, prod

import pytest
from flint import fmpq, fmpz
from mpmath import mp

from benchmarks.coefficient_family import KINDS, apparent, close_pair, oscillating, verdicts, written
from hyperstokes import AccuracyError, from_coefficients, linear_ode, nonlinear_ode, quartic_oscillator, saddle_integral
from hyperstokes.library.estimates import Estimate

from support import ROOT

EULER = [(-1) ** r * factorial(r) for r in range(30)]


@pytest.fixture(autouse=True)
def _digits_for_the_true_values():
    with mp.workdps(34):
        yield


def assert_holds(estimate, true, digits):
    """The error is honest, and small. The true value is rounded too."""
    scale = abs(true) or 1
    assert abs(estimate.value - true) <= estimate.error + 10 * mp.eps * scale, f"{estimate} is not {true}"
    assert estimate.error < 10.0**-digits * scale, f"{estimate} has under {digits} digits"


def assert_law(found, exponent, power, multiplier, digits):
    for estimate, true in zip(found, (exponent, power, multiplier), strict=True):
        assert_holds(estimate, true, digits)


def rounded(terms, digits):
    values = (mp.mpf(term.numerator) / term.denominator for term in map(Fraction, terms))
    return [mp.nstr(value, digits, min_fixed=1, max_fixed=0, strip_zeros=False) for value in values]


def bessel(order, count):
    terms = [Fraction(1)]
    for r in range(1, count):
        terms.append(terms[-1] * (4 * order**2 - (2 * r - 1) ** 2) / (8 * r))
    return terms


def test_the_shipped_oscillator_has_bender_and_wus_law_and_the_printed_energy():
    path = ROOT / "examples/quartic_oscillator.txt"
    assert [Fraction(line.split()[1]) for line in path.read_text().splitlines()[1:]] == quartic_oscillator(101)
    found = from_coefficients(path)
    assert_law(found.singularities[0], mp.mpf(2) / 3, 0.5, -8 / mp.sqrt(mp.pi), 20)
    assert_holds(found.borel_sum(1), mp.mpf("1.392351641530291855657507876609934"), 20)


def test_either_side_of_a_stokes_line_and_the_median():
    found, half_jump = from_coefficients(EULER), 3j * mp.pi * mp.exp(-3)
    assert_law(found.singularities[0], 1, 1, -2j * mp.pi, 30)
    median = 3 * mp.exp(-3) * mp.ei(3)
    for side, true in (
        (None, median + half_jump),
        (1, median + half_jump),
        (-1, median - half_jump),
        ("median", median),
    ):
        assert_holds(found.borel_sum(-3, side=side), true, 30)
    below = mp.mpc(-3, "1e-6")  # at smaller arg z
    assert_holds(found.borel_sum(below, side=-1), below * mp.exp(below) * mp.e1(below), 30)
    assert abs(found.borel_sum(below).value - (median + half_jump)) < 1e-5


def test_every_other_term_zero_and_farther_poles():
    terms = [fmpq.bernoulli(r + 1) / (r * (r + 1)) if r % 2 else 0 for r in range(70)]
    found = from_coefficients(terms)
    for singularity, n in zip(found.singularities[:4], (-1, 1, -2, 2), strict=True):
        assert_law(singularity, 2j * mp.pi * n, 0, mp.mpf(1) / n, 5)
    assert_holds(found.borel_sum(1), 1 - mp.log(2 * mp.pi) / 2, 25)


@pytest.mark.parametrize("stride", [3, 5, 6])
def test_a_series_in_a_higher_power(stride):
    terms = [0 if r % stride else (-1) ** (r // stride) * Fraction(factorial(r), r // stride + 1) for r in range(61)]
    true = mp.quad(lambda t: mp.exp(-t) * mp.log1p((t / 3) ** stride) / (t / 3) ** stride, [0, 2, 3, 4, 8, 20, 90])
    for given in (terms, rounded(terms, 12)):
        found = from_coefficients(given)
        assert len(found.singularities) == stride
        assert_holds(found.borel_sum(3), true, 1)


def test_a_conjugate_pair_where_plain_pade_is_wrong():
    """The Borel transform is the generating function of Legendre's polynomials at 1/3."""
    x = Fraction(1, 3)
    terms = [
        factorial(r) * sum(comb(r, k) * comb(r + k, k) * ((x - 1) / 2) ** k for k in range(r + 1)) for r in range(61)
    ]
    found = from_coefficients(terms)
    for singularity, sign in zip(found.singularities, (-1, 1), strict=True):
        assert_holds(singularity.exponent, mp.mpc(-1, sign * mp.sqrt(8)) / 3, 30)
    true = mp.quad(lambda s: mp.exp(-s) / mp.sqrt(1 - s / 3 + s**2 / 4), [0, 1, 2, 4, 8, 20, 90])
    assert_holds(found.borel_sum(2), true, 6)


@pytest.mark.parametrize(
    "make",
    [
        lambda: linear_ode("z^2 w'' + z w' - (z^2 + 1/9) w = 0"),
        lambda: linear_ode("w'' + (-1/4 + (1+i)/(3z) + 2/(9z^2)) w = 0"),
        lambda: linear_ode("w''' + w'/z - (1 + 1/(5z^2)) w = 0"),
        lambda: saddle_integral("t^3/3 - t"),
        lambda: saddle_integral("-i (t^4/4 + x t^2/2 + y t)", x=1, y=1 + 1j),
    ],
    ids=["Bessel", "Whittaker", "third order", "Airy", "Pearcey"],
)
def test_our_own_problems_give_back_their_exponents_and_multipliers(make):
    problem = make()
    for k, own in enumerate(problem.series):
        adjacent = [
            (other.exponent - own.exponent, other.power - own.power, multiplier)
            for j, other in enumerate(problem.series)
            if j != k and (multiplier := problem.stokes_multiplier(k, j))
        ]
        found = from_coefficients(own.coefficients(45))
        assert_holds(
            Estimate(abs(found.singularities[0].exponent.value), found.singularities[0].exponent.error),
            min(abs(law[0]) for law in adjacent),
            8,
        )
        for singularity in found.singularities:
            assert_law(singularity, *min(adjacent, key=lambda law: abs(law[0] - singularity.exponent.value)), 1)
        z = mp.mpc(9, 2)
        assert_holds(found.borel_sum(z), own.borel_sum(z), 5)


def test_so_does_painleves_first_equation():
    problem = nonlinear_ode("y'' = 6 y^2 - x", leading="sqrt(x/6)")
    own = problem.series[0]
    for singularity, j in zip(from_coefficients(own.coefficients(70)).singularities, (2, 1), strict=True):
        other = problem.series[j]
        assert_law(singularity, other.exponent, other.power - own.power, problem.stokes_multiplier(0, j), 5)


def test_terms_that_have_not_yet_settled_still_show_their_recurrence():
    (found,) = from_coefficients(bessel(10, 20)).singularities
    assert_law(found, 2, 0, 2j, 25)


@pytest.mark.parametrize(
    ("zeros", "count"),
    [*(((20, 30), n) for n in (12, 14, 20, 21, 22)), ((15,), 17), ((20, 20), 12), ((20, 21), 22), ((60, 900), 14)],
)
def test_terms_with_a_zero_yet_to_come_give_their_multiplier(zeros, count):
    """Their shortest recurrence says 0 = 0 just after that zero."""
    terms = [term * prod(r - zero for zero in zeros) for r, term in enumerate(EULER[:count])]
    (found,) = from_coefficients(terms).singularities
    assert_law(found, 1, 1 + len(zeros), 2j * mp.pi * (-1) ** (1 + len(zeros)), 20)


@pytest.mark.parametrize("count", [12, 14, 20])
def test_and_so_do_rounded_ones(count):
    terms = [term * (r - 20) * (r - 30) / 7 for r, term in enumerate(EULER[:count])]
    assert_law(from_coefficients(terms).singularities[0], 1, 3, -2j * mp.pi / 7, 3)


@pytest.mark.parametrize("thirds", [61, 301])
def test_an_exact_recurrence_is_run_until_its_law_has_set_in(thirds):
    (found,) = from_coefficients(bessel(Fraction(thirds, 3), 12)).singularities
    assert_law(found, 2, 0, 1j, 9)  # 2i cos(pi order)


def test_a_law_that_sets_in_too_late_gives_no_multiplier():
    for late, is_given in ((500, True), (10**6, False)):
        terms = [term * Fraction(2 * (r - late), 2 * (r - late) - 1) for r, term in enumerate(EULER[:14])]
        (found,) = from_coefficients(terms).singularities
        assert abs(found.multiplier.value + 2j * mp.pi) < found.multiplier.error + 100 * mp.eps
        assert (found.multiplier.error < 1e-9) == is_given


@pytest.mark.parametrize("digits", [None, 16, 8])
def test_a_logarithm_is_not_taken_for_a_power(digits):
    terms = [term * sum(Fraction(1, k) for k in range(1, r + 1)) for r, term in enumerate(EULER)]
    found = from_coefficients(rounded(terms, digits) if digits else terms)
    (singularity,) = found.singularities
    assert_holds(singularity.exponent, 1, 1)
    assert_holds(singularity.power, 1, -1)
    assert str(singularity.multiplier) == "undetermined" and "log r" in found.notes[0]


def harmonic(r):
    return sum(Fraction(1, k) for k in range(1, r + 1))


@pytest.mark.parametrize(
    ("factor", "digits", "laws"),
    [
        (lambda r: harmonic(r) ** 2, None, [(-1, 1, None)]),
        (lambda r: harmonic(r) ** 2, 30, [(-1, 1, None)]),
        (lambda r: r + 1 + harmonic(r), None, [(-1, 2, 2j)]),
        (lambda r: harmonic(r) + (-1) ** r, None, [(1, 1, -2j), (-1, 1, None)]),
    ],
    ids=["log^2", "log^2 rounded", "a lower logarithm", "a logarithm opposite a pole"],
)
def test_logarithms_bring_no_other_singularities(factor, digits, laws):
    terms = [factorial(r) * factor(r) for r in range(30)]
    found = from_coefficients(rounded(terms, digits) if digits else terms).singularities
    for singularity, (exponent, power, over_pi) in zip(found, laws, strict=True):
        assert_holds(singularity.exponent, exponent, 4)
        assert_holds(singularity.power, power, 1)
        if over_pi is None:
            assert str(singularity.multiplier) == "undetermined"
        else:
            assert_holds(singularity.multiplier, over_pi * mp.pi, 15)


@pytest.mark.parametrize(("order", "count", "form", "z"), [(10, 30, float, 1), (7, 12, Fraction, 0.25)])
def test_a_sum_whose_early_terms_are_large(order, count, form, z):
    found = from_coefficients(map(form, bessel(order, count)))
    assert_holds(found.borel_sum(z), mp.besselk(order, z) * mp.exp(z) * mp.sqrt(2 * z / mp.pi), 10)
    assert_law(found.singularities[0], 2, 0, 2j * (-1) ** order, 8)


@pytest.mark.parametrize("constant", [0, 10**12])
def test_approximants_that_all_fall_short_give_no_sum(constant):
    first, *rest = map(float, bessel(10, 12))
    with pytest.raises(AccuracyError, match="do not determine the sum"):
        from_coefficients([first + constant, *rest]).borel_sum(2)


def test_terms_too_few_for_a_singularity_still_show_their_stokes_line():
    """11 terms of the reciprocal of a 2F0 series, summed on that line."""
    borel_sum, singularities = verdicts(5, 91, most_terms=10)
    assert singularities.quantity == "none found" and borel_sum.ratio < 1 and borel_sum.digits > 2


@pytest.mark.parametrize("first", ["3.1415927`8.", "3.1415927"])
def test_the_first_terms_own_rounding_is_in_the_sums_error(first):
    terms = [first, *(mp.nstr(mp.pi * term, 25) for term in EULER[1:15])]
    assert_holds(from_coefficients(terms).borel_sum(5), 5 * mp.pi * mp.exp(5) * mp.e1(5), 5)


@pytest.mark.parametrize("first", [-2, 5, 300])
def test_a_series_may_start_anywhere(first):
    true = mp.besselk(0, 2) * mp.exp(2) * mp.sqrt(4 / mp.pi) / mp.mpf(2) ** first
    assert_holds(from_coefficients(bessel(0, 25), first=first).borel_sum(2), true, 12)


def test_rounding_shows_in_the_errors():
    true, errors = mp.besselk(0, 4) * mp.exp(4) * mp.sqrt(8 / mp.pi), []
    for digits in (6, 12):
        found = from_coefficients(rounded(bessel(0, 25), digits))
        assert_law(found.singularities[0], 2, 0, 2j, digits - 6)
        assert_holds(found.borel_sum(4), true, digits - 2)
        errors.append(found.borel_sum(4).error)
    assert errors[0] > 1e4 * errors[1]


def test_a_sample_of_the_seeded_family():
    """benchmarks/coefficients.py runs it in full."""
    found = [verdict for number in range(2 * len(KINDS)) for verdict in verdicts(3, number, most_terms=30)]
    assert sum(verdict.quantity == "multiplier" for verdict in found) > len(KINDS)
    assert [verdict for verdict in found if verdict.ratio > 100 or verdict.quantity == "refused"] == []
    assert sum(verdict.ratio > 3 for verdict in found) < 0.02 * len(found)


def test_a_sharp_zero_of_the_recurrences_is_not_reported_unless_the_terms_grow_at_its_rate():
    """Two powers at one place, to 16 digits: several recurrences agree on a zero 16% farther out."""
    assert max(verdict.ratio for verdict in verdicts(11, 135)) < 3


@pytest.mark.parametrize("seed", range(8))
def test_an_apparent_singularity_of_an_exact_recurrence_is_not_listed(seed):
    """The transform is a sum of four powers of t / (chi - t). The first-order equation for it has three more zeros."""
    chance = random.Random(seed)
    chi, degrees = fmpq(chance.choice((-2, 3, 5)), chance.choice((1, 3))), [*chance.sample(range(1, 8), 3), 8]
    series = apparent(16 + seed % 3, chi, fmpq(0), degrees) if seed else apparent(16, fmpq(-2), fmpq(0), [1, 2, 4, 8])
    (found,) = from_coefficients([1, *written(series, "exact")[1:]]).singularities
    assert_law(found, *series.singularities[0], 12)


def test_nor_is_one_at_whose_rate_even_the_predicted_terms_nearly_grow():
    terms = [1, *(factorial(r) * (1 + 2 * comb(r - 1, 5) + comb(r - 1, 7)) for r in range(1, 17))]
    (found,) = from_coefficients(terms).singularities
    assert_law(found, -1, 8, 2j * mp.pi / factorial(7), 20)


def test_a_recurrence_that_gives_one_spare_term_by_chance_is_not_believed():
    terms = [factorial(r) * b for r, b in enumerate([0, 1, 1, 2, 4, 8, 16, 31, 58, 107, 199, 376])]
    assert all(each.exponent.error > 1e-3 for each in from_coefficients(terms).singularities)


@pytest.mark.parametrize(("digits", "gap"), [(8, 1000), (6, 200), (10, 2000), (10, 100), (16, 10**4), (16, 10**7)])
def test_a_close_pair_is_within_the_errors_or_said_to_be_possible(digits, gap):
    series = close_pair(20, fmpq(-1), fmpq(1, gap), fmpq(3, 5), fmpq(8, 11))
    found = from_coefficients(written(series, digits))
    if noted := re.search(r"may be two, up to (\S+) apart", " ".join(found.notes)):
        assert 1 / gap < float(noted[1]) < 10 ** (2 - digits / 2)
    else:
        for each in found.singularities:
            true = min(series.singularities, key=lambda known: abs(known.exponent - each.exponent.value))
            assert_holds(each.exponent, true.exponent, 1)
            assert abs(each.power.value - true.power) < each.power.error


def test_exact_terms_leave_nothing_to_note_and_the_summary_names_the_limit():
    found = from_coefficients(EULER)
    assert found.notes == [] and "T_r / z^r as z tends to infinity" in repr(found)


@pytest.mark.parametrize(("count", "power", "frequency"), [(20, -14, 8), (17, -3, 5), (24, 5, 9), (16, -20, 3)])
def test_a_short_list_whose_growth_is_only_settling_is_summed(count, power, frequency):
    series = oscillating(count, fmpq(-1), fmpq(power, 11), fmpq(frequency, 5))
    assert_holds(from_coefficients(written(series, "exact")).borel_sum(10), series.borel_sum(mp.mpf(10)), 4)


@pytest.mark.parametrize(
    ("terms", "advice"),
    [
        (EULER[:8], "too few terms.*at least 10"),
        ([comb(2 * r, r) for r in range(30)], "convergent.*Add it up"),
        ([Fraction(1, factorial(r)) for r in range(30)], "convergent"),
        ([mp.besseli(r, 1) for r in range(30)], "convergent"),  # the other solution of its recurrence grows like r!
        ([mp.legendre(r, 0.3) for r in range(30)], "convergent"),
        (EULER[:12] + [0] * 20, "polynomial"),
        ([factorial(2 * r) for r in range(30)], r"\(2r\)!.*a zero after each term"),
        ([0 if r % 2 else factorial(r // 2) for r in range(40)], r"\(r/2\)!.*leave out the zeros"),
        ([mp.gamma(1.5 * r + 1) for r in range(20)], r"\(3r/2\)! the variable is z\^\(2/3\).*2 zeros"),
        ([fmpz.bell_number(r) for r in range(30)], "no power of z"),
        ([2 ** (r * r) for r in range(20)], "no power of z"),
        ([*EULER, float("inf")], "T_30.*not finite"),
        ({r: term for r, term in enumerate(EULER) if r != 7}, "7 is missing"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_analysed_is_refused_with_advice(terms, advice):
    with pytest.raises(ValueError, match=advice):
        from_coefficients(terms)


def test_it_can_be_pickled_and_copied():
    found = from_coefficients(rounded(EULER, 9), first=1)
    results = found.singularities, found.borel_sum([2, "3i"])
    assert pickle.loads(pickle.dumps(results)) == results
    for twin in (pickle.loads(pickle.dumps(found)), copy.deepcopy(found)):
        assert (twin.singularities, twin.borel_sum([2, "3i"])) == results


@pytest.mark.parametrize(
    ("value", "error", "printed"),
    [
        ("1.23456789", "2e-5", "1.2346 ± 6e-5"),
        ("-33", "20", "-30 ± 30"),
        (-19.2j, "4", "-19i ± 5"),
        ("391944555", "2e5", "3.92e8 ± 3e5"),
        ("1e-9", "3e-4", "0 ± 4e-4"),
    ],
)
def test_an_estimate_prints_the_digits_that_hold(value, error, printed):
    assert str(Estimate(mp.mpc(value), mp.mpf(error))) == printed
