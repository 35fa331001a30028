"""Appendix B: identities and convergent series for the convolved erfc."""

from typing import Any

from mpmath import mp

from hyperstokes.library.convolved import convolved_erfc
from hyperstokes.paper.claims.ledger import Measurement, Section, equal
from hyperstokes.second_opinion import definitions

SECTION = Section("B")
X, Y, LAM = mp.mpc(0.75, 0.25), mp.mpc(-0.5, 0.125), mp.mpc(1.25, 0.25)


def parts_sum(lam: Any) -> Any:
    return convolved_erfc(X, Y, lam) + convolved_erfc(lam * (X - Y), -lam * Y, 1 / lam)


def plateau(y: Any, lam: Any) -> Any:
    return 2 * mp.erfc(lam * y / mp.sqrt(lam**2 + 1))


def shared_factor() -> Any:
    """What the derivatives in y and lambda have in common."""
    return (
        2
        * mp.exp(-((LAM * Y) ** 2) / (LAM**2 + 1))
        * mp.erfc((LAM**2 * X + X - Y) / mp.sqrt(LAM**2 + 1))
        / mp.sqrt(mp.pi * (LAM**2 + 1))
    )


def closed_part() -> Any:
    return 1 - 2 / mp.pi * mp.atan(LAM) + mp.erf(Y) - mp.erf(LAM * Y / mp.sqrt(LAM**2 + 1))


def two_wedges(mu: Any) -> tuple[Any, Any]:
    """The right side of the last identity, and the constant that it can lack."""
    first, second = LAM / (1 - mu), (LAM**2 + 1 - mu) / (mu * LAM)
    value = convolved_erfc((1 - mu) * X, 0, first) + convolved_erfc(mu * LAM * X / mp.sqrt(LAM**2 + 1), 0, second)
    return value, 2 / mp.pi * (mp.atan(first) + mp.atan(second) - mp.atan(LAM)) - 1


@SECTION.claim("after (B.1)", "The function continues analytically to Re lambda^2 < -1.")
def continuation() -> Measurement:
    centre = mp.mpc(0.5, 1.5)
    mean = mp.fsum(convolved_erfc(X, Y, centre + point / 4) for point in mp.unitroots(96)) / 96
    return equal(mean, definitions.convolved_erfc(X, Y, centre))


@SECTION.too_wide(
    "(B.2)",
    "Integration by parts, for every lambda other than 0.",
    "it holds for Re lambda > 0; for Re lambda < 0 add 2 erfc(lambda y / sqrt(lambda^2 + 1)) on the right",
)
def by_parts(outside: bool) -> Measurement:
    lam = -LAM if outside else LAM
    return equal(parts_sum(lam), mp.erfc(X - Y) * mp.erfc(lam * X))


@SECTION.claim("(B.2)", "With that term added, it holds for Re lambda < 0.")
def by_parts_repaired() -> Measurement:
    return equal(parts_sum(-LAM), mp.erfc(X - Y) * mp.erfc(-LAM * X) + plateau(Y, -LAM))


@SECTION.claim("(B.3)", "As lambda tends to 0 it is erfc(x - y).")
def zero_lambda() -> Measurement:
    return equal(convolved_erfc(X, Y, mp.mpf(10) ** -28), mp.erfc(X - Y))


@SECTION.claim("(B.3)", "At y = 0 and lambda = 1 it is erfc(x)^2 / 2.")
def square() -> Measurement:
    return equal(convolved_erfc(X, 0, 1), mp.erfc(X) ** 2 / 2)


@SECTION.claim("(B.3)", "At x = y = 0 it is 1 - (2/pi) arctan lambda.")
def origin() -> Measurement:
    return equal(definitions.convolved_erfc(0, 0, LAM), 1 - 2 / mp.pi * mp.atan(LAM))


@SECTION.claim("(B.4)", "The reflection in x.")
def reflection_in_x() -> Measurement:
    return equal(convolved_erfc(-X, Y, LAM), convolved_erfc(X, -Y, LAM) + plateau(Y, LAM) - 2 * mp.erfc(X + Y))


@SECTION.claim("(B.4)", "The reflection in lambda.")
def reflection_in_lambda() -> Measurement:
    return equal(convolved_erfc(X, Y, -LAM), 2 * mp.erfc(X - Y) - convolved_erfc(X, Y, LAM))


@SECTION.claim("(B.5)", "The differential equation in x, and its general solution.")
def equation() -> Measurement:
    _, slope, curvature = mp.diffs(lambda x: 3 + 2 * mp.erfc(x - Y) + convolved_erfc(x, Y, LAM), X, 2)
    return equal(mp.exp((X - Y) ** 2) * (curvature + 2 * (X - Y) * slope), 4 * LAM / mp.pi * mp.exp(-((LAM * X) ** 2)))


@SECTION.claim("(B.6)", "The derivative in x.")
def derivative_in_x() -> Measurement:
    return equal(
        mp.diff(lambda x: convolved_erfc(x, Y, LAM), X),
        -2 / mp.sqrt(mp.pi) * mp.exp(-((X - Y) ** 2)) * mp.erfc(LAM * X),
    )


@SECTION.claim("(B.7)", "The derivative in y.")
def derivative_in_y() -> Measurement:
    stated = 2 / mp.sqrt(mp.pi) * mp.exp(-((X - Y) ** 2)) * mp.erfc(LAM * X) - LAM * shared_factor()
    return equal(mp.diff(lambda y: convolved_erfc(X, y, LAM), Y), stated)


@SECTION.claim("after (B.7)", "The derivative in lambda.")
def derivative_in_lambda() -> Measurement:
    stated = -(2 / mp.pi * mp.exp(-((LAM * X) ** 2) - (X - Y) ** 2) + Y * shared_factor()) / (LAM**2 + 1)
    return equal(mp.diff(lambda lam: convolved_erfc(X, Y, lam), LAM), stated)


@SECTION.claim("after (B.7)", "The recurrence for the Maclaurin coefficients in x.")
def maclaurin() -> Measurement:
    a = {-1: 0, 0: 0, 1: 1, 2: Y - LAM / mp.sqrt(mp.pi)}
    for n in range(120):
        upper = 4 * Y * (n + 2) * (n + 1) * a[n + 2] - 2 * ((LAM**2 + 2) * n + 2 * Y**2 + 1) * (n + 1) * a[n + 1]
        a[n + 3] = (upper + 4 * (LAM**2 + 2) * Y * n * a[n] - 4 * (LAM**2 + 1) * (n - 1) * a[n - 1]) / (
            (n + 3) * (n + 2) * (n + 1)
        )
    series = 2 / mp.sqrt(mp.pi) * mp.exp(-(Y**2)) * mp.fsum(value * X**n for n, value in a.items())
    return equal(convolved_erfc(0, Y, LAM) - series, definitions.convolved_erfc(X, Y, LAM))


@SECTION.misprint(
    "appendix B, integral for Erfc(0; y; lambda)",
    "The value at x = 0 as an integral.",
    "the integral's factor is 2 lambda / sqrt(pi), not 2 lambda / pi",
)
def at_zero_integral(printed: bool) -> Measurement:
    integral = mp.quad(lambda t: mp.exp(-((t * LAM) ** 2)) * mp.erf(t), [0, Y / mp.sqrt(LAM**2 + 1)])
    return equal(
        definitions.convolved_erfc(0, Y, LAM),
        closed_part() - 2 * LAM / (mp.pi if printed else mp.sqrt(mp.pi)) * integral,
    )


@SECTION.claim("appendix B, series for Erfc(0; y; lambda)", "The value at x = 0 as a double series.")
def at_zero_series() -> Measurement:
    def term(k: int) -> Any:
        inner = mp.fsum(mp.binomial(k, m) * LAM ** (2 * m + 1) / (2 * k - 2 * m + 1) for m in range(k + 1))
        return (-(Y**2) / (LAM**2 + 1)) ** (k + 1) / mp.factorial(k + 1) * inner

    return equal(convolved_erfc(0, Y, LAM), closed_part() + 2 / mp.pi * mp.fsum(map(term, range(40))))


@SECTION.claim("proof of (B.12)", "A second integral representation, over y.")
def integral_over_y() -> Measurement:
    q = mp.sqrt(LAM**2 + 1)
    integral = mp.quad(lambda s: mp.exp(-((LAM * (s - Y) / q) ** 2)) * mp.erfc(X * q + (s - Y) / q), [0, 2, 5, 12])
    return equal(
        convolved_erfc(X, Y, LAM), mp.erfc(LAM * X) * mp.erfc(X - Y) - 2 * LAM / (mp.sqrt(mp.pi) * q) * integral
    )


@SECTION.claim("(B.16)", "Along y = mu x it is a sum of two integrals.")
def along_a_line() -> Measurement:
    mu, q = mp.mpf(0.375), mp.sqrt(LAM**2 + 1)

    def integrand(t: Any) -> Any:
        second = mu * LAM / q * mp.exp(-((mu * LAM * t / q) ** 2)) * mp.erfc((q**2 - mu) * t / q)
        return (1 - mu) * mp.exp(-(((1 - mu) * t) ** 2)) * mp.erfc(LAM * t) + second

    return equal(convolved_erfc(X, mu * X, LAM), 2 / mp.sqrt(mp.pi) * mp.quad(integrand, [X, 2, 4, 9]))


@SECTION.too_wide(
    "last identity of appendix B",
    "Along y = mu x it is a sum of two values at y = 0, wherever their third arguments A and B are off the cuts.",
    "it holds for 0 < mu < 1; elsewhere add (2/pi)(arctan A + arctan B - arctan lambda) - 1 on the right",
)
def wedges(outside: bool) -> Measurement:
    mu = mp.mpf(1.5 if outside else 0.375)
    return equal(convolved_erfc(X, mu * X, LAM), two_wedges(mu)[0])


@SECTION.claim("last identity of appendix B", "With that constant added, it holds for other mu.")
def wedges_repaired() -> Measurement:
    mus = [mp.mpf(-0.75), mp.mpf(1.5), mp.mpf(4)]
    return equal([convolved_erfc(X, mu * X, LAM) for mu in mus], [sum(two_wedges(mu)) for mu in mus])
