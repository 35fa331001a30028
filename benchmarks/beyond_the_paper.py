"""Problems and the smoothing law against plain mpmath, at 30 digits. Prints three tables of docs/performance.md."""

from collections.abc import Sequence
from functools import partial
from itertools import permutations
from typing import Any

from mpmath import mp

from hyperstokes import linear_ode, smoothing_law
from hyperstokes.resurgence import algebra

from measuring import least_seconds

THIRD_ORDER = "z w''' + (2.4 - 3.5z) w'' + (2.5z - 5.6) w' + 1.25 w = 0"
BESSEL = "z^2 w'' + z w' - (z^2 + 1/9) w = 0"
FOURTH_ORDER = "z w^(4) + (6z + 4) w^(3) + (11z + 17) w'' + (6z + 21.3) w' + 6.1 w = 0"
SINGULAR_POINTS = (  # with the same exponents
    "(z^3 - z/8 - 1/20) w^(4) + (6z^3 + 4z^2 - 1) w^(3) + (11z^3 + 17z^2 - 2z - 4 + 1/z^3) w'' "
    "+ (6z^3 + 21z^2 - z - 5 - 1/z^4) w' + (6z^2 - 1 - 2/z) w = 0"
)
SUMS = (
    ("Bessel, z = 3 + 4i", BESSEL, 0, mp.mpc(3, 4)),
    ("third order, z = 3 + 4i", THIRD_ORDER, 0, mp.mpc(3, 4)),
    ("its middle exponent, z = 12 + 16i", THIRD_ORDER, 1, mp.mpc(12, 16)),
)
NS, THETAS = (30, 21, 48, 36, 27, 40, 33, 25), (0.1, 0.2 + 0.05j, -0.05, 0.03j, 0.06, -0.1, 0.02, 0.1j)


def borel_pade(coefficients: Sequence[Any], z: Any, degree: int) -> Any:
    with mp.workdps(30 + degree):  # the Padé system loses about a digit for each degree
        transform = [c / mp.factorial(r) for r, c in enumerate(coefficients[: 2 * degree + 1])]
        above, below = mp.pade(transform, degree, degree)

    def integrand(t: Any) -> Any:
        powers = [(t / z) ** r for r in range(degree + 1)]
        return mp.exp(-t) * mp.fdot(above, powers) / mp.fdot(below, powers)

    with mp.extradps(8):
        return mp.quad(integrand, [0, 8, 30, 80], method="gauss-legendre")


def borel_pade_seconds(text: str, k: int, z: Any) -> float:
    """At the least degree that reaches 30 digits. Neither that search nor the coefficients are timed."""
    series = linear_ode(text).series[k]
    with mp.workdps(250):
        coefficients = series.coefficients(301)
    for degree in range(10, 150, 5):
        if abs(borel_pade(coefficients, z, degree) / series.borel_sum(z) - 1) < 1e-29:
            return least_seconds(partial(borel_pade, coefficients, z, degree))[0]
    raise SystemExit(f"Borel-Padé does not reach our sum of {text} at {z}")


def first_sum(text: str, k: int, z: Any) -> Any:
    algebra._fixed.cache_clear()
    return linear_ode(text).series[k].borel_sum(z)


def all_multipliers(text: str = THIRD_ORDER) -> list[Any]:
    problem = linear_ode(text)
    return [problem.stokes_multiplier(k, j) for k, j in permutations(range(len(problem.series)), 2)]


def nested_quadrature() -> Any:
    """Level 3 with both sides -1. The first step's integral is an erfc, which leaves two."""
    (n0, n1, n2), (m0, m1, m2) = NS[:3], [n * mp.mpc(theta) for n, theta in zip(NS[:3], THETAS, strict=False)]

    def integrand(s2: Any, s1: Any) -> Any:
        exponent = (s2 - m2) ** 2 / (2 * n2) + (s1 - s2 - m1) ** 2 / (2 * n1)
        return mp.exp(-exponent) * mp.erfc(-(s1 + m0) / mp.sqrt(2 * n0))

    panels = [0, 25, 60, 120]
    return mp.quad(integrand, panels, panels, method="gauss-legendre") / (4 * mp.pi * mp.sqrt(n1 * n2))


def row(name: str, ours: float, baseline: float) -> None:
    print(f"| {name} | {1000 * ours:.3g} | {1000 * baseline:.0f} | {baseline / ours:.3g} |", flush=True)


def compare_singular_points() -> None:
    plain, singular = (least_seconds(partial(all_multipliers, text))[0] for text in (FOURTH_ORDER, SINGULAR_POINTS))
    print("\n| Ours | Ours, ms | A plain fourth-order equation, ms | Times as long |\n|---|---|---|---|")
    name = "All twelve multipliers, fourth order with four finite singular points"
    print(f"| {name} | {1000 * singular:.0f} | {1000 * plain:.0f} | {singular / plain:.2g} |")


def main() -> None:
    mp.dps = 30
    print("| Ours | Ours, ms | mpmath, ms | Ratio |\n|---|---|---|---|")
    baselines = []
    for name, text, k, z in SUMS:
        baselines.append(borel_pade_seconds(text, k, z))
        arc = [z * mp.expj(angle) for angle in mp.linspace(-0.5, 0.5, 101)]
        first, per_value = (least_seconds(partial(first_sum, text, k, points))[0] for points in (z, arc))
        row(f"Borel sum, {name}, from the text", first, baselines[-1])
        row("The same, per value of 101 on an arc", per_value / 101, baselines[-1])
    row("All six multipliers, third order, against its sum at 3 + 4i", least_seconds(all_multipliers)[0], baselines[1])
    laws = {n: least_seconds(partial(smoothing_law, NS[:n], THETAS[:n], -1), 1) for n in range(1, 9)}
    baseline, expected = least_seconds(nested_quadrature)
    if abs(laws[3][1] / expected - 1) > 1e-25:
        raise SystemExit(f"the law at level 3 is {laws[3][1]}, and the quadrature gives {expected}")
    row("The smoothing law, level 3", laws[3][0], baseline)
    print(f"\n| Level of the law | {' | '.join(map(str, laws))} |\n{'|---' * (len(laws) + 1)}|")
    print(f"| ms | {' | '.join(f'{1000 * seconds:.2g}' for seconds, _ in laws.values())} |")
    compare_singular_points()


if __name__ == "__main__":
    main()
