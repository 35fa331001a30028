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
from hyperstokes.second_opinion.problem_reference import Mp, OutOfReach, ProblemReference

CIRCLE_BITS = 20  # a circle about a point is so much smaller than the distance to the next
MOVED_BITS = 8  # likewise, a circle that still holds the point when a parameter is moved a little
MOST_ZEROS = 14  # terms of g dt before a series' first, with the point's order; the typed constants allow no more
ARC_STEPS = 8  # straight pieces for a turn round a point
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
    power: complex


class Local(NamedTuple):
    """f rises by s at t + width s^(1/order). The series starts with amplitude z^power."""

    t: Mp
    order: int
    width: Mp
    amplitude: Mp
    power: Mp
    branches: Branches  # at t + y, less `orders` times log(y)
    orders: list[int]  # of the zero or pole of each logarithm's argument
    weight_power: Mp  # g goes like y to this power

    def near(self, log_y: Mp) -> Branches:
        return [branch + order * log_y for branch, order in zip(self.branches, self.orders, strict=True)]

    def log_offset(self, rise: Mp, angle: Mp, valley: int) -> Mp:
        """log(y), where f has risen by about rise exp(i angle)."""
        return mp.log(self.width) + (mp.log(rise) + 1j * (angle + 2 * mp.pi * valley)) / self.order

    def phase(self, valley: int) -> Mp:
        """Of this series, in the integral from the point into that valley."""
        return mp.expjpi(-2 * valley * self.power)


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
        with mp.extraprec(mp.prec + MOST_ZEROS * CIRCLE_BITS):
            self.corners = [value_of(tree, parameters) for tree in path if VARIABLE not in nodes(tree)]
            self.exponents = [self._exponent(guess) for guess in guesses]
        self.largest = max(map(abs, self.exponents))

    def _scale(self, t: complex) -> float:
        """A length within which no other listed point lies."""
        return min([max(1, abs(t)), *(abs(guess.point - t) for guess in self.guesses if guess.point != t)])

    def _point(self, kind: str, near: complex) -> Mp:
        scale, centre = self._scale(near), mp.mpc(near)
        if kind == "endpoint":  # or its copy, a period away
            corner = min(self.corners, key=lambda corner: abs(corner - near), default=mp.inf)
            if abs(corner - near) < mp.ldexp(scale, -MOVED_BITS):
                return corner
        if self._vanishing(centre, mp.ldexp(scale, -CIRCLE_BITS - MOVED_BITS)) is None:
            centre = self._located(centre, mp.ldexp(scale, -MOVED_BITS))
        return self._located(centre, mp.ldexp(scale, -CIRCLE_BITS))

    def _vanishing(self, centre: Mp, radius: Mp) -> Callable[[Mp], Mp] | None:
        """A power's base with a zero or a pole well inside this circle; or else g, with a pole; or f', with a zero."""
        integrand = self.integrand
        for base in (partial(integrand.base, place) for place in integrand.exponents):
            if _order(base, centre, radius):
                return base
        branches = integrand.branches(centre)
        if _order(weight := partial(self._weight, near=branches), centre, radius) < 0:
            return weight
        slope = partial(self._slope, near=branches, scale=radius)
        return slope if _order(slope, centre, radius) > 0 else None

    def _located(self, centre: Mp, radius: Mp) -> Mp:
        """Beside a zero p of order n, log(function(c + y) / y^n) has the term n (c - p) / y."""
        if (function := self._vanishing(centre, radius)) is None:
            raise OutOfReach("a series' point is not where it was said to be")
        order = _order(function, centre, radius)
        middle = function(centre + radius) / radius**order
        return centre - _mean(lambda y: y * mp.log(function(centre + y) / y**order / middle), radius) / order

    def _weight(self, t: Mp, near: Branches) -> Mp:
        return self.integrand.weight(t, self.integrand.branches(t, near))

    def _exponent(self, guess: Guess) -> Mp:
        """-f, on the sheet where it is nearest to the guess."""
        t, integrand = self.point(guess.kind, guess.point), self.integrand
        branches = integrand.branches_of_f(t)
        height = integrand.height(t, branches)
        jumps = [
            integrand.height(t, [*branches[:n], branches[n] + period, *branches[n + 1 :]]) - height
            for n, period in enumerate(integrand.periods()[: len(branches)])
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
        branches = self.integrand.branches_of_f(t)
        height = self.integrand.height(t, branches)
        return lambda y: self.integrand.continued(t + y, branches) - height

    def _local(self, k: int) -> Local:
        """With f - f_k = v^order, g dt is the sum of c_n v^n dv, and c_n is the residue of g / v^(n + 1).

        The n go up in steps of 1 from the power of g, and a series has every order-th of them.
        """
        kind, near, _, power = self.guesses[k]
        with mp.extraprec(mp.prec + MOST_ZEROS * CIRCLE_BITS):  # f and g cancel on so small a circle
            t, radius = self.point(kind, near), mp.ldexp(self._scale(near), -CIRCLE_BITS)
            rise, local = self._rise(t), self._about(t, radius)
            order, lead = local.order, local.width**-local.order

            def integrand(n: Mp, y: Mp) -> Mp:
                log_v = mp.log(y) - mp.log(local.width) + mp.log(rise(y) / (lead * y**order)) / order
                return y * self._weight(t + y, local.near(mp.log(y))) * mp.exp(-(n + 1) * log_v)

            for skipped in range(max(1, MOST_ZEROS - order)):
                n = local.weight_power + skipped
                if not _is_whole(power + (a := (n + 1) / order)):
                    continue
                c = _mean(partial(integrand, n), radius)
                if abs(c) > self.tolerance * mp.ldexp(abs(integrand(n, radius)), -CIRCLE_BITS * skipped):
                    factor = 2j * mp.pi * mp.expjpi(a) / mp.factorial(-a) if kind == "pole" else mp.gamma(a) / order
                    return local._replace(amplitude=c * factor, power=-a)
        raise OutOfReach("the series has no first term")

    def _about(self, t: Mp, radius: Mp) -> Local:
        """What all the series of a point share."""
        integrand, rise, branches = self.integrand, self._rise(t), self.integrand.branches_of_f(t)
        order, orders = _order(rise, 0, radius), [0] * len(branches)
        lead = _mean(lambda y: rise(y) / y**order, radius)
        for place in integrand.exponents:
            orders.append(_order(partial(integrand.base, place), t, radius))
            branches.append(mp.log(integrand.base(place, t + radius) / radius ** orders[-1]))
        fraction = mp.fsum(exponent * orders[place] for place, exponent in integrand.exponents.items())
        if any(orders) and _is_whole(fraction):
            raise OutOfReach("the powers in g make a whole one")
        local = Local(t, order, mp.root(self._chopped(1 / lead, 1 / abs(lead)), order), 0, 0, branches, orders, 0)
        whole = _order(lambda y: self._weight(t + y, local.near(mp.log(y))) / y**fraction, 0, radius)
        return local._replace(weight_power=fraction + whole)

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

    def _beside(self, k: int, valley: int, angle: Mp, rise: Mp) -> Root:
        """Where f has risen from k by so little, in this direction."""
        local = self.local(k)
        log_y, height = local.log_offset(rise, angle, valley), self.integrand.height(local.t, local.branches)
        return self._root(
            local.t + mp.exp(log_y), local.near(log_y), height + rise * mp.expj(angle), abs(mp.exp(log_y))
        )

    def _roots(self, k: int, valley: int, angle: Mp, first: Mp, last: Mp) -> Iterator[Root]:
        """Along one path from k on which f rises in this direction, by from `first` to `last`."""
        local, heading, weight = self.local(k), mp.expj(angle), self.integrand.weight
        base, obstacles = self.integrand.height(local.t, local.branches), [0, *self._gaps(k)]
        s, step, root = first, first, self._beside(k, valley, angle, first)
        for _ in range(MOST_STEPS):
            step = min(step, last - s, CHANGE * min(abs(s * heading - other) for other in obstacles))
            change = step * heading / root.slope
            new = self._root(root.t + change, root.branches, base + (s + step) * heading, abs(change))
            if max(abs(new.slope / root.slope - 1), abs(weight(*new[:2]) / weight(*root[:2]) - 1)) > CHANGE:
                step /= 2
                continue
            yield (root := new)
            if step == last - s:
                return
            s, step = s + step, 1.5 * step
        raise OutOfReach("the steepest descent path is too long")

    def borel_sum(self, k: int, log_z: Mp) -> Mp:
        return self.continued(k, log_z, mp.im(log_z))

    def continues(self, k: int, start: float, stop: float) -> bool:
        return abs(stop - start) < WIDEST_TURN

    def continued(self, k: int, log_z: Mp, start: Mp) -> Mp:
        local, z = self.local(k), mp.exp(log_z)
        with mp.extraprec(32 + mp.mag(1 + abs(z * self.exponents[k]))):
            if self.guesses[k].kind == "pole":
                value = self._residue(k, z)
            else:
                angle = -start + self._room(k, -start)
                valleys = self._valleys(k, angle, z)
                value = mp.fsum(own / local.phase(n) for n, own in enumerate(valleys)) / local.order
                value *= mp.exp(z * self.integrand.height(local.t, local.branches))
            return value / (local.amplitude * mp.exp(local.power * log_z))

    def _residue(self, k: int, z: Mp) -> Mp:
        local = self.local(k)
        with mp.extradps(mp.dps + 7 * int(mp.re(-local.weight_power))):
            radius = mp.ldexp(
                min(self._scale(self.guesses[k].point), abs(local.width) / mp.root(abs(z), local.order)), -CIRCLE_BITS
            )
            rise = self._rise(local.t)
            weight = partial(self._weight, near=local.branches)
            return 2j * mp.pi * _mean(lambda y: y * mp.exp(-z * rise(y)) * weight(local.t + y), radius)

    def _valleys(self, k: int, angle: Mp, z: Mp) -> list[Mp]:
        """The integral from the point into each valley; from a pole, less a constant and its share of the circle."""
        local, quadrature = self.local(k), Quadrature(self.integrand, z, self.local(k).order * MOST_STEPS)
        quadrature.tolerance = self.tolerance / 1000  # the working precision is higher, for what cancels in f
        first = self._first_rise(k, 1 / abs(z))
        starts = [self._beside(k, valley, angle, first) for valley in range(local.order)]
        if not any(local.orders) and mp.re(local.weight_power) >= 0:
            heads = [quadrature.piece(local.t, start.t, local.branches)[0] for start in starts]
        else:
            # Once round the point multiplies the way out from it by a phase; at a pole it adds the circle.
            heads, turn = [mp.zero], mp.unitroots(ARC_STEPS * local.order)[:ARC_STEPS]
            for start, stop in zip(starts, [*starts[1:], starts[0]], strict=True):
                arc = [*(local.t + (start.t - local.t) * step for step in turn), stop.t]
                heads.append(heads[-1] + quadrature.through(arc, start.branches)[0])
            circle = heads.pop()
            if any(local.orders):
                heads = [head + circle / (mp.expjpi(2 * local.weight_power) - 1) for head in heads]
            else:
                heads = [head - circle * valley / local.order for valley, head in enumerate(heads)]
        paths = (self._roots(k, valley, angle, first, mp.inf) for valley in range(local.order))
        return [
            head + self._along(quadrature, start, roots)
            for head, start, roots in zip(heads, starts, paths, strict=True)
        ]

    def _along(self, quadrature: Quadrature, start: Root, roots: Iterator[Root]) -> Mp:
        t, near, total, quiet = start.t, start.branches, mp.mpf(0), 0
        for root in roots:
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
        """Passing j on the left, less on the right, is the path from one of its valleys to the next, clockwise."""
        gap, is_pole = self._gap(k, j), self.guesses[j].kind == "pole"
        if not gap or self.guesses[k].kind == "pole" or (_is_whole(self.guesses[j].power) and not is_pole):
            return mp.mpf(0)
        start, goal, angle, arrived = self.local(k), self.local(j), mp.arg(-gap) - mp.pi, 0
        turn = min(self._room(k, angle), self._first_rise(j, abs(gap)) / abs(gap))
        # The ray ends just to the left of j, where f has risen from j by this much:
        rise = abs(gap * mp.expm1(1j * turn))
        arrivals = [self._beside(j, valley, angle + (mp.pi + turn) / 2, rise) for valley in range(goal.order)]
        for valley in range(start.order):
            *_, end = self._roots(k, valley, angle + turn, self._first_rise(k, abs(gap)), abs(gap))
            for n, root in enumerate(arrivals):
                if self._is_copy(end, root, abs(root.t - goal.t) / goal.order):
                    jump = -mp.one / goal.order if is_pole else goal.phase(n) - goal.phase(n + 1)
                    arrived += jump * self.integrand.phase(end.branches, root.branches) / start.phase(valley)
        ratio = goal.amplitude / start.amplitude
        return self._chopped(arrived / mp.mpc(start.order) * ratio, abs(ratio))

    def _is_copy(self, root: Root, other: Root, offset: Mp) -> bool:
        """Whether they differ by nothing, or by a period of f' and of g's factors."""
        if abs(shift := root.t - other.t) < offset / 10:
            return True
        integrand, probe = self.integrand, other.t + shift * mp.expj(1) / 7
        branches = integrand.branches(probe)
        values = [
            (
                self._slope(t, integrand.branches_of_f(t), offset),
                self._weight(t, branches),
                *(integrand.base(place, t) for place in integrand.exponents),
            )
            for t in (probe, probe + shift)
        ]
        return all(abs(a / b - 1) < offset / abs(shift) / 10 for a, b in zip(*values, strict=True))


def _order(function: Callable[[Mp], Mp], t: Mp, radius: Mp) -> int:
    """Of its zero at about t; negative at a pole."""
    with mp.extraprec(MOST_ZEROS * CIRCLE_BITS):
        return int(mp.nint(mp.log(abs(function(t + 2 * radius) / function(t + radius)), 2)))


def _is_whole(value: Mp) -> bool:
    return bool(abs(value - mp.nint(mp.re(value))) < ROUNDED * (1 + abs(value)))


def _mean(function: Callable[[Mp], Mp], radius: Mp) -> Mp:
    """Over a circle about 0. Each point of the trapezoidal rule gains nearly CIRCLE_BITS."""
    points = 2 * mp.prec // CIRCLE_BITS + 4
    return mp.fsum(function(radius * root) for root in mp.unitroots(points)) / points
