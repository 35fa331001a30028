"""Sums of nonlinear equations against Borel-Pade in mpmath, at 30 digits. Prints the table of docs/nonlinear.md."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from beyond_the_paper import row
from mpmath import mp

from hyperstokes import nonlinear_ode
from hyperstokes.kinds.nonlinear import laplace
from hyperstokes.numerics import leja

from measuring import least_seconds

PAINLEVE = "y'' = 6 y^2 - x", "sqrt(x/6)"
SECTION_6 = "u'' + (1 + sqrt(2)) u' - (2 + 3 sqrt(2)/2) u u' - (7 sqrt(2)/4) u^2 + sqrt(2) u + 1/z", "-1/(sqrt(2) z)"
SUMS = (("Painlevé I, z = 5 + 10i", PAINLEVE, mp.mpc(5, 10)), ("(6.1), z = 12 - 24i", SECTION_6, mp.mpc(12, -24)))
POINTS = 101
HALF_ARC = 0.4  # in radians


def pade_sum(coefficients: Sequence[Any], degree: int) -> Callable[[Any], Any]:
    """One approximant, which serves every z of an arc."""
    with mp.workdps(30 + degree):  # the Padé system loses about a digit for each degree
        transform = [c / mp.factorial(r) for r, c in enumerate(coefficients[: 2 * degree + 1])]
        above, below = mp.pade(transform, degree, degree)

    def integrand(z: Any, t: Any) -> Any:
        powers = [(t / z) ** r for r in range(degree + 1)]
        return mp.exp(-t) * mp.fdot(above, powers) / mp.fdot(below, powers)

    def value(z: Any) -> Any:
        with mp.extradps(8):
            return mp.quad(partial(integrand, z), [0, 8, 30, 80], method="gauss-legendre")

    return value


def pade_seconds(equation: tuple[str, str], z: Any) -> tuple[float, float]:
    """For the approximant and for one value, at the least degree that reaches 30 digits at z.

    Neither that search nor the coefficients are timed.
    """
    series = nonlinear_ode(*equation).series[0]
    with mp.workdps(250):
        coefficients = series.coefficients(301)
    for degree in range(10, 150, 4):
        if abs(pade_sum(coefficients, degree)(z) / series.borel_sum(z) - 1) < 1e-29:
            once, value = least_seconds(partial(pade_sum, coefficients, degree), 1)
            return once, least_seconds(partial(value, z), 1)[0]
    raise SystemExit(f"Borel-Padé does not reach our sum of {equation[0]} at {z}")


def from_the_text(equation: tuple[str, str], z: Any) -> Any:
    leja.product_on.cache_clear()
    laplace._error_model.cache_clear()
    return nonlinear_ode(*equation).series[0].borel_sum(z)


def main() -> None:
    mp.dps = 30
    print("| Borel sum | Ours, ms | mpmath, ms | Ratio |\n|---|---|---|---|")
    for name, equation, z in SUMS:
        once, each = pade_seconds(equation, z)
        arc = [z * mp.expj(angle) for angle in mp.linspace(-HALF_ARC, HALF_ARC, POINTS)]
        first, along = (least_seconds(partial(from_the_text, equation, points))[0] for points in (z, arc))
        row(f"{name}, from the text", first, once + each)
        row(f"The same, per value of {POINTS} on an arc", along / POINTS, once / POINTS + each)


if __name__ == "__main__":
    main()
