"""`from_coefficients`: beside Borel-Pade in mpmath, its cost from 100 to 1000 terms, and the honesty of its errors.

python benchmarks/coefficients.py [pade] [cost] [family [SEED [COUNT]]] [hard]
"""

import sys
import time
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from statistics import median
from typing import Any

from coefficient_family import (
    HARD_KINDS,
    KINDS,
    Series,
    Verdict,
    added,
    block,
    function_of,
    stirling,
    to_mp,
    verdicts,
    written,
)
from flint import fmpq
from mpmath import mp

from hyperstokes import from_coefficients, quartic_oscillator

from measuring import least_seconds

Mp = Any
GOAL_DIGITS = 40  # that both methods aim at
FAMILY_SEED, FAMILY_SIZE = 7, 320
HARD_SEED, HARD_SIZE = 22, 150
ONE, ZERO, HALF = fmpq(1), fmpq(0), fmpq(1, 2)


def airy(count: int) -> Series:
    return block(count, (fmpq(-2), ZERO), fmpq(1, 6), fmpq(5, 6), ONE)


def pair(count: int) -> Series:
    return added("pair", *(block(count, (ONE, sign * ONE), HALF, fmpq(1, 3), HALF) for sign in (1, -1)))


def free_energy(count: int) -> Series:
    return function_of("log", block(count, (fmpq(-3, 2), ZERO), fmpq(1, 4), fmpq(3, 4), ONE))


CASES: dict[str, Callable[[int], Series]] = {
    "Euler": lambda count: block(count, (-ONE, ZERO), ONE, ONE, ONE),
    "Airy": airy,
    "Stirling": lambda count: stirling(count, ONE),
    "log of the phi^4 integral": free_energy,
    "conjugate pair": pair,
}


def borel_pade(terms: list[Mp], z: Mp) -> Mp:
    """As one would write it: the diagonal approximant, with a digit for each term to spare, and one quadrature."""
    with mp.workdps(GOAL_DIGITS + len(terms)):
        borel = [term / mp.factorial(r) for r, term in enumerate(terms)]
        for degree in range((len(terms) - 1) // 2, 0, -1):
            try:
                top, bottom = (part[::-1] for part in mp.pade(borel, degree, degree))
                break
            except (ZeroDivisionError, TypeError):  # how mpmath reports a singular system
                continue

    def integrand(s: Mp) -> Mp:
        t = s / z
        return mp.exp(-s) * horner(top, t) / horner(bottom, t)

    with mp.workdps(GOAL_DIGITS):
        return mp.quad(integrand, [0, mp.inf])


def horner(coefficients: list[Mp], x: Mp) -> Mp:
    value = 0
    for coefficient in coefficients:
        value = value * x + coefficient
    return value


def beside_pade() -> None:
    print(
        "| Series | Terms | Given | Digits, ours (stated) | Borel-Pade | Our time over its time |\n" + "|---" * 6 + "|"
    )
    for name, make in CASES.items():
        for count, form in ((21, "exact"), (51, "exact"), (101, "exact"), (31, "float")):
            print(f"| {name} | {count} | {form} | {compared(make, count, form)} |", flush=True)


def compared(make: Callable[[int], Series], count: int, form: str, z: int = 2) -> str:
    with mp.workdps(200):
        series = make(count)
        given, true = written(series, form), series.borel_sum(mp.mpf(z))
        terms = [to_mp(x) for x, _ in series.terms] if form == "exact" else [mp.mpf(x.real) for x in given]
    ours, found = least_seconds(lambda: from_coefficients(given).borel_sum(z), 0.3)
    theirs, value = least_seconds(lambda: borel_pade(terms, z), 0.3)

    def digits(error: Mp) -> str:
        return f"{-mp.log10(max(error / abs(true), 10.0**-GOAL_DIGITS)):.1f}"

    with mp.workdps(200):
        errors = abs(found.value - true), found.error, abs(value - true)
        return "{} ({}) | {}".format(*(digits(float(error)) for error in errors)) + f" | {ours / theirs:.2f}"


def cost() -> None:
    def fractions(series: Series) -> list[Fraction]:
        return [Fraction(int(x.p), int(x.q)) for x, _ in series.terms]

    counts = (100, 200, 400, 1000)
    print("| Seconds for the singularities + a sum | " + " | ".join(map(str, counts)) + " |\n" + "|---" * 5 + "|")
    lists = {name: fractions(CASES[name](counts[-1])) for name in ("Airy", "Stirling", "log of the phi^4 integral")}
    for name, terms in (lists | {"quartic oscillator": quartic_oscillator(counts[1])}).items():
        print(
            f"| {name} | " + " | ".join(seconds(terms[:n]) if n <= len(terms) else "" for n in counts) + " |",
            flush=True,
        )


def seconds(terms: list[Fraction]) -> str:
    start = time.process_time()
    found = from_coefficients(terms)
    assert found.singularities
    between = time.process_time()
    found.borel_sum(2)
    return f"{between - start:.2f} + {time.process_time() - between:.2f}"


def family(seed: int, count: int, most_terms: int = 200, kinds: Sequence[str] = KINDS) -> None:
    by_series = [list(verdicts(seed, number, most_terms, kinds)) for number in range(count)]
    everything = [verdict for each in by_series for verdict in each]
    print("| Quantity | Estimates | Median digits | Over 1 | Over 3 | Over 100 | Worst |\n" + "|---" * 7 + "|")
    for quantity in ("exponent", "power", "multiplier", "sum"):
        own = [verdict for verdict in everything if verdict.quantity == quantity]
        cells = [len(own), f"{median(v.digits for v in own):.0f}", *(over(own, limit) for limit in (1, 3, 100))]
        print(f"| {quantity} | {' | '.join(map(str, cells))} | {max(v.ratio for v in own):.1f} |")
    print(f"\nOf {count} series, {sum(over(each, 3) > 0 for each in by_series)} have one over 3.")
    others = Counter(verdict.quantity for verdict in everything)
    print(", ".join(f"{name}: {others[name]}" for name in ("not there", "none found", "refused", "undetermined")))
    for verdict in everything:
        if verdict.ratio > 3 or verdict.quantity in ("none found", "refused"):
            print(f"  {verdict.label}: {verdict.quantity}, {verdict.ratio:.1f}")


def over(some: list[Verdict], limit: float) -> int:
    return sum(verdict.ratio > limit for verdict in some)


if __name__ == "__main__":
    parts = [word for word in sys.argv[1:] if not word.isdigit()] or ["pade", "cost", "family", "hard"]
    numbers = [int(word) for word in sys.argv[1:] if word.isdigit()]
    seed, size = [*numbers, *(FAMILY_SEED, FAMILY_SIZE)[len(numbers) :]]
    tables: dict[str, Callable[[], None]] = {"pade": beside_pade, "cost": cost, "family": lambda: family(seed, size)}
    tables["hard"] = lambda: family(HARD_SEED, HARD_SIZE, 40, HARD_KINDS)
    for part in parts:
        tables[part]()
        print()
