"""Section 6: the nonlinear ODE."""

from typing import Any

from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes.numerics.surface import Point
from hyperstokes.paper.applications import ode_expansion
from hyperstokes.paper.applications.ode_solution import Solution
from hyperstokes.paper.claims.ledger import Measurement, Section, at_most, digits, equal
from hyperstokes.second_opinion import ode_reference

SECTION = Section("6")
TERMS = 12


def recurrence(gap: Any, product: Any, shifted: Any, constant: Any) -> list[Any]:
    """The common shape of the recurrences for a_(1,0,n) and a_(0,1,n)."""
    a, b = ode_reference.base_series(TERMS + 1), [mp.mpf(1)]
    for n in range(1, TERMS):
        coupled = shifted * mp.fdot(a[1:], b[::-1]) + ((2 + 1.5 * mp.sqrt(2)) * n + constant) * mp.fdot(a, b[::-1])
        b.append((product(n) * b[-1] + coupled) / (n * gap))
    return b


def multiplier(name: str) -> Any:
    return mp.mpc(getattr(ode_expansion.multipliers(), name).mid())


def solution_at_start(derivative: bool) -> Any:
    with ctx.workprec(160):
        return mp.mpc(Solution(arb(40))(-40.0, derivative).mid())


@SECTION.claim("after (6.2)", "The recurrence for a_n gives the formal solution of (6.1).")
def base_recurrence() -> Measurement:
    with ctx.workprec(160):
        return equal(
            [mp.mpf(a.mid()) for a in ode_expansion.base_coefficients(TERMS)], ode_reference.base_series(TERMS)
        )


@SECTION.misprint(
    "section 6, equation for u_1",
    "The ODE linearised about u_0.",
    "the coefficient of u_0 u_1' is 2 + (3/2) sqrt 2, not 2 + (3/2) sqrt 3",
)
def linearisation(printed: bool) -> Measurement:
    r, (u, du, v, dv) = mp.sqrt(2), (mp.mpf(k) / 7 for k in (1, 2, 3, 5))

    def ode(e: Any) -> Any:
        return (
            (1 + r) * (du + e * dv)
            - (2 + 1.5 * r) * (u + e * v) * (du + e * dv)
            - 1.75 * r * (u + e * v) ** 2
            + r * (u + e * v)
        )

    stated = (1 + r - (2 + 1.5 * mp.sqrt(3 if printed else 2)) * u) * dv + (r - 3.5 * r * u - (2 + 1.5 * r) * du) * v
    return equal(mp.diff(ode, 0), stated)


@SECTION.claim("before (6.3)", "u_1 behaves as exp(-z) z^(-sqrt 2) or exp(-sqrt(2) z) z^(-3/2).")
def exponents() -> Measurement:
    a, coupling = ode_reference.base_series(2), 2 + 1.5 * mp.sqrt(2)
    return at_most(
        max(abs(ode_reference.linearised_residual([1], *ode_reference.exponents(k), a, coupling)) for k in (1, 2)),
        1e-24,
    )


@SECTION.misprint(
    "after (6.3), first recurrence",
    "The recurrence for a_(1,0,n).",
    "the first factor is (n + sqrt 2)(n - 1 + sqrt 2), not (n + sqrt 2)(n - 1 - sqrt 2)",
)
def first_recurrence(printed: bool) -> Measurement:
    r = mp.sqrt(2)
    stated = recurrence(r - 1, lambda n: (n + r) * (n - 1 + (-r if printed else r)), 2 - 2 * r, 3 + 2 * r)
    return equal(ode_reference.exponential_series(1, TERMS), stated)


@SECTION.misprint(
    "after (6.3), second recurrence",
    "The recurrence for a_(0,1,n).",
    "the first sum has the factor 3 - (3/2) sqrt 2, not 3 - (3/2) sqrt 3",
)
def second_recurrence(printed: bool) -> Measurement:
    r = mp.sqrt(2)
    stated = recurrence(1 - r, lambda n: (n + 0.5) * (n + 1.5), 3 - 1.5 * mp.sqrt(3 if printed else 2), 3 + 2.25 * r)
    return equal(ode_reference.exponential_series(2, TERMS), stated)


@SECTION.claim("after (6.4)", "a_(0,1,1) = 13/2 + (31/16) sqrt 2.")
def first_correction() -> Measurement:
    return equal(ode_reference.exponential_series(2, 2)[1], 6.5 + 31 * mp.sqrt(2) / 16)


@SECTION.claim(
    "section 6, late coefficients", "The three multipliers predict a coefficient that was not used to find them."
)
def late_coefficients() -> Measurement:
    row = ode_reference.late_row(90, ode_reference.exponential_series(1, 45), ode_reference.exponential_series(2, 25))
    weights = multiplier("k01"), multiplier("k01") * multiplier("k12"), multiplier("k02")
    return equal(ode_reference.base_series(91)[90], mp.fdot(row, weights), 1e-22)


@SECTION.claim("section 6", "The printed digits of K01.")
def k01() -> Measurement:
    with mp.workdps(40):
        return digits(multiplier("k01"), "0", "-199.049496506302686684534546")


@SECTION.claim("section 6", "The printed digits of K12.")
def k12() -> Measurement:
    return digits(multiplier("k12"), "0", "2.61181979")


@SECTION.claim("section 6", "The printed digits of K02.")
def k02() -> Measurement:
    return digits(multiplier("k02"), "259.940707924", "-11.132449502")


@SECTION.claim("section 6", "The real part of K02 is K01 K12 / 2.")
def k02_real_part() -> Measurement:
    return equal(mp.re(multiplier("k02")), multiplier("k01") * multiplier("k12") / 2, 1e-20)


@SECTION.claim("section 6", "The printed digits of u(40 - 40i).")
def start_value() -> Measurement:
    with mp.workdps(40):
        return digits(
            solution_at_start(False), "-0.008835575253062194710342008651", "-0.008945607882457218431762007868"
        )


@SECTION.claim("section 6", "The printed digits of u'(40 - 40i).")
def start_slope() -> Measurement:
    with mp.workdps(40):
        return digits(solution_at_start(True), "-0.000002831892119643922083317325", "0.000223551608986949913034811617")


@SECTION.claim("(6.4)", "The two sides agree across the Stokes line, to about the first term left out, a_(0,1,2)/z^2.")
def expansion() -> Measurement:
    with ctx.workprec(256):
        terms, u = ode_expansion.TransseriesTerms(56, 16, 2, ode_expansion.multipliers()), Solution(arb(40))
        points = [(t, Point.principal(acb(40, t))) for t in (-5.0, 0.0, 5.0, 20.0)]
        error = max(float(abs(terms.remainder(z, u(t)) - terms.f1_term(z) - terms.f2_term(z))) for t, z in points)
    return at_most(error, float(2 * abs(ode_reference.exponential_series(2, 3)[2]) / 40**2))
