"""An integral's series, sums and multipliers in the t-plane, from the typed f and g.

About each point, Cauchy's integral gives the first term of the series. A sum is a quadrature along the roots of
f(t) = f(t_k) + s, as s goes out along a ray; and a multiplier counts those roots that arrive at another point.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial
from itertools import count, product
from typing import NamedTuple

from mpmath import mp

from hyperstokes.notation.trees import VARIABLE, Tree, nodes
from hyperstokes.second_opinion.formulas import value_of
from hyperstokes.second_opinion.integral_quadrature import Branches, Quadrature, TypedIntegrand
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

CIRCLE_BITS = 20  # a circle about a point is so much smaller than the distance to the next
MOST_ORDER = 90  # of a zero or a pole of g
MOST_SHEETS = 1000  # about so many are searched for a guess's exponent
MOST_STEPS = 3000  # along a path, and pieces of its quadrature
CHANGE = 0.3  # of f' and of g over one step, as a share of their values
ROUNDED = 1e-13  # what a guess, or a table's arg z, may be off by
WIDEST_TURN = 1.0  # radians from its own arg z, at which the integrand still falls quickly along a path
BESIDE = 1e-3  # radians by which a ray is turned, at most, so that it meets no saddle


class Guess(NamedTuple):
    """In doubles, to put the series in order."""

    kind: str
    point: complex
    exponent: complex


class Local(NamedTuple):
    """f rises by s at t + width s^(1/order). The series starts with amplitude z^power."""

    t: Mp
    order: int
    width: Mp
    amplitude: Mp
    power: Mp


class Root(NamedTuple):
    t: Mp
    branches: Branches
    slope: Mp


class IntegralReference(ProblemReference):
    has_sums = True  # not if a path may diverge at a logarithm, and stand for its analytic continuation

    def __init__(
        self, f: Tree, g: Tree, path: Sequence[Tree], parameters: Mapping[str, Mp], guesses: Sequence[Guess]
    ) -> None:
        self.integrand, self.guesses = TypedIntegrand(f, g, parameters), guesses
        self.tolerance = +mp.eps
        self.local, self.point = cache(self._local), cache(self._point)
        with mp.extradps(mp.dps):
            self.corners = [value_of(tree, parameters) for tree in path if VARIABLE not in nodes(tree)]
            self.exponents = [self._exponent(guess) for guess in guesses]
        self.largest = max(map(abs, self.exponents))

    def _scale(self, t: complex) -> float:
        """A length within which no other listed point lies."""
        return min([max(1, abs(t)), *(abs(guess.point - t) for guess in self.guesses if guess.point != t)])

    def _point(self, kind: str, near: complex) -> Mp:
        if kind == "endpoint":
            return min(self.corners, key=lambda corner: abs(corner - near))
        radius, branches = mp.ldexp(self._scale(near), -CIRCLE_BITS), self.integrand.branches(mp.mpc(near))
        if kind == "saddle":
            return mp.findroot(lambda t: self._slope(t, branches, radius), (near, near + radius), verify=False)
        # Beside a pole p of order n, log(g(c + y) y^n) has the term n (p - c) / y.
        order = self._pole_order(near, radius)
        middle = self.integrand.weight(near + radius) * radius**order
        moment = _mean(lambda y: y * mp.log(self.integrand.weight(near + y) * y**order / middle), radius)
        return near + moment / order

    def _pole_order(self, t: Mp, radius: Mp) -> int:
        return int(mp.nint(mp.log(abs(self.integrand.weight(t + radius) / self.integrand.weight(t + 2 * radius)), 2)))

    def _exponent(self, guess: Guess) -> Mp:
        """-f, on the sheet where it is nearest to the guess."""
        t, integrand = self.point(guess.kind, guess.point), self.integrand
        branches = integrand.branches(t)
        height = integrand.height(t, branches)
        jumps = [
            integrand.height(t, [*branches[:n], branches[n] + period, *branches[n + 1 :]]) - height
            for n, period in enumerate(integrand.periods())
        ]
        miss, rough = complex(height) + guess.exponent, list(map(complex, jumps))

        def distance(turns: Sequence[int]) -> float:
            return abs(miss + sum(n * jump for n, jump in zip(turns, rough, strict=True)))

        for most in count(1):
            turns = min(product(range(-most, most + 1), repeat=len(jumps)), key=distance)
            if distance(turns) <= ROUNDED * (abs(height) + abs(miss)) or most ** max(2, len(jumps)) > MOST_SHEETS:
                break
        return -height - mp.fdot(turns, jumps)

    def _slope(self, t: Mp, near: Branches, scale: Mp) -> Mp:
        return mp.diff(lambda u: self.integrand.continued(u, near), t, h=scale * mp.eps)

    def _rise(self, t: Mp) -> Callable[[Mp], Mp]:
        """f(t + y) - f(t), for a small y."""
        branches = self.integrand.branches(t)
        height = self.integrand.height(t, branches)
        return lambda y: self.integrand.continued(t + y, branches) - height

    def _local(self, k: int) -> Local:
        """With f - f_k = v^order, g dt is the sum of c_n v^n dv, and c_n is the residue of g / v^(n + 1)."""
        kind, near, _ = self.guesses[k]
        order = 2 if kind == "saddle" else 1
        with mp.extraprec(mp.prec + 4 * CIRCLE_BITS):  # f and g cancel on so small a circle
            t, radius = self.point(kind, near), mp.ldexp(self._scale(near), -CIRCLE_BITS)
            rise, least = self._rise(t), -self._pole_order(t, radius) if kind == "pole" else 0
            lead = _mean(lambda y: rise(y) / y**order, radius)
            width = mp.root(self._chopped(1 / lead, 1 / abs(lead)), order)

            def integrand(n: int, y: Mp) -> Mp:
                v = y / width * mp.root(rise(y) / (lead * y**order), order)
                return y * self.integrand.weight(t + y) / v ** (n + 1)

            for n in range(least, MOST_ORDER, order):
                c = _mean(partial(integrand, n), radius)
                if abs(c) > self.tolerance * abs(integrand(n, radius)):
                    factor = 2j * mp.pi * (-1) ** (n + 1) / mp.factorial(-n - 1) if n < 0 else mp.gamma((n + 1) / order)
                    return Local(t, order, width, c * factor, mp.mpf(-n - 1) / order)
        raise ArithmeticError("the series has no first term")

    def power(self, k: int) -> Mp:
        return self.local(k).power

    def covers(self, k: int, j: int | None = None) -> bool:
        return self.has_sums or j is not None

    def _gaps(self, k: int) -> list[Mp]:
        """The rises of f from k to the other listed points."""
        return [gap for j in range(len(self.exponents)) if (gap := self._gap(k, j))]

    def _gap(self, k: int, j: int) -> Mp:
        return self._chopped(self.exponents[k] - self.exponents[j], self.largest)

    def _chopped(self, value: Mp, size: Mp) -> Mp:
        """Without a part that is only the rounding of numbers of this size."""
        return mp.mpc(*(part if abs(part) > self.tolerance * size else 0 for part in (value.real, value.imag)))

    def _room(self, k: int, angle: Mp) -> Mp:
        """An angle by which a ray can be turned to the left, and pass no point but those that it meets."""
        turns = ((mp.arg(gap) - angle) % (2 * mp.pi) for gap in self._gaps(k))
        return min([BESIDE, *(turn / 2 for turn in turns if turn > ROUNDED)])

    def _root(self, t: Mp, near: Branches, height: Mp, scale: Mp) -> Root:
        """Of f = height, by Newton's method with the slope at the first guess; `scale` is the length of a step."""
        slope = self._slope(t, near, scale)
        for _ in range(4):
            t -= (self.integrand.continued(t, near) - height) / slope
        return Root(t, self.integrand.branches(t, near), slope)

    def _roots(self, k: int, half: int, angle: Mp, first: Mp, last: Mp) -> Iterator[Root]:
        """Along one half of the path from k on which f rises in this direction, by from `first` to `last`."""
        local, heading, weight = self.local(k), mp.expj(angle), self.integrand.weight
        branches = self.integrand.branches(local.t)
        base, obstacles = self.integrand.height(local.t, branches), [0, *self._gaps(k)]
        offset = half * local.width * mp.root(first, local.order) * mp.expj(angle / local.order)
        s, step, root = first, first, self._root(local.t + offset, branches, base + first * heading, abs(offset))
        for _ in range(MOST_STEPS):
            step = min(step, last - s, CHANGE * min(abs(s * heading - other) for other in obstacles))
            change = step * heading / root.slope
            new = self._root(root.t + change, root.branches, base + (s + step) * heading, abs(change))
            if max(abs(new.slope / root.slope - 1), abs(weight(new.t) / weight(root.t) - 1)) > CHANGE:
                step /= 2
                continue
            yield (root := new)
            if step == last - s:
                return
            s, step = s + step, 1.5 * step
        raise ArithmeticError("the steepest descent path is too long")

    def borel_sum(self, k: int, log_z: Mp) -> Mp:
        return self.continued(k, log_z, mp.im(log_z))

    def continues(self, k: int, start: float, stop: float) -> bool:
        return abs(stop - start) < WIDEST_TURN

    def continued(self, k: int, log_z: Mp, start: Mp) -> Mp:
        local, z = self.local(k), mp.exp(log_z)
        with mp.extraprec(32 + mp.mag(1 + abs(z * self.exponents[k]))):
            branches = self.integrand.branches(local.t)
            if self.guesses[k].kind == "pole":
                value = self._residue(k, z)
            else:
                angle = -start + self._room(k, -start)
                value = mp.fsum(half * self._half(k, half, angle, z) for half in (1, -1)[: local.order])
                value *= mp.exp(z * self.integrand.height(local.t, branches))
            return value / (local.amplitude * mp.exp(local.power * log_z))

    def _residue(self, k: int, z: Mp) -> Mp:
        local = self.local(k)
        with mp.extradps(mp.dps + 7 * int(local.power)):
            radius = mp.ldexp(min(self._scale(self.guesses[k].point), abs(local.width / z)), -CIRCLE_BITS)
            rise = self._rise(local.t)
            return 2j * mp.pi * _mean(lambda y: y * mp.exp(-z * rise(y)) * self.integrand.weight(local.t + y), radius)

    def _half(self, k: int, half: int, angle: Mp, z: Mp) -> Mp:
        quadrature, t = Quadrature(self.integrand, z, MOST_STEPS), self.local(k).t
        quadrature.tolerance = self.tolerance / 1000  # the working precision is higher, for what cancels in f
        near, total, quiet = self.integrand.branches(t), mp.mpf(0), 0
        for root in self._roots(k, half, angle, self._first_rise(k, 1 / abs(z)), mp.inf):
            total += quadrature.piece(t, root.t, near)[0]
            is_quiet = abs(quadrature.at(root.t, near) * (root.t - t)) < quadrature.tolerance * quadrature.largest
            t, near, quiet = root.t, root.branches, quiet + 1 if is_quiet else 0
            if quiet == 2:
                break
        return total

    def _first_rise(self, k: int, most: Mp) -> Mp:
        """One within which f keeps to its leading term."""
        local = self.local(k)
        s = min(most, *map(abs, self._gaps(k)), abs(self._scale(self.guesses[k].point) / local.width) ** local.order)
        rise = self._rise(local.t)
        while abs(rise(local.width * mp.root(s, local.order)) / s - 1) > CHANGE:
            s /= 4
        return s / 100

    def multiplier(self, k: int, j: int) -> Mp:
        """Passing j on the left, less on the right, is j's own path as it is left, or a circle clockwise."""
        gap = self._gap(k, j)
        if not gap or self.guesses[k].kind == "pole" or self.guesses[j].kind == "endpoint":
            return mp.mpf(0)
        start, goal, angle, arrived = self.local(k), self.local(j), mp.arg(-gap) - mp.pi, 0
        turn = min(self._room(k, angle), self._first_rise(j, abs(gap)) / abs(gap))
        # The ray ends just to the left of j, where f has risen from j by this:
        rise = gap * mp.expm1(1j * turn)
        offset = goal.width * mp.root(abs(rise), goal.order) * mp.expj((angle + mp.pi / 2) / goal.order)
        branches = self.integrand.branches(goal.t)
        height = self.integrand.height(goal.t, branches) + rise
        ways = (1, -1) if goal.order == 2 else (1,)
        arrivals = {way: self._root(goal.t + way * offset, branches, height, abs(offset)) for way in ways}
        for half in (1, -1)[: start.order]:
            *_, end = self._roots(k, half, angle + turn, self._first_rise(k, abs(gap)), abs(gap))
            arrived += half * sum(way for way, root in arrivals.items() if self._is_copy(end, root, abs(offset)))
        return (arrived if goal.order == 2 else -arrived) * goal.amplitude / start.amplitude

    def _is_copy(self, root: Root, other: Root, offset: Mp) -> bool:
        """Whether they differ by nothing, or by a period of f' and g."""
        if abs(shift := root.t - other.t) < offset / 10:
            return True
        probe = other.t + shift * mp.expj(1) / 7
        values = [
            (self._slope(t, self.integrand.branches(t), offset), self.integrand.weight(t))
            for t in (probe, probe + shift)
        ]
        return all(abs(a / b - 1) < offset / abs(shift) / 10 for a, b in zip(*values, strict=True))


def _mean(function: Callable[[Mp], Mp], radius: Mp) -> Mp:
    """Over a circle about 0. Each point of the trapezoidal rule gains nearly CIRCLE_BITS."""
    points = 2 * mp.prec // CIRCLE_BITS + 4
    return mp.fsum(function(radius * root) for root in mp.unitroots(points)) / points
