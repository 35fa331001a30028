"""Appendix B: asymptotic expansions of the convolved erfc. A scale multiplies the large argument."""

from typing import Any

from mpmath import mp

from hyperstokes.library.convolved import convolved_erfc
from hyperstokes.paper.claims.ledger import Measurement, Section, equal, order
from hyperstokes.second_opinion import definitions

SECTION = Section("B")
X, Y, LAM = mp.mpf(0.25), mp.mpf(-0.5), mp.mpf(1.25)
SCALES = (8, 16, 32)


def gaussian(x: Any, y: Any, lam: Any) -> Any:
    return mp.exp(-((lam * x) ** 2) - (x - y) ** 2)


def b_coefficients(lam: Any, last: int) -> dict[int, Any]:
    b = {-1: 0, 0: 0, 1: 0, 2: 1 / (mp.pi * lam * (lam**2 + 1))}
    for n in range(1, last - 1):
        upper = 4 * Y * lam**2 * b[n + 1] - 2 * ((2 * n - 1) * (lam**2 + 1) - n) * b[n]
        b[n + 2] = (upper + 2 * Y * (n - 1) * b[n - 1] - (n - 1) * (n - 2) * b[n - 2]) / (4 * lam**2 * (lam**2 + 1))
    return b


def large_x_error(x: Any, lam: Any, repaired: bool = False) -> Any:
    with mp.extradps(int(abs(lam * x) ** 2) if repaired else 0):
        value = convolved_erfc(x, Y, lam) - (2 * mp.erfc(x - Y) if repaired else 0)
        return value / gaussian(x, Y, lam) - mp.fsum(b / x**n for n, b in b_coefficients(lam, 5).items())


def e_and_c(last: int) -> tuple[list[Any], list[Any]]:
    e, c = [0, 2 * LAM / mp.pi], [0, 0]
    for n in range(1, last):
        e.append(-(LAM**2 + 1) * (X * e[n] + (n - 1) * e[n - 1] / 2))
        c.append((2 * X * c[n] + (1 - n) * c[n - 1] - (-1) ** n * e[n]) / 2)
    return e, c


def w_remainder(t: Any, last: int) -> Any:
    """M_N of (B.13)."""
    q = mp.sqrt(LAM**2 + 1)
    w = 2 * LAM / (mp.sqrt(mp.pi) * q) * mp.exp((X * q + t / q) ** 2) * mp.erfc(X * q + t / q)
    return w - mp.fsum(e / t**n for n, e in enumerate(e_and_c(last)[0]))


def large_y_remainder(y: Any, last: int) -> Any:
    """R_N of (B.14), over its Gaussian."""
    value = (mp.erfc(LAM * X) * mp.erfc(X - y) - convolved_erfc(X, y, LAM)) / gaussian(X, y, LAM)
    return value - mp.fsum(c / y**n for n, c in enumerate(e_and_c(last)[1]))


def line_error(x: Any, mu: Any, lam: Any, repaired: bool = False) -> Any:
    d, q = [0, 1 / (mp.pi * lam * (lam**2 + 1 - mu))], lam**2 + 1
    for n in (1, 2):
        drive = (
            (-1) ** n
            / mp.pi
            * mp.rf(0.5, n)
            * (mu * lam * q**n / (q - mu) ** (2 * n + 1) + (1 - mu) / lam ** (2 * n + 1))
        )
        d.append((drive - n * d[n]) / (lam**2 + (1 - mu) ** 2))
    with mp.extradps(int((q - mu) ** 2 / q * x**2) if repaired else 0):
        value = convolved_erfc(x, mu * x, lam) - (2 * mp.erfc(lam * mu * x / mp.sqrt(q)) if repaired else 0)
    return value / gaussian(x, mu * x, lam) - mp.fsum(term / x ** (2 * n) for n, term in enumerate(d))


@SECTION.too_wide(
    "(B.8), (B.9)",
    "The expansion for large x, whenever Re lambda^2 >= 0.",
    "it holds for Re lambda > 0; for Re lambda < 0 add 2 erfc(x - y)",
)
def large_x(outside: bool) -> Measurement:
    return order(lambda scale: large_x_error(mp.mpf(scale), -LAM if outside else LAM), 6, SCALES)


@SECTION.claim("(B.8)", "With that term added, it holds for Re lambda < 0.")
def large_x_repaired() -> Measurement:
    return order(lambda scale: large_x_error(mp.mpf(scale), -LAM, True), 6, (8, 16))


@SECTION.claim("(B.8)", "It holds far from the real axis, at arg x = 1.3.")
def large_x_sector() -> Measurement:
    return order(lambda scale: large_x_error(scale * mp.expj(1.3), LAM), 6, SCALES)


@SECTION.claim("after (B.8)", "The second recursion for b_n.")
def second_recursion() -> Measurement:
    b, q = b_coefficients(LAM, 10), LAM**2 + 1
    odd = [(Y * b[2 * n] - (n - 0.5) * b[2 * n - 1]) / q for n in range(1, 5)]
    even = [
        (Y * b[2 * n + 1] - n * b[2 * n] + (-1) ** n * mp.rf(0.5, n) / (mp.pi * LAM ** (2 * n + 1))) / q
        for n in range(1, 5)
    ]
    return equal(odd + even, [b[n] for n in (3, 5, 7, 9, 4, 6, 8, 10)])


@SECTION.claim("(B.10), (B.11)", "The remainder of that expansion as an integral.")
def large_x_remainder() -> Measurement:
    x, n, b, q = mp.mpf(2), 5, b_coefficients(LAM, 7), 4 * LAM**2 * (LAM**2 + 1)
    polynomial = [
        q * b[n + 1],
        q * b[n + 2] - 4 * Y * LAM**2 * b[n + 1],
        2 * Y * n * b[n] - n * (n - 1) * b[n - 1],
        -(n + 1) * n * b[n],
    ]

    def integrand(t: Any) -> Any:
        return (
            (mp.erfc(x - Y) - mp.erfc(t - Y))
            * mp.exp(-((LAM * t) ** 2))
            * mp.fsum(p * t ** (1 - n - k) for k, p in enumerate(polynomial))
        )

    return equal(
        large_x_error(x, LAM) * gaussian(x, Y, LAM),
        mp.sqrt(mp.pi) / 2 * definitions.scaled_quad(integrand, [2, 2.5, 4, 9]),
    )


@SECTION.claim("after (B.11)", "The limit as x goes to minus infinity.")
def left_limit() -> Measurement:
    return equal(convolved_erfc(-10, Y, LAM), 2 * mp.erfc(LAM * Y / mp.sqrt(LAM**2 + 1)))


@SECTION.claim("(B.12), (B.14)", "The expansion for large negative y.")
def large_y() -> Measurement:
    return order(lambda scale: large_y_remainder(mp.mpf(-4 * scale), 5), 6, SCALES)


@SECTION.claim("(B.13)", "The expansion of w(t), and the recurrence for e_n.")
def w_expansion() -> Measurement:
    return order(lambda scale: w_remainder(mp.mpf(4 * scale), 4), 5, SCALES)


@SECTION.misprint(
    "last integral in the proof of (B.12)", "The remainder as an integral.", "the term in c_(N+1) has a minus sign"
)
def large_y_integral(printed: bool) -> Measurement:
    y, n, c = mp.mpf(-3), 4, e_and_c(5)[1]

    def integrand(s: Any) -> Any:
        powers = n * c[n] / (y * (1 - s / y) ** (n + 1)) + (2 if printed else -2) * c[n + 1] / (1 - s / y) ** n
        return mp.exp(-(s**2) - 2 * (X - y) * s) * (powers + y**n * w_remainder(s - y, n))

    return equal(y**n * large_y_remainder(y, n), mp.quad(integrand, [0, 1, 3, 8]))


@SECTION.claim("(B.15)", "The limit as y goes to plus infinity.")
def upper_limit() -> Measurement:
    return equal(convolved_erfc(X, 16, LAM), 2 * mp.erfc(LAM * 16 / mp.sqrt(LAM**2 + 1)))


@SECTION.too_wide(
    "appendix B, expansion in d_n", "The expansion along y = mu x, whenever Re lambda^2 >= 0.", "it needs Re lambda > 0"
)
def line_in_lambda(outside: bool) -> Measurement:
    return order(lambda scale: line_error(mp.mpf(scale), mp.mpf(0.5), -LAM if outside else LAM), 8, SCALES)


@SECTION.too_wide(
    "appendix B, expansion in d_n",
    "The same, on both sides of mu = lambda^2 + 1.",
    "it holds for mu < lambda^2 + 1; above that add 2 erfc(lambda mu x / sqrt(lambda^2 + 1))",
)
def line_in_mu(outside: bool) -> Measurement:
    return order(lambda scale: line_error(mp.mpf(scale), mp.mpf(4 if outside else 1.5), LAM), 8, SCALES)


@SECTION.claim("appendix B, expansion in d_n", "With that term added, it holds for mu > lambda^2 + 1.")
def line_repaired() -> Measurement:
    return order(lambda scale: line_error(mp.mpf(scale), mp.mpf(4), LAM, True), 8, (16, 24))


@SECTION.claim("(B.17) to (B.21)", "The expansion of the integral of exp(-alpha^2 t^2) erfc(beta t).")
def lemma() -> Measurement:
    alpha, beta = mp.mpf(0.75), mp.mpf(1.5)
    f = [0, 1 / (2 * mp.sqrt(mp.pi) * beta * (alpha**2 + beta**2))]
    for n in (1, 2):
        f.append(
            ((-1) ** n * mp.rf(0.5, n) / (2 * mp.sqrt(mp.pi) * beta ** (2 * n + 1)) - n * f[n]) / (alpha**2 + beta**2)
        )

    def error(x: int) -> Any:
        integral = mp.sqrt(mp.pi) / (2 * alpha) * convolved_erfc(alpha * x, 0, beta / alpha)
        return integral * mp.exp((alpha**2 + beta**2) * x**2) - mp.fsum(term / x ** (2 * n) for n, term in enumerate(f))

    return order(error, 8, SCALES)
