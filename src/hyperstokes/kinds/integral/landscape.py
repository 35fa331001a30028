"""The x-plane of an integrand: its singular points, its marked points, and f on every sheet.

A mark is a saddle, a pole of g at which f is regular, or an end point. The logarithms of f are followed by their
arguments, which are kept in doubles: they only choose between values that are 2 pi apart.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple

from flint import acb, acb_poly, arb, ctx

from hyperstokes.describing import rough_text
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.forms import Integrand, in_a_period, tidy
from hyperstokes.numerics.balls import chopped, pi_i, total
from hyperstokes.numerics.polynomials import factored
from hyperstokes.numerics.rational import Linear
from hyperstokes.numerics.surface import TURN

MOST_MARKS = 30  # the work of all the multipliers grows like its cube
# Within a trap, or a mark's disc, f' differs from its leading term by no more than about these shares of it.
TRAP_SHARE = 0.3
DISC_SHARE = 0.15
RESOLUTION = 1e-10  # paths are laid out in doubles, so points must differ by this share of their size

Kind = Literal["saddle", "pole", "endpoint"]
Angles = tuple[float, ...]  # of the arguments of the logarithms
Turns = tuple[int, ...]  # how many times 2 pi each of them is above its principal value


class Factors(NamedTuple):
    """A rational function in doubles: lead times the product of (x - root)^order."""

    lead: complex
    roots: list[tuple[complex, int]]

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

    def valley(self, angle: float) -> complex:
        """The direction in which f rises with this argument. Each further turn of it gives the next valley."""
        return cmath.rect(1, cmath.phase(complex(self.width)) + angle / self.order)


class Singular(NamedTuple):
    """df is about lead dy / y^order, where y is x - point; or 1 / x if there is no point. Order 1 is a logarithm."""

    point: acb | None
    at: complex
    order: int
    lead: acb
    pole: int  # the order of g dt there, likewise
    trap: float  # a path of steepest ascent or descent that gets to half this |y| ends here

    def local(self, x: complex) -> complex:
        if self.point is not None:
            return x - self.at
        return 1 / x if x else complex(math.inf)

    def x_at(self, y: complex) -> complex:
        return 1 / y if self.point is None else self.at + y

    def phase(self, y: complex) -> float:
        """About arg f at y, if f has a pole here."""
        return cmath.phase(-complex(self.lead)) + (1 - self.order) * cmath.phase(y)


class Lift(NamedTuple):
    """A mark on one sheet. Sheets on which f has the same value are one."""

    mark: int
    turns: Turns


def at(function: Linear, x: acb) -> acb:
    return function.free(x) / function.under(x)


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
        self.has_sheets = any(not log.coefficient.is_zero() for log in integrand.logarithms)
        self._top, self._under = integrand.rational.free, integrand.rational.under
        self._periods: dict[Turns, acb] = {}
        self._sheets: dict[complex, Turns] = {}
        places = self._places(ends)
        self._points = [complex(x) for _, x in places] + [root for root, order in self.slope.roots if order < 0]
        self.marks = [self._mark(kind, x) for kind, x in places]
        self.singular = [self._finite_singular(root, -order) for root, order in self.slope_roots if order < 0]
        self.singular.append(self._singular_at_infinity())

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

    def require_regular(self, end: acb) -> None:
        if any(order < 0 and end.overlaps(root) for root, order in self.weight_roots):
            raise RefusalError(
                f"the integral diverges for every z: g dt has a pole at {self.name(end)}, on the path"
            ).blaming("path")

    def principal(self, x: acb) -> Angles:
        """The angles at which f has its typed logarithms' principal values. Where those are infinite, any will do."""
        integrand = self.integrand
        if any(integrand.shed) and x.contains(0):
            return tuple(_angle(at(log.argument, x)) for log in integrand.logarithms)
        pairs = zip(integrand.typed, integrand.shed, strict=True)
        return tuple(_angle(at(argument, x)) - power * _angle(x) for argument, power in pairs)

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

    def _places(self, ends: Sequence[acb]) -> list[tuple[Kind, acb]]:
        for root, order in self.slope_roots:
            if order > 1:
                self._require_finite(root)
                raise RefusalError(
                    f"f has a degenerate saddle at {self.name(root)}, where f'' vanishes too: a caustic. Only simple "
                    "saddles are supported, even away from the path. To get the integral, move a parameter of f, or "
                    f"add a multiple of {self.variable} to f, {_BY_A_LITTLE}"
                )
        saddles = [root for root, order in self.slope_roots if order > 0]
        singular = [root for root, order in self.slope_roots if order < 0]
        poles = [x for x, order in self.weight_roots if order < 0 and not any(map(x.overlaps, singular))]
        for others, what in ((poles, "a pole of g"), (ends, "an end point")):
            for x in others:
                if any(map(x.overlaps, saddles)):
                    self._require_finite(x)
                    advice = _ABOUT_AN_END if others is ends else ""
                    raise RefusalError(
                        f"a saddle lies on {what}, at {self.name(x)}, so the two have no separate series; that takes "
                        f"a uniform expansion. To get the integral, move one off the other {_BY_A_LITTLE}{advice}"
                    )
        for x in ends:
            self.require_regular(x)
        if len(saddles) + len(poles) > MOST_MARKS:
            raise RefusalError(
                f"there are {len(saddles) + len(poles)} saddles and poles, and the limit is {MOST_MARKS}"
                + in_a_period(self.integrand.chart, self.variable)
            )
        named: dict[Kind, Sequence[acb]] = {"saddle": saddles, "pole": poles, "endpoint": ends}
        return [(kind, x) for kind, points in named.items() for x in points]

    def _require_finite(self, x: acb) -> None:
        """Of a saddle that cannot be treated."""
        if not self.t_at(x).is_finite():
            raise RefusalError(
                f"as {self.variable} goes to infinity f tends to its limit so fast that this acts as a degenerate "
                "saddle, or as a saddle on a pole or an end point; that is not supported"
            )

    def _clear_radius(self, point: complex, x: acb, share: float) -> float:
        """The radius within which f' keeps to its leading term, and which holds no other point of interest."""
        gaps = sorted(abs(point - other) for other in self._points)[1:]
        if gaps and gaps[0] < RESOLUTION * abs(point):
            raise RefusalError(
                f"two saddles, poles, end points or singular points all but meet at {self.name(x)}; they must differ "
                f"by {RESOLUTION:g} of their size. Shift {self.variable} so that they are near 0, or give a number "
                'that must be exact as text, such as "pi"'
            )
        return share * min(self._slope_length(point), gaps[0] if gaps else max(1, abs(point)))

    def _mark(self, kind: Kind, x: acb) -> Mark:
        angles = self.principal(x)
        height = tidy(self.height(x, angles))
        if not height.is_finite():
            advice = _SHARED_FACTOR if self.t_at(x).is_finite() else _SHARED_EXPONENTIAL
            raise RefusalError(f"logarithms in f are infinite at {self.name(x)}, and cancel there; {advice}")
        order = 1 + sum(power for root, power in self.slope_roots if root.overlaps(x))
        radius = self._clear_radius(complex(x), x, DISC_SHARE)
        return Mark(kind, x, complex(x), angles, height, radius, order, self._width(x, order))

    def _width(self, x: acb, order: int) -> acb:
        """f rises by lead y^order, so this is lead^(-1/order). The principal root is taken in the t-plane."""
        slope, stretch = self.integrand.slope, at(self.integrand.stretch, x)
        lead = slope.free(acb_poly([x, 1]))[order - 1] / slope.under(x) / order
        stretch = stretch if stretch.is_finite() else acb(1)
        return chopped(stretch**order / lead).root(order) / stretch

    def _finite_singular(self, point: acb, order: int) -> Singular:
        slope = self.integrand.slope
        lead = chopped(slope.free(point) / slope.under(acb_poly([point, 1]))[order])
        pole = -sum(power for root, power in self.weight_roots if root.overlaps(point))
        return Singular(point, complex(point), order, lead, pole, self._clear_radius(complex(point), point, TRAP_SHARE))

    def _singular_at_infinity(self) -> Singular:
        extent = sum(abs(order * root) for root, order in self.slope.roots)
        trap = TRAP_SHARE / (max([extent, *map(abs, self._points)]) or 1)
        order, pole = (2 + sum(power for _, power in function.roots) for function in (self.slope, self.weight))
        return Singular(None, complex(math.inf), order, chopped(-_lead(self.integrand.slope)), pole, trap)

    def height(self, x: acb, angles: Sequence[float]) -> acb:
        """f, with each logarithm's imaginary part within pi of the given angle."""
        value = self._top(x) / self._under(x)
        if not self.has_sheets:
            return value
        for (coefficient, argument), angle in zip(self.integrand.logarithms, angles, strict=True):
            if not coefficient.is_zero():
                inside = at(argument, x)
                halves = 1 if inside.real < 0 else 0  # a ball that lies across the cut has no narrow logarithm
                log = (-inside if halves else inside).log()
                if log.is_finite():
                    halves += 2 * round((angle - float(log.imag) - halves * math.pi) / TURN)
                value += coefficient * (log + halves * pi_i() if halves else log)
        return value

    def moved(self, angles: Angles, start: complex, stop: complex) -> Angles:
        """The angles at the other end of a straight line."""
        return tuple(
            angle
            + sum(
                order * math.remainder(cmath.phase(stop - root) - cmath.phase(start - root), TURN)
                for root, order in argument.roots
            )
            for angle, argument in zip(angles, self.arguments, strict=True)
        )

    def period(self, turns: Turns) -> acb:
        """What these turns add to f."""
        if turns not in self._periods:
            with ctx.workprec(self.precision):
                pairs = zip(self.integrand.logarithms, turns, strict=True)
                self._periods[turns] = chopped(2 * pi_i() * total(log.coefficient * n for log, n in pairs))
        return self._periods[turns]

    def lift(self, mark: int, turns: Turns) -> Lift:
        return Lift(mark, self._sheets.setdefault(complex(self.period(turns)), turns))

    def merged(self, weights: Mapping[Lift, int], z: acb) -> dict[Lift, int]:
        """The lifts of one mark on which exp(-z f) is exactly the same become one, so that they cancel exactly.

        The two ends of a loop round log(t) do that at a whole z, and may be larger than the rest by any factor.
        """
        firsts: dict[int, Lift] = {}
        classes: dict[Hashable, Lift] = {}
        found: dict[Lift, int] = {}
        for lift, weight in weights.items():
            turns = added(lift.turns, firsts.setdefault(lift.mark, lift).turns, -1)
            with ctx.workprec(self.precision):
                cycles = z * total(log.coefficient * n for log, n in zip(self.integrand.logarithms, turns, strict=True))
                fraction = cycles - cycles.real.floor()
            if fraction.is_exact():
                lift = classes.setdefault((lift.mark, fraction.real.man_exp(), fraction.imag.man_exp()), lift)
            found[lift] = found.get(lift, 0) + weight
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
_BY_A_LITTLE = (
    "by about 1e-9, and take `value` of a `contour_integral`, which then changes by about 1e-9 |z| of itself. The "
    "series and `hyperasymptotic` are of no use so near"
)
_ABOUT_AN_END = ". Or, if the integrand is even about that point, double the path by its mirror image"


def turns_between(angles: Sequence[float], base: Sequence[float]) -> Turns:
    return tuple(round((angle - low) / TURN) for angle, low in zip(angles, base, strict=True))


def added(turns: Turns, more: Turns, times: int = 1) -> Turns:
    return tuple(a + times * b for a, b in zip(turns, more, strict=True))
