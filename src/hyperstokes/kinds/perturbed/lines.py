"""Stokes lines as curves: how they are traced, and where two cross."""

from __future__ import annotations

import math
from bisect import bisect
from dataclasses import dataclass

from hyperstokes.kinds.perturbed.points import SpecialPoints
from hyperstokes.kinds.perturbed.roots import BASE, STEP_SHARE, Lost, Sheet, Singulant, Surface, nearest, same_sheet
from hyperstokes.kinds.perturbed.sources import CIRCLE, FIRST_ANGLE, Source, at_infinity

SMALLEST = 1e-6  # of a singulant on the circle; its line is traced inwards so far
STEPS_ACROSS = 40  # of the window's radius, at least
STEPS_A_PERIOD = 20
OUTSIDE = 2  # lines are traced so many times as far as the window or any point, in case they return
LONGEST = 1500  # steps, which a spiral or a closed curve would pass
INTO_A_POLE = 1e-4  # of the circle's radius
MEETS = 1e-6  # a line meets a turning point if its singulant changes by this share on the way there
SAME = 1e-5  # relative, of two singulants at one point
EXACT = 1e-12  # of a step, where Newton's method has converged


class Degenerate(ArithmeticError):
    """A line runs into a turning point, so which way it goes on depends on the side of arg z."""


@dataclass(eq=False)
class Line:
    """chi z is positive on it, and its size |chi| rises along it."""

    singulant: Singulant
    sheets: list[Sheet]
    sizes: list[float]
    anchor: Sheet  # one of the sheets: on the circle about its source, or at the crossing that gave it
    source: Source | None = None
    weakness: float = 0.0  # at most about so many derivatives of the Borel transform are finite at the singulant
    zero: complex | None = None  # where chi = 0, if it was traced back so far

    @property
    def points(self) -> list[complex]:
        return [sheet.x for sheet in self.sheets]

    def index(self, size: float) -> int:
        """Of the last point that is not beyond this size."""
        return max(bisect(self.sizes, size) - 1, 0)


class Window:
    """The part of the x-plane that is asked for, with the special points that bear on it."""

    def __init__(self, surface: Surface, points: SpecialPoints, centre: complex, radius: float) -> None:
        self.surface, self.centre, self.radius, self.period = surface, centre, radius, points.period
        self.points = points.within(centre, OUTSIDE * radius * math.sqrt(2))
        places = [complex(point.place) for point in self.points]
        self.outermost = OUTSIDE * max([radius * math.sqrt(2), *(abs(place - centre) for place in places)])
        self.circles = {
            place: CIRCLE * min([radius, self.period / 4, *(abs(place - other) for other in places if other != place)])
            for place in places
        }
        self.obstacles = {complex(point.place): point for point in self.points if point.moves_roots}
        self.sources = [
            *(
                Source(point, complex(math.log(self.circles[x]), FIRST_ANGLE))
                for point, x in zip(self.points, places, strict=True)
            ),
            *at_infinity(points, places, centre, self.outermost),
        ]
        self.knows_infinity = points.knows_infinity
        periods = [self.period, *([] if points.frequency is None else [math.tau / abs(complex(points.frequency))])]
        self._longest_step = min(periods) / STEPS_A_PERIOD

    def holds(self, x: complex) -> bool:
        return max(abs((x - self.centre).real), abs((x - self.centre).imag)) <= self.radius

    def is_beside_a_point(self, x: complex) -> bool:
        return any(abs(x - place) < radius for place, radius in self.circles.items())

    def step(self, sheet: Sheet) -> float:
        longest = min(max(self.radius, 2 * abs(sheet.x - self.centre)) / STEPS_ACROSS, self._longest_step)
        return min([longest, *(STEP_SHARE * abs(sheet.x - place) for place in self.obstacles)])

    def carried(self, sheet: Sheet, x: complex) -> Sheet:
        """Along a straight line of any length."""
        for _ in range(LONGEST):
            if (distance := abs(x - sheet.x)) <= (step := self.step(sheet)):
                return self.surface.moved(sheet, x)
            sheet = self.surface.moved(sheet, sheet.x + (x - sheet.x) * step / distance)
        raise Lost

    def is_at_an_end(self, sheet: Sheet, anchor: Sheet | None = None) -> bool:
        """A line may come in from an anchor beyond the outermost circle."""
        is_far = abs(sheet.x - self.centre) > max(self.outermost, abs(anchor.x - self.centre) if anchor else 0)
        return is_far or any(abs(sheet.x - place) < INTO_A_POLE * self.circles[place] for place in self.obstacles)

    # Tracing

    def line(self, singulant: Singulant, sheet: Sheet, heading: complex, limit: float, source: Source | None) -> Line:
        """Through this point, back to chi = 0 and on to the limit on its size."""
        anchor = self._settled(singulant, sheet, heading) if source else sheet
        inwards, outwards, first = list[Sheet](), list[Sheet](), (singulant(anchor) * heading).real

        def inward_step(here: Sheet) -> float:
            return min(self.step(here), abs(singulant(here) / singulant.slope(here)) / 2)

        for here in self.surface.level_curve(
            anchor, lambda s: (-singulant(s) * heading, -singulant.slope(s) * heading), inward_step
        ):
            if (
                not (singulant(here) * heading).real > SMALLEST * first
                or len(inwards) == LONGEST
                or self.is_at_an_end(here, anchor)
            ):
                break
            inwards.append(here)
        for here in self.surface.level_curve(
            anchor, lambda s: (singulant(s) * heading, singulant.slope(s) * heading), self.step
        ):
            outwards.append(here)
            self._require_clear(singulant, here)
            if abs(singulant(here)) > limit or len(outwards) == LONGEST or self.is_at_an_end(here, anchor):
                break
        sheets = [*reversed(inwards), anchor, *outwards]
        line = Line(singulant, sheets, [abs(singulant(each)) for each in sheets], anchor, source)
        if source is None:
            line.zero = self._zero_near(singulant, sheets[0])
        elif source.is_finite:
            line.zero = complex(source.point.place)
        return line

    def _require_clear(self, singulant: Singulant, sheet: Sheet) -> None:
        for place, point in self.obstacles.items():
            distance = abs(sheet.x - place)
            is_near = distance * abs(singulant.slope(sheet)) < MEETS * abs(singulant(sheet))
            if point.is_turning and distance < self.circles[place] and (is_near or self.is_at_an_end(sheet)):
                raise Degenerate

    def _settled(self, singulant: Singulant, sheet: Sheet, heading: complex) -> Sheet:
        for _ in range(4):
            shift = -1j * (singulant(sheet) * heading).imag / (singulant.slope(sheet) * heading)
            sheet = self.surface.moved(sheet, sheet.x + shift)
        return sheet

    def _zero_near(self, singulant: Singulant, sheet: Sheet) -> complex | None:
        shift = -singulant(sheet) / singulant.slope(sheet)
        if abs(shift) > self.step(sheet):
            return None
        sheet = self.carried(sheet, sheet.x + shift)
        return sheet.x - singulant(sheet) / singulant.slope(sheet)

    # Crossings

    def crossing(
        self, first: Singulant, here: Sheet, second: Singulant, there: Sheet, heading: complex
    ) -> tuple[Sheet, Sheet]:
        """From two sheets over one x near it, by Newton's method on both Im(chi z) = 0."""
        start, step = here.x, self.step(here)
        for _ in range(8):
            slopes = first.slope(here) * heading, second.slope(there) * heading
            shift = meeting(*slopes, (first(here) * heading).imag, (second(there) * heading).imag)
            if not abs(here.x + shift - start) < 2 * step:
                break
            here, there = self.carried(here, here.x + shift), self.carried(there, here.x + shift)
            if abs(shift) < math.sqrt(EXACT) * step:
                return here, there
        raise Lost

    def passes(self, line: Line, singulant: Singulant, sheet: Sheet) -> bool:
        """Whether this is a point of the line, with its singulant."""
        own = line.sheets[line.index(abs(singulant(sheet)))]
        if abs(own.x - sheet.x) > 2 * self.step(own):
            return False
        try:
            return is_same(line.singulant, self.carried(own, sheet.x), singulant, sheet)
        except Lost:
            return False


def meeting(a: complex, b: complex, offset_a: float, offset_b: float) -> complex:
    """The x at which Im(a x) + offset_a and Im(b x) + offset_b both vanish."""
    return (offset_b * a.conjugate() - offset_a * b.conjugate()) / (a * b.conjugate()).imag


def place_on(index: int, sheet: Sheet, other: Sheet) -> int:
    """Of the same solution, on another sheet over the same x."""
    return BASE if index == BASE else nearest(sheet.qs[index], other.qs)


def transferred(singulant: Singulant, sheet: Sheet, other: Sheet) -> Singulant:
    """The same singulant, on another sheet over the same x."""
    pair = Singulant(place_on(singulant.i, sheet, other), place_on(singulant.j, sheet, other), 0)
    return pair._replace(offset=singulant(sheet) - pair(other))


def is_same(first: Singulant, here: Sheet, second: Singulant, there: Sheet) -> bool:
    has_solutions = (place_on(first.i, here, there), place_on(first.j, here, there)) == (second.i, second.j)
    return same_sheet(here, there) and has_solutions and abs(first(here) - second(there)) < SAME * abs(first(here))
