"""The integral of exp(-z f(t)) g(t) through each simple saddle: its exponents, powers and series."""

from collections.abc import Iterator, Mapping
from itertools import count, islice

from flint import acb, acb_poly, arb

from hyperstokes.errors import RefusalError
from hyperstokes.notation.reading import Reading
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.polynomials import HIGHEST_DEGREE, gcd, quotient, roots_of
from hyperstokes.resurgence.algebra import evaluated
from hyperstokes.resurgence.family import Family, cancelled_sum, in_order
from hyperstokes.resurgence.presentation import Label

HIGHEST_F_DEGREE = 10


def polynomials(reading: Reading, parameters: Mapping[str, acb]) -> list[acb_poly]:
    found = []
    for name, tree in zip("fg", reading.trees, strict=True):
        value = evaluated(tree, parameters)
        if value.under.degree() > 0:
            raise RefusalError(f"{name} has {reading.variable} in a denominator; only polynomials are supported")
        found.append(value.free * (1 / value.under[0]))
    if not 2 <= found[0].degree() <= HIGHEST_F_DEGREE:
        raise RefusalError(
            f"f has degree {max(found[0].degree(), 0)}; a saddle needs 2, and the limit is {HIGHEST_F_DEGREE}"
        )
    if not 0 <= found[1].degree() <= HIGHEST_DEGREE:
        raise RefusalError(f"g must not be zero, and its degree must be at most {HIGHEST_DEGREE}")
    return found


class Integral(Family):
    """Through saddle k it is amplitudes[k] exp(lambda z) z^mu T(z), in the direction of widths[k] / sqrt(z)."""

    def __init__(self, reading: Reading, parameters: Mapping[str, acb]) -> None:
        super().__init__()
        self.f, self.g = polynomials(reading, parameters)
        self.slope, self.variable = self.f.derivative(), reading.variable
        if (repeated := gcd(self.slope, self.slope.derivative())).degree() > 0:
            place = complex(roots_of(quotient(repeated, gcd(repeated, repeated.derivative())), self.precision // 2)[0])
            raise RefusalError(
                f"f has a degenerate saddle at {self.variable} = {place if place.imag else place.real:.6g}, where f'' "
                "vanishes too: a caustic. Only simple saddles are supported; move a parameter off this value"
            )
        saddles = roots_of(self.slope, self.precision)
        self.saddles = [saddles[k] for k in in_order([chopped(-self.f(t)) for t in saddles], saddles)]
        self.exponents = [chopped(-self.f(t)) for t in self.saddles]
        self.curvatures = [chopped(self.slope.derivative()(t)) for t in self.saddles]
        self.widths = [chopped(2 / curvature).sqrt() for curvature in self.curvatures]
        # Parts integrate g = q f' + rest to rest + q'/z, so only values at the saddles are needed.
        self._weights, g = [], self.g
        while g.degree() >= 0:
            self._weights.append([chopped(g(t)) for t in self.saddles])
            g = quotient(g, self.slope).derivative()
        self._leading = [self._first_term(k) for k in range(len(saddles))]
        self.powers = [acb(-0.5 - skipped) for skipped, _ in self._leading]
        self.amplitudes = [
            first * width * arb.pi().sqrt() for (_, first), width in zip(self._leading, self.widths, strict=True)
        ]
        if any(skipped for skipped, _ in self._leading):
            self.presentation.notes.append("g vanishes at a saddle, so the power there is below -1/2.")
        self.depth = len(self._weights) + len(self.saddles)
        self._finish()
        self.adjacency.has_exact_multipliers = True
        self.presentation.labels = [Label("saddle", k, saddle) for k, saddle in enumerate(self.saddles)]

    def _first_term(self, k: int) -> tuple[int, acb]:
        for r, term in enumerate(islice(self._terms(k), len(self._weights) + 2 * len(self.saddles))):
            if not term.contains(0):
                return r, term
        raise RefusalError(
            f"with this g the integral through the saddle {complex(self.saddles[k]):.6g} is zero for all z, so it has "
            "no series to scale to T_0 = 1; change g"
        )

    def _coefficients(self, k: int) -> Iterator[acb]:
        skipped, first = self._leading[k]
        yield acb(1)
        yield from (term / first for term in islice(self._terms(k), skipped + 1, None))

    def _terms(self, k: int) -> Iterator[acb]:
        """The integrals J of Lagrange's basis at the saddles solve -J' = (f_i - f_k) J + B J / z: a recurrence."""
        t, heights, places = self.saddles, self.exponents, range(len(self.saddles))
        gaps = [chopped(heights[k] - height) for height in heights]
        couplings = [
            {j: chopped(heights[j] - heights[i]) / ((t[j] - t[i]) ** 2 * self.curvatures[i]) for j in places if j != i}
            for i in places
        ]
        history = [[acb(1 if i == k else 0) for i in places]]
        for r in count(1):
            pairs = zip(self._weights, reversed(history), strict=False)
            yield cancelled_sum([a * b for weights, values in pairs for a, b in zip(weights, values, strict=True)])
            last, new = history[-1], [acb(0)] * len(t)
            for i in (i for i in places if not gaps[i].is_zero()):
                new[i] = cancelled_sum([(r - 1) * last[i], *(-b * last[j] for j, b in couplings[i].items())]) / gaps[i]
            for i in (i for i in places if gaps[i].is_zero()):
                new[i] = cancelled_sum([b * new[j] for j, b in couplings[i].items()]) / r
            history = [*history[-len(self._weights) :], new]
