"""The x-plane of an integrand: its singular points, its marked points, and f on every sheet.

A mark is a saddle, a pole or a branch point of g at which f is regular, an end point, or several of these at once.
The logarithms of f and the powers in g are followed by their arguments, which are kept in doubles: they only choose
between values that are 2 pi apart.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from flint import acb, acb_poly, arb, ctx

from hyperstokes.describing import rough_text
from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.integral.doubles import arg
from hyperstokes.kinds.integral.forms import Integrand, in_a_period, tidy
from hyperstokes.numerics.balls import LN2, chopped, log_size, pi_i, total
from hyperstokes.numerics.polynomials import factored
from hyperstokes.numerics.rational import Linear
from hyperstokes.numerics.surface import TURN

MOST_MARKS = 30  # the work of all the multipliers grows like its cube
# Within a trap, or a mark's disc, f' differs from its leading term by no more than about these shares of it.
TRAP_SHARE = 0.3
DISC_SHARE = 0.15
RESOLUTION = 1e-10  # paths are laid out in doubles, so points must differ by this share of their size
NEAR = 1e-5  # doubles give the distance between points that differ by more than this share of their size
TRACING_BITS = 128  # for the rise of f along a path, beyond what cancels beside a mark

Kind = Literal["saddle", "pole", "endpoint", "branch"]
Weight = int | acb  # an int wherever it is whole
Key = TypeVar("Key")
Angles = tuple[float, ...]  # of the arguments of the logarithms
Turns = tuple[int, ...]  # how many times 2 pi each of them is above its principal value


class Factors(NamedTuple):
    """A rational function in doubles: lead times the product of (x - root)^order."""

    lead: complex
    roots: list[tuple[complex, int]]

    @property
    def degree(self) -> int:
        return sum(order for _, order in self.roots)

    def __call__(self, x: Any) -> Any:
        value = self.lead
        for root, order in self.roots:
            value = value * (x - root) ** order
        return value


class Mark(NamedTuple):
    kind: Kind
    x: acb
    at: complex  # x in doubles
    angles: Angles  # principal
    height: acb  # f there, with those angles
    radius: float  # of a disc that holds nothing else
    order: int  # f rises by v^order at about x + width v; it is 2 at a simple saddle, and 1 where f' is not 0
    width: acb
    power: acb = acb(0)  # g dx goes like (x - this x)^power dx
    is_singular: bool = False  # g has a pole here, or the base of a power has a zero or a pole
    is_cluster: bool = False  # it stands for the saddles close by too, as if they were all here

    def way(self, angle: float) -> float:
        """The argument of the direction in which f rises with this argument. A further turn gives the next valley."""
        return arg(complex(self.width)) + angle / self.order

    def valley(self, offset: complex, angle: float) -> float:
        """The number of the valley in this direction, with its principal argument. Half way between two is a hill."""
        return (arg(offset) - self.way(angle)) * self.order / TURN


class Singular(NamedTuple):
    """df is about lead dy / y^order, where y is x - point; or 1 / x if there is no point. Order 1 is a logarithm."""

    point: acb | None
    at: complex
    order: int
    lead: acb
    pole: acb  # the order of g dt there, likewise
    trap: float  # a path of steepest ascent or descent that gets to half this |y| ends here

    def local(self, x: complex) -> complex:
        if self.point is not None:
            return x - self.at
        return 1 / x if x else complex(math.inf)

    def exact_local(self, x: acb) -> acb:
        return 1 / x if self.point is None else x - self.point

    def x_at(self, y: complex) -> complex:
        return 1 / y if self.point is None else self.at + y

    def phase(self, y: complex) -> float:
        """About arg f at y, if f has a pole here."""
        return arg(-complex(self.lead)) + (1 - self.order) * arg(y)


class Lift(NamedTuple):
    """A mark on one sheet. Sheets on which f has the same value are one."""

    mark: int
    turns: Turns
    part: int = 0  # which of the mark's series


def at(function: Linear, x: acb) -> acb:
    return function.free(x) / function.under(x)


def settled(weight: Weight) -> Weight:
    """As an int, if it cannot be told from one."""
    if isinstance(weight, int):
        return weight
    whole = weight.unique_fmpz()
    return chopped(weight) if whole is None else int(whole)


def rounded_weight(weight: Weight) -> complex:
    return weight if isinstance(weight, int) else complex(weight)


def is_same(first: Weight, second: Weight) -> bool:
    return bool(acb(first).overlaps(acb(second)))


def log_near(value: acb, angle: float) -> acb:
    """The logarithm whose imaginary part is within pi of the angle."""
    halves = 1 if value.real < 0 else 0  # a ball that lies across the cut has no narrow logarithm
    log = (-value if halves else value).log()
    if log.is_finite():
        halves += 2 * round((angle - float(log.imag) - halves * math.pi) / TURN)
    return log + halves * pi_i() if halves else log


def _order_at(roots: Sequence[tuple[acb, int]], x: acb) -> int:
    return sum(order for root, order in roots if root.overlaps(x))


def _angle(value: acb) -> float:
    value = tidy(value)
    return float(value.arg()) if value.is_finite() else 0.0


def _roots(function: Linear) -> list[tuple[acb, int]]:
    return [*factored(function.free), *((root, -order) for root, order in factored(function.under))]


def _lead(function: Linear) -> acb:
    return function.free[function.free.degree()] / function.under[function.under.degree()]


def _rough(function: Linear, roots: Sequence[tuple[acb, int]]) -> Factors:
    return Factors(complex(_lead(function)), [(complex(root), order) for root, order in roots])


class Landscape:
    def __init__(self, integrand: Integrand, variable: str, ends: Sequence[acb] = ()) -> None:
        """`ends` are the x of a path's end points, where f is regular."""
        self.integrand, self.variable, self.precision = integrand, variable, ctx.prec
        self.slope_roots, self.weight_roots = _roots(integrand.slope), _roots(integrand.weight)
        self.slope, self.weight = _rough(integrand.slope, self.slope_roots), _rough(integrand.weight, self.weight_roots)
        arguments = [(log.argument, _roots(log.argument)) for log in integrand.logarithms]
        self.arguments = [_rough(*argument) for argument in arguments]
        self.branch_points = [root for _, roots in arguments for root, _ in roots]
        self.base_roots = {n: arguments[n][1] for n in integrand.exponents}
        self.has_sheets = any(not log.coefficient.is_zero() for log in integrand.logarithms)
        self._top, self._under = integrand.rational.free, integrand.rational.under
        self._periods: dict[Turns, acb] = {}
        self._sheets: dict[complex, Turns] = {}
        places, poles = self._places(ends), [(root, -order) for root, order in self.slope_roots if order < 0]
        points = [*places, *(root for root, _ in poles)]
        self._points, self._exact = list(map(complex, points)), points
        self.distances = [[self._distance(a, b) for b in range(len(points))] for a in range(len(points))]
        self.crowded = self.closer_than(RESOLUTION)
        self.marks = [self._mark(n, any(map(x.overlaps, ends))) for n, x in enumerate(places)]
        self.singular = [self._finite_singular(n, order) for n, (_, order) in enumerate(poles, len(places))]
        self.singular.append(self._singular_at_infinity())

    def _distance(self, a: int, b: int) -> float:
        rough = abs(self._points[a] - self._points[b])
        is_clear = a == b or rough > NEAR * abs(self._points[a])
        return rough if is_clear else abs(complex(self._exact[a] - self._exact[b]))

    def closer_than(self, share: float) -> list[tuple[int, int]]:
        """The pairs of marks and finite singular points that differ by less than this share of their size."""
        rows = enumerate(self.distances)
        return [(a, b) for a, row in rows for b in range(a) if row[b] < share * abs(self._points[a])]

    def centre_of(self, pairs: list[tuple[int, int]]) -> acb:
        """Between the two that are closest."""
        a, b = min(pairs, key=lambda pair: self.distances[pair[0]][pair[1]])
        return chopped((self._exact[a] + self._exact[b]) / 2).mid()

    def require_resolved(self, error: type[Exception] = AccuracyError) -> None:
        if self.crowded:
            place = self.name(self.centre_of(self.crowded))
            raise error(
                f"two saddles, end points or singular points all but meet at {place}, and "
                f"paths can be traced between them only if they differ by {RESOLUTION:g} of their size. `value` can "
                "do without that for saddles that close in on each other or on one other point, unless |z| is so "
                'large that it tells them apart. Give a number that must be exact as text, such as "pi"'
            )

    def tracing_bits(self) -> int:
        """The rise of f across a mark's disc may be a very small part of f."""
        lost = (
            max(0, log_size(mark.height)) - mark.order * (math.log(mark.radius) - log_size(mark.width))
            for mark in self.marks
        )
        return TRACING_BITS + 32 * math.ceil(max([1, *lost]) / LN2 / 32)

    def t_at(self, x: acb | None) -> acb:
        """The principal t of a point; None is x = infinity. It is not finite where t is infinite."""
        chart = self.integrand.chart
        if x is not None:
            return chart.t_at(x)
        return acb(math.inf) if chart.origin is None else chart._replace(origin=None).t_at(chart.origin)

    def name(self, x: acb | None) -> str:
        t = self.t_at(x)
        if not t.is_finite():
            return f"{self.variable} = infinity"
        return f"{self.variable} = {rough_text(t)}" + (
            "" if self.integrand.chart.frequency is None else " (up to a period)"
        )

    def power_at(self, x: acb) -> acb:
        """g dx goes like this power of the distance from x."""
        power = acb(_order_at(self.weight_roots, x))
        for n, exponent in self.integrand.exponents.items():
            power += exponent * _order_at(self.base_roots[n], x)
        return acb(settled(power))

    def is_base_root(self, x: acb) -> bool:
        return any(_order_at(roots, x) for roots in self.base_roots.values())

    def base_lead(self, n: int, x: acb) -> acb:
        """The value of a power's base; at its zero or pole, the first coefficient there."""
        factors = ((x - root) ** order for root, order in self.base_roots[n] if not root.overlaps(x))
        return tidy(math.prod(factors, start=_lead(self.integrand.logarithms[n].argument)))

    def principal(self, x: acb) -> Angles:
        """The angles at which the typed logarithms and powers have their principal values.

        Where a logarithm is infinite, any will do. At a branch point the direction of the real axis is meant.
        """
        integrand = self.integrand
        if any(integrand.shed) and x.contains(0):
            angles = [_angle(at(log.argument, x)) for log in integrand.logarithms]
        else:
            pairs = zip(integrand.typed, integrand.shed, strict=True)
            angles = [_angle(at(argument, x)) - power * _angle(x) for argument, power in pairs]
        for n in integrand.exponents:
            angles[n] = _angle(self.base_lead(n, x))
        return tuple(angles)

    def leaving(self, mark: Mark, x: complex, way: float) -> Angles:
        """The angles at a point near the mark, whose direction from it has the argument `way`."""
        angles = list(self.moved(mark.angles, mark.at, x))
        if mark.is_singular:
            for n, roots in self.base_roots.items():
                angles[n] += TURN * _order_at(roots, mark.x) * round((way - arg(x - mark.at)) / TURN)
        return tuple(angles)

    def start_at(self, x: complex, angles: Angles) -> Mark:
        """Any regular point, as if it were an end point."""
        with ctx.workprec(self.precision):
            height = self.height(acb(x), angles)
        radius = self._slope_length(x) if self.slope.roots else abs(x)
        return Mark("endpoint", acb(x), x, angles, height, DISC_SHARE * radius, 1, acb(1 / self.slope(x)))

    def _slope_length(self, point: complex) -> float:
        """The distance over which f' may change by as much as itself, but for a zero or a pole at the point."""
        rate = sum(abs(order) / abs(point - root) for root, order in self.slope.roots if root != point)
        return 1 / rate if rate else math.inf

    def _places(self, ends: Sequence[acb]) -> list[acb]:
        """Each once, however many reasons there are to mark it."""
        singular = [root for root, order in self.slope_roots if order < 0]
        found = [root for root, order in self.slope_roots if order > 0]
        poles = [root for root, order in self.weight_roots if order < 0]
        for x in (*poles, *(root for roots in self.base_roots.values() for root, _ in roots)):
            if not any(map(x.overlaps, (*singular, *found))):
                found.append(x)
        if len(found) > MOST_MARKS:
            raise RefusalError(
                f"there are {len(found)} saddles, poles and branch points, and the limit is {MOST_MARKS}"
                + in_a_period(self.integrand.chart, self.variable)
            )
        for x in ends:
            if not (power := self.power_at(x)).real > -1:
                cause = "has a pole" if power.is_exact() and power.contains_integer() else "grows too fast"
                raise RefusalError(
                    f"the integral diverges for every z: g dt {cause} at {self.name(x)}, on the path"
                ).blaming("path")
        return [*(x for x in found if not any(map(x.overlaps, ends))), *ends]

    def _clear_length(self, index: int) -> float:
        """Within a share of it f' keeps to its leading term, and there is no other point of interest."""
        point, gaps = self._points[index], [gap for n, gap in enumerate(self.distances[index]) if n != index]
        return min(self._slope_length(point), min(gaps, default=max(1, abs(point)))) or math.ulp(0)

    def _mark(self, index: int, is_end: bool) -> Mark:
        x = self._exact[index]
        angles = self.principal(x)
        height = tidy(self.height(x, angles))
        if not height.is_finite():
            advice = _SHARED_FACTOR if self.t_at(x).is_finite() else _SHARED_EXPONENTIAL
            raise RefusalError(f"logarithms in f are infinite at {self.name(x)}, and cancel there; {advice}")
        order, power = 1 + _order_at(self.slope_roots, x), self.power_at(x)
        kind: Kind = "saddle" if order > 1 else "pole"
        if is_end or power.unique_fmpz() is None:
            kind = "endpoint" if is_end else "branch"
        radius, is_singular = DISC_SHARE * self._clear_length(index), power.real < 0 or self.is_base_root(x)
        return Mark(kind, x, complex(x), angles, height, radius, order, self._width(x, order), power, is_singular)

    def _width(self, x: acb, order: int) -> acb:
        """f rises by lead y^order, so this is lead^(-1/order). The principal root is taken in the t-plane."""
        slope, stretch = self.integrand.slope, at(self.integrand.stretch, x)
        lead = slope.free(acb_poly([x, 1]))[order - 1] / slope.under(x) / order
        stretch = stretch if stretch.is_finite() and not stretch.contains(0) else acb(1)
        return chopped(chopped(stretch**order / lead).root(order) / stretch)

    def _finite_singular(self, index: int, order: int) -> Singular:
        slope, point = self.integrand.slope, self._exact[index]
        lead = chopped(slope.free(point) / slope.under(acb_poly([point, 1]))[order])
        trap = TRAP_SHARE * self._clear_length(index)
        return Singular(point, complex(point), order, lead, -self.power_at(point), trap)

    def _singular_at_infinity(self) -> Singular:
        extent = sum(abs(order * root) for root, order in self.slope.roots)
        trap = TRAP_SHARE / (max([extent, *map(abs, self._points)]) or 1)
        order, pole = 2 + self.slope.degree, acb(2 + self.weight.degree)
        pole += total(exponent * self.arguments[n].degree for n, exponent in self.integrand.exponents.items())
        lead = chopped(-_lead(self.integrand.slope))
        return Singular(None, complex(math.inf), order, lead, acb(settled(pole)), trap)

    def height(self, x: acb, angles: Sequence[float]) -> acb:
        """f, with each logarithm's imaginary part within pi of the given angle."""
        value = self._top(x) / self._under(x)
        if not self.has_sheets:
            return value
        for (coefficient, argument), angle in zip(self.integrand.logarithms, angles, strict=True):
            if not coefficient.is_zero():
                value += coefficient * log_near(at(argument, x), angle)
        return value

    def powers(self, x: acb, angles: Sequence[float]) -> acb:
        """Their product, likewise."""
        logarithms, exponents = self.integrand.logarithms, self.integrand.exponents
        return total(c * log_near(at(logarithms[n].argument, x), angles[n]) for n, c in exponents.items()).exp()

    def phase(self, turns: Turns) -> Weight:
        """What these turns multiply g by."""
        if not self.integrand.exponents:
            return 1
        with ctx.workprec(self.precision):
            return settled((2 * total(c * turns[n] for n, c in self.integrand.exponents.items())).exp_pi_i())

    def add(self, weights: dict[Key, Weight], key: Key, *factors: Weight) -> None:
        """The product goes onto that weight. One that cancels is taken out."""
        with ctx.workprec(self.precision):
            weights[key] = settled(weights.get(key, 0) + math.prod(factors))
        if weights[key] == 0:
            del weights[key]

    def moved(self, angles: Angles, start: complex, stop: complex) -> Angles:
        """The angles at the other end of a straight line."""
        return tuple(
            angle
            + sum(order * math.remainder(arg(stop - root) - arg(start - root), TURN) for root, order in argument.roots)
            for angle, argument in zip(angles, self.arguments, strict=True)
        )

    def period(self, turns: Turns) -> acb:
        """What these turns add to f."""
        if turns not in self._periods:
            with ctx.workprec(self.precision):
                pairs = zip(self.integrand.logarithms, turns, strict=True)
                self._periods[turns] = chopped(2 * pi_i() * total(log.coefficient * n for log, n in pairs))
        return self._periods[turns]

    def lift(self, mark: int, turns: Turns, part: int = 0) -> Lift:
        return Lift(mark, self._sheets.setdefault(complex(self.period(turns)), turns), part)

    def merged(self, weights: Mapping[Lift, Weight], z: acb) -> dict[Lift, Weight]:
        """The lifts of one mark on which exp(-z f) is exactly the same become one, so that they cancel exactly.

        The two ends of a loop round log(t) do that at a whole z, and may be larger than the rest by any factor.
        """
        firsts: dict[int, Lift] = {}
        classes: dict[Hashable, Lift] = {}
        found: dict[Lift, Weight] = {}
        for lift, weight in weights.items():
            turns = added(lift.turns, firsts.setdefault(lift.mark, lift).turns, -1)
            with ctx.workprec(self.precision):
                cycles = z * total(log.coefficient * n for log, n in zip(self.integrand.logarithms, turns, strict=True))
                fraction = cycles - cycles.real.floor()
            if fraction.is_exact():
                key = lift.mark, lift.part, fraction.real.man_exp(), fraction.imag.man_exp()
                lift = classes.setdefault(key, lift)
            self.add(found, lift, weight)
        return found

    def height_of(self, lift: Lift) -> acb:
        with ctx.workprec(self.precision):
            return chopped(self.marks[lift.mark].height + self.period(lift.turns))

    def heading(self, angle: arb) -> acb:
        """The direction in which f rises along a steepest descent path, for arg z = angle."""
        with ctx.workprec(self.precision):
            return acb(0, -angle).exp()


_SHARED_FACTOR = "take the factor that vanishes out of each, as log(t + t^2) - log(t) is log(1 + t)"
_SHARED_EXPONENTIAL = "take the largest exponential out of each, as log(1 + e^t) - t is log(1 + e^(-t))"


def turns_between(angles: Sequence[float], base: Sequence[float]) -> Turns:
    return tuple(round((angle - low) / TURN) for angle, low in zip(angles, base, strict=True))


def added(turns: Turns, more: Turns, times: int = 1) -> Turns:
    return tuple(a + times * b for a, b in zip(turns, more, strict=True))
