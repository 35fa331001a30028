"""Whole integrals against mpmath.quad on a good contour, at 30 digits. Prints the tables of docs/integrals.md."""

import time
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from mpmath import mp

from hyperstokes import contour_integral

DIGITS = 30
VALUES = 101
SWEEPS = ((1, 10), (10, 100), (100, 1000), (10**4, 10**5))
SAMPLED = (10, 50, 90)  # the values of a sweep at which mpmath is timed
MOST_PANELS = 512


class Case(NamedTuple):
    name: str
    text: str
    f: Callable[[Any], Any]
    corners: Sequence[complex]  # of a polygon near the steepest descent paths
    saddles: Sequence[complex]  # each is a corner too; roughly, unless it is whole


CASES = (
    Case(
        "Pearcey",
        "-i (t^4/4 - 3t^2/2 + t)",
        lambda t: -1j * t * (1 + t * (t * t / 4 - 1.5)),
        (-4.2 - 1.6j, -1.88, -0.7 + 1.0j, 0.35, 0.9 - 0.5j, 1.53, 4.2 + 1.7j),
        (-1.88, 0.35, 1.53),
    ),
    Case(
        "lens",
        "-i ((t - 1/4)^2/2 + 2/(1 + t^2))",
        lambda t: -1j * ((t - 0.25) ** 2 / 2 + 2 / (1 + t * t)),
        (-9.5 - 9.2j, -0.86, -0.42 + 0.4j, -0.09, 0.45 - 0.5j, 1.12, 9.7 + 9.1j),
        (-0.86, -0.09, 1.12),
    ),
    Case(
        "Pearcey on its fold",
        "-i (t^4 - 6 t^2 + 8 t)",
        lambda t: -1j * t * (8 + t * (t * t - 6)),
        (-4.2 - 1.3j, -2, -0.6 + 1.1j, 1, 3.2 + 1.2j),
        (-2, 1),
    ),
)
# f, g and the path, with points about d apart.
COINCIDENCES = {
    "two saddles (Bessel)": ("t - (1 - d^2) sinh(t)", "1", ["inf - pi i", "inf + pi i"]),
    "three saddles (Pearcey)": ("-i ((t-1)^4 - d^2 (t-1)^2)", "1", ["-inf", "inf"]),
    "a saddle and an end (incomplete gamma)": ("t - log(t)", "1/t", ["1 - d", "inf"]),
    "a saddle and a pole": ("t^2 + t^4/4", "1/(t + i d)", ["-inf", "i/2", "inf"]),
    "a saddle and a branch point": ("(t - d)^2 + t^3", "t^(-1/3)", ["0", "inf"]),
}
FAR, DISTANCES = "1/2", ("1e-1", "1e-2", "1e-3", "1e-5", "1e-10", "1e-20", "0")


def contour(case: Case, z: Any, panels: int) -> list[tuple[Any, Any]]:
    """From each saddle along its two sides, only as far as the integrand matters, in so many equal panels."""
    with mp.workdps(DIGITS + 5):
        exact = {t: t if isinstance(t, int) else mp.findroot(lambda t: mp.diff(case.f, t), t) for t in case.saddles}
    pieces: list[tuple[Any, Any]] = []
    for a, b in pairwise(case.corners):
        saddle, other = (exact[a], mp.mpc(b)) if a in exact else (exact[b], mp.mpc(a))
        while mp.re(z * case.f(saddle + 0.9 * (other - saddle))) > (DIGITS + 1) * mp.ln10:
            other = saddle + 0.9 * (other - saddle)
        start, stop = (saddle, other) if a in exact else (other, saddle)
        pieces += pairwise(start + (stop - start) * n / panels for n in range(panels + 1))
    return pieces


def quadrature_seconds(case: Case, z: Any, expected: Any) -> float:
    """The quickest of the subdivisions that reach our value. Neither the contour nor the rule's nodes are timed."""
    times: list[float] = []
    panels = 1
    while len(times) < 3 and panels <= MOST_PANELS:
        pieces = contour(case, z, panels)
        for _ in range(2):
            start = time.process_time()
            value = mp.fsum(
                mp.quad(lambda t: mp.exp(-z * case.f(t)), piece, method="gauss-legendre") for piece in pieces
            )
            seconds = time.process_time() - start
        if abs(value / expected - 1) < 10.0 ** (2 - DIGITS):
            times.append(seconds)
        panels *= 2
    if not times:
        raise SystemExit(f"mpmath does not reach our value of the {case.name} integral at z = {z}")
    return min(times)


def seconds_near(integral: tuple[str, str, list[str]], distance: str, zs: Sequence[Any]) -> float:
    """From the text, so that making the problem is included."""
    times = []
    for _ in range(3):
        start = time.process_time()
        contour_integral(*integral, d=distance).value(zs)
        times.append(time.process_time() - start)
    return min(times)


def near_coincidences() -> None:
    """The time of one value, and of a sweep, over that where the points are far apart."""
    print(f"| Points | Far apart, ms | d = {' | '.join(DISTANCES)} |\n|---|---|" + "---|" * len(DISTANCES))
    for name, integral in COINCIDENCES.items():
        for label, zs in (("one value", [20]), ("a sweep", mp.linspace(10, 100, VALUES // 4))):
            far = seconds_near(integral, FAR, zs)
            ratios = " | ".join(f"{seconds_near(integral, distance, zs) / far:.1f}" for distance in DISTANCES)
            print(f"| {name}, {label} | {1000 * far / len(zs):.1f} | {ratios} |")


def main() -> None:
    mp.dps = DIGITS
    near_coincidences()
    print()
    print("| Integral | z | Ours, ms a value | `mpmath.quad`, ms | Ratio |\n|---|---|---|---|---|")
    for case in CASES:
        for low, high in SWEEPS:
            zs, times = mp.linspace(low, high, VALUES), []
            for _ in range(3):
                start = time.process_time()
                values = contour_integral(case.text, "1", ["-inf", "inf"]).value(zs)
                times.append((time.process_time() - start) / VALUES)
            ours = min(times)
            theirs = sum(quadrature_seconds(case, zs[n], values[n]) for n in SAMPLED) / len(SAMPLED)
            print(f"| {case.name} | {low} to {high} | {1000 * ours:.1f} | {1000 * theirs:.0f} | {theirs / ours:.0f} |")


if __name__ == "__main__":
    main()
