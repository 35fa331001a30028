"""A linear equation's sum is the solution with the right behaviour far out on the two edges of a half-plane."""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import dropwhile, pairwise
from typing import Any, NamedTuple

from mpmath import mp

from hyperstokes.second_opinion.polynomials import Polynomial, at, common_factor, derivative_of, divided, roots_of
from hyperstokes.second_opinion.problem_reference import JumpReference, Mp

ON_THE_RAY = 1e-15  # in argument


class Term(NamedTuple):
    """coefficient x^power times the derivative of this order."""

    order: int
    power: int
    coefficient: Mp


def _rank(terms: Sequence[Term]) -> Fraction:
    """The p of exp(lambda x^p), from Newton's polygon: at infinity, or at 0 if infinity is not irregular."""
    order = max(term.order for term in terms)

    def steepest(extreme: Callable[[Iterable[Any]], Any]) -> Any:
        top = extreme(term.power for term in terms if term.order == order)
        return 1 + extreme(Fraction(term.power - top, order - term.order) for term in terms if term.order < order)

    return Fraction(steepest(max) if steepest(max) > 0 else steepest(min))


class EquationReference(JumpReference):
    """From the polynomial coefficients of w, w', ... in the typed variable x, where the equation is also solved.

    Only the formal solutions are written in z = x^rank. `near` and `near_powers` put them in order.
    """

    def __init__(
        self, coefficients: Sequence[Polynomial], near: Sequence[complex], near_powers: Sequence[complex]
    ) -> None:
        self.rows, self.order, self.near = coefficients, len(coefficients) - 1, near
        self.near_powers = near_powers
        self.terms = [Term(k, m, c) for k, row in enumerate(coefficients) for m, c in enumerate(row) if c]
        self.rank = _rank(self.terms)
        heights = [(term.power - term.order) / self.rank + term.order for term in self.terms]
        self.lags = [int(max(heights) - height) for height in heights]  # in powers of z, behind the largest terms
        leading = list(dropwhile(lambda c: not c, coefficients[-1]))
        self.singular = roots_of(leading) if len(leading) > 1 else []

    @property
    def p(self) -> Mp:
        return mp.mpf(self.rank.numerator) / self.rank.denominator

    @property
    def exponents(self) -> list[Mp]:  # type: ignore[override]
        characteristic = [mp.zero] * (self.order + 1)
        for term, lag in zip(self.terms, self.lags, strict=True):
            if not lag:
                characteristic[term.order] = term.coefficient * self.p**term.order
        repeated = common_factor(characteristic, derivative_of(characteristic))
        roots = roots_of(divided(characteristic, repeated)[0])
        return [min(roots, key=lambda root: abs(root - guess)) for guess in self.near]

    def _farthest_singular(self) -> Mp:
        return max((abs(x) ** self.p for x in self.singular), default=0)

    def _radius(self, spread: Mp) -> Mp:
        # Closer in, the solutions can be so alike that their jump is lost.
        first = max(abs(self.coefficients(k, 2)[1]) for k in range(self.order))
        return max(4 / spread, 2 * mp.sqrt(first / spread), 1.5 * self._farthest_singular())

    def _derivatives(self, exponent: Mp, nu: Mp, series: list[Mp]) -> list[list[Mp]]:
        """Of exp(exponent z) z^nu times a series in 1/z. The k-th is x^-k exp(exponent z) z^(nu + k) times its own."""
        found, p = [series], self.p
        for k in range(self.order):
            pairs = zip([*found[-1], 0], [0, *found[-1]], strict=True)
            found.append([p * exponent * a + (p * (nu + k - r + 1) - k) * b for r, (a, b) in enumerate(pairs)])
        return found

    def _image(self, exponent: Mp, nu: Mp) -> list[Mp]:
        """What the equation makes of exp(exponent z) z^nu, by falling powers of z."""
        image, derivatives = [mp.zero] * (max(self.lags) + self.order + 2), self._derivatives(exponent, nu, [mp.one])
        for term, lag in zip(self.terms, self.lags, strict=True):
            for n, value in enumerate(derivatives[term.order]):
                image[lag + n] += term.coefficient * value
        return image

    def _sharing(self, k: int) -> list[int]:
        """The series with the exponent of k. If there are m, the first m terms of an image vanish."""
        return [j for j, guess in enumerate(self.near) if guess == self.near[k]]

    def _powers(self, k: int) -> list[Mp]:
        """Of all those series: the roots of the next term, which is a polynomial of degree m in nu."""
        exponent, m = self.exponents[k], len(self._sharing(k))
        values = [self._image(exponent, nu)[m] for nu in range(m + 1)]
        vandermonde = mp.matrix([[nu**n for n in range(m + 1)] for nu in range(m + 1)])
        return roots_of(list(mp.lu_solve(vandermonde, values)))

    def power(self, k: int) -> Mp:
        return min(self._powers(k), key=lambda root: abs(root - self.near_powers[k]))

    def coefficients(self, k: int, count: int) -> list[Mp]:
        exponent, power, powers = self.exponents[k], self.power(k), self._powers(k)
        m, found = len(powers), [mp.one]
        left = [mp.zero] * (count + max(self.lags) + self.order + 2)
        for r in range(count):
            image = self._image(exponent, power - r)
            if r:
                is_free = any(abs(power - r - other) < mp.sqrt(mp.eps) for other in powers)
                found.append(mp.zero if is_free else -left[r + m] / image[m])
            for n, value in enumerate(image):
                left[r + n] += found[-1] * value
        return found

    def borel_sum(self, k: int, log_z: Mp) -> Mp:
        """At a zero of the forcing term, which steps cannot reach, it is the mean of the values on either side."""
        x, step, summed = mp.exp(log_z / self.p), mp.sqrt(mp.eps), super().borel_sum
        if all(abs(x / point - 1) > step / 100 for point in self.singular):
            return summed(k, log_z)
        with mp.extradps(mp.dps):
            return (summed(k, log_z - step) + summed(k, log_z + step)) / 2

    def vectors(self, log_z: Mp, angle: Mp) -> list[list[Mp]]:
        gaps = [abs(a - b) for a in self.near for b in self.near if a != b] or [1]
        far = max((2.4 * mp.dps + 12) / min(gaps), abs(mp.exp(log_z)), 30 * self._farthest_singular())
        count = int(2.4 * mp.dps + 12)
        with mp.extradps(int(far * max(gaps) * 0.9) + 10):
            exponents, size = self.exponents, self.order
            series = [(exponents[k], self.power(k), self.coefficients(k, count)) for k in range(size)]
            aside = log_z - 1j * self._detour(log_z)
            corner = mp.mpc(mp.log(far), mp.im(aside))
            at_corner = self._transported(mp.eye(size), [log_z, aside, corner])
            shares = {}
            for side in (1, -1):
                end = mp.mpc(mp.log(far), angle + side * mp.pi / 2)
                formal = mp.matrix([self._formal(*entry, end) for entry in series]).T
                chords = math.ceil(3 / min(float(abs(self.rank)), 1))
                arc = [corner + (end - corner) * n / chords for n in range(chords + 1)]
                shares[side] = formal**-1 * self._transported(at_corner, arc)
            vectors = []
            for k in range(size):
                # Another solution is absent on the edge where it would outgrow this one.
                sides = (1 if mp.re((other - exponents[k]) * mp.expj(angle) * 1j) > 0 else -1 for other in exponents)
                conditions = mp.matrix([list(shares[side][j, :]) for j, side in enumerate(sides)])
                scales = [max(abs(entry) for entry in conditions[j, :]) for j in range(size)]
                vectors.append(
                    list(mp.lu_solve(mp.diag([1 / s for s in scales]) * conditions, mp.eye(size)[:, k] / scales[k]))
                )
            return vectors

    def _detour(self, log_z: Mp) -> Mp:
        """A singular point on the way out is passed at a smaller arg z: by this much."""
        behind = [mp.arg(mp.exp(log_z / self.p) / x) * self.p for x in self.singular]
        if all(abs(angle) > ON_THE_RAY for angle in behind):
            return mp.zero
        return min([0.1, *(angle / 2 for angle in behind if angle > ON_THE_RAY)])

    def _formal(self, exponent: Mp, power: Mp, terms: list[Mp], log_z: Mp) -> list[Mp]:
        z, derivatives = mp.exp(log_z), self._derivatives(exponent, power, terms)[:-1]
        return [
            at(series, 1 / z) * mp.exp(exponent * z + (power + k - k / self.p) * log_z)
            for k, series in enumerate(derivatives)
        ]

    def _transported(self, matrix: Mp, logs: list[Mp]) -> Mp:
        """Along straight lines in x, between these values of log z."""
        longest_in_z = mp.dps / 6 / max(max(map(abs, self.near)), 1e-9)
        for here, end in pairwise(mp.exp(log_z / self.p) for log_z in logs):
            while abs(end - here) > mp.eps * 100 * abs(end):
                longest = longest_in_z / abs(self.p) / abs(here) ** (self.p - 1)
                clear = min(abs(here - x) for x in [0, *self.singular]) / (3 * max(1, abs(self.p)))
                step = (end - here) * min(1, min(longest, clear) / abs(end - here))
                matrix, here = self._step(matrix, here, step), here + step
        return matrix

    def _step(self, matrix: Mp, here: Mp, step: Mp) -> Mp:
        n, local = self.order, []
        for k, row in enumerate(self.rows):
            for m in range(len(row)):
                local.append((k, m, at(row, here) * step ** (m - k) / mp.factorial(m)))
                row = derivative_of(row)
        leading = at(self.rows[n], here) / step**n
        local = [(k, m, c / leading) for k, m, c in local if c and (k, m) != (n, 0)]
        columns = [[matrix[k, j] * step**k / mp.factorial(k) for k in range(n)] for j in range(n)]
        sizes, index = [max(map(abs, column)) for column in columns], 0
        while index < 8 or any(
            max(map(abs, column[-n - 2 :])) > mp.eps * size for column, size in zip(columns, sizes, strict=True)
        ):
            weights: dict[int, Mp] = {}
            for k, m, c in local:
                if index >= m:
                    weights[index - m + k] = weights.get(index - m + k, 0) + c * math.perm(index - m + k, k)
            for column in columns:
                column.append(
                    -mp.fdot((weight, column[place]) for place, weight in weights.items()) / math.perm(index + n, n)
                )
            index += 1
        return mp.matrix(
            [
                [mp.fdot((c, math.perm(r, k)) for r, c in enumerate(column)) / step**k for column in columns]
                for k in range(n)
            ]
        )
