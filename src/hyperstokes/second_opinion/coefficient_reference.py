"""A series' nearest singularities and its Borel sum in mpmath, with no recurrence and no conformal map.

These methods get fewer digits from the same terms, so each value comes with an error of its own, from a second fit
that uses fewer terms. It is offered as a second opinion only where that error is small.
"""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from mpmath import mp

from hyperstokes.second_opinion.polynomials import at
from hyperstokes.second_opinion.problem_reference import Mp

DIGITS = 120
MOST_UNKNOWNS = 30
MOST_PADE_TERMS = 61
NEWTON_STEPS = 3
LONGEST_STEP = 1  # in a power, or relative in an exponent; a few longer ones overflow mpmath's exponents
EQUALLY_NEAR = 1.02
GAPS = 30  # from the fit to fewer terms, in the error of a fit; the two differ by only a few terms
ROUGHEST = 1e-3  # of a fit that is offered


class RefittedLaw(NamedTuple):
    exponent: Mp
    power: Mp
    multiplier: Mp

    def late_term(self, r: int) -> Mp:
        """The first term of (2.5)."""
        log_inverse = 1j * mp.pi - mp.log(self.exponent)
        return self.multiplier / (2j * mp.pi) * mp.gamma(r + self.power) * mp.exp((r + self.power) * log_inverse)


class Recorded(NamedTuple):
    """What a table's metadata holds, in a form that can be a cache's key."""

    first: int
    terms: tuple[tuple[str, ...], ...]  # real part, imaginary part and rounding
    nearest: tuple[RefittedLaw, ...]

    def values(self, is_perturbed: bool = False) -> dict[int, Mp]:
        """By index. The signs of the perturbation follow the Thue-Morse sequence, which has no period."""
        return {
            r: mp.mpc(real, imag) + (mp.mpf(error) * (-1) ** r.bit_count() if is_perturbed else 0)
            for r, (real, imag, error) in enumerate(self.terms, self.first)
        }


class RoughOpinion(NamedTuple):
    """For `reference` to return. `verify` allows its error beside the table's."""

    value: Mp
    own_error: float

    def __call__(self) -> Mp:
        return self.value


def if_settled(value: Mp, rougher: Mp, scale: float, more: float = 0.0) -> RoughOpinion | None:
    """The value, if its error, with `more`, is small beside `scale`."""
    error = GAPS * float(abs(value - rougher)) + more
    return RoughOpinion(value, error) if value and error < ROUGHEST * scale else None


def recorded(metadata: Mapping[str, Any]) -> Recorded:
    laws = [RefittedLaw(*(complex(*part) for part in each)) for each in metadata["singularities"] if None not in each]
    nearest = tuple(law for law in laws if abs(law.exponent) < EQUALLY_NEAR * abs(laws[0].exponent))
    first = metadata["parameters"].get("coefficients", {}).get("first", 0)
    return Recorded(first, tuple(map(tuple, metadata["terms"])), nearest)


def if_sharper(value: Mp, rougher: Mp, allowed: float) -> Callable[[], Mp] | None:
    """The value, for `reference` to return, if the one from fewer terms is well within the table's error of it."""
    return (lambda: value) if 5 * abs(value - rougher) < allowed + 1e-18 * abs(value) else None


@lru_cache(maxsize=4)
def fitted_laws(series: Recorded) -> tuple[list[RefittedLaw], list[RefittedLaw]]:
    """The nearest laws by Newton's method, from the table's doubles: from all the terms, and from fewer, perturbed."""
    with mp.workdps(DIGITS):
        end = series.first + len(series.terms)
        digits = min(
            [DIGITS, *(-mp.log10(mp.mpf(e) / abs(mp.mpc(x, y))) for x, y, e in series.terms[-2:] if mp.mpf(e))]
        )
        depth = int(max(1, min(min(MOST_UNKNOWNS, len(series.terms) // 3) // len(series.nearest) - 2, digits / 2.5)))
        return _newton(series.values(), end, series.nearest, depth), _newton(
            series.values(is_perturbed=True), end - 4, series.nearest, depth
        )


def _newton(terms: dict[int, Mp], end: int, start: tuple[RefittedLaw, ...], depth: int) -> list[RefittedLaw]:
    """T_r = sum over the laws of their late term times a polynomial in 1/r, at the last r."""
    laws = [RefittedLaw(*map(mp.mpc, law)) for law in start]
    series = [[mp.mpf(1)] for _ in laws]
    width = depth + 2
    indices = range(end - width * len(laws), end)
    for _ in range(NEWTON_STEPS):
        rows, right = [], []
        for r in indices:
            leading, row = [law.late_term(r) for law in laws], []
            size, x = max(map(abs, leading)), mp.mpf(end) / r
            for law, term, known in zip(laws, leading, series, strict=True):
                whole = term / size * sum(c * x**s for s, c in enumerate(known))
                by_power = mp.digamma(r + law.power) + 1j * mp.pi - mp.log(law.exponent)
                row += [-whole * (r + law.power), whole * by_power, *(term / size * x**s for s in range(depth))]
            rows.append(row)
            right.append(terms[r] / size)
        solution = list(mp.lu_solve(mp.matrix(rows), mp.matrix(right)))
        for j, law in enumerate(laws):
            by_exponent, by_power, *polynomial = solution[j * width : (j + 1) * width]
            if max(abs(by_exponent), abs(by_power)) > LONGEST_STEP:
                raise ArithmeticError("Newton's method has left the laws that it started from")
            exponent = law.exponent * (1 + by_exponent)
            exponent = exponent if start[j].exponent.imag else mp.mpc(exponent.real)  # it must not cross the cut
            laws[j] = RefittedLaw(exponent, law.power + by_power, law.multiplier * polynomial[0])
            series[j] = [c / polynomial[0] for c in polynomial]
    return laws


@lru_cache(maxsize=4)
def borel_pade(series: Recorded, z: Mp) -> tuple[Mp, Mp]:
    """The sum along z's own ray: from the first terms, and from fewer, perturbed."""
    count = min(MOST_PADE_TERMS, series.first + len(series.terms))
    return _borel_pade(series.values(), count, z), _borel_pade(series.values(is_perturbed=True), count - 6, z)


def _borel_pade(terms: dict[int, Mp], count: int, z: Mp) -> Mp:
    with mp.workdps(DIGITS):
        borel = [terms.get(r, 0) / mp.factorial(r) / z**r for r in range(count)]
        for degree in range((count - 1) // 2, -1, -1):
            try:
                top, bottom = mp.pade(borel, count - 1 - degree, degree)
                break
            except ZeroDivisionError:  # the transform is rational, of a lower degree
                continue
    with mp.workdps(40):

        def integrand(s: Mp) -> Mp:
            return mp.exp(-s) * at(top, s) / at(bottom, s)

        head = sum(value / z**r for r, value in terms.items() if r < 0)
        return head + mp.quad(integrand, [0, 4, 8, 12, 17, 24, 36, 60, 100], method="gauss-legendre", maxdegree=4)
