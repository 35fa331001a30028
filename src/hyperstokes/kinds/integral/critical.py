"""The series of an integral: one for each saddle, end point and pole, on each of the nearest sheets."""

from __future__ import annotations

import itertools
import logging
import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.connections import Connections
from hyperstokes.kinds.integral.descents import Descents
from hyperstokes.kinds.integral.forms import tidy
from hyperstokes.kinds.integral.landscape import Landscape, Lift, Turns, added, at, turns_between
from hyperstokes.kinds.integral.layout import LaidPath
from hyperstokes.kinds.integral.local_series import local_terms, residue_terms
from hyperstokes.kinds.integral.paths import Corners
from hyperstokes.kinds.integral.recurrence import has_recurrence, saddle_terms
from hyperstokes.numerics.balls import chopped, pi_i
from hyperstokes.resurgence.adjacency import HIGHEST_LEVEL, Adjacency, Levels
from hyperstokes.resurgence.family import Family, in_order
from hyperstokes.resurgence.presentation import Label

logger = logging.getLogger(__name__)

FARTHEST_SHEET = HIGHEST_LEVEL + 2  # in turns; the highest level, and the estimate of its error, stay within it
MOST_SERIES = 90  # no further sheets are listed once there would be more than this
FIRST_TERMS = 16  # at least so many are found at once
SECONDS_WITH_SHEETS = 0.5  # for a sum, whose paths are traced and checked afresh at every arg z
TIED_DIGITS = 9  # distances that agree so far, in periods, differ only by rounding


class Leading(NamedTuple):
    """The first term of a mark's series."""

    skipped: int  # terms that vanish before it
    amplitude: acb
    power: acb


def _nearest_copy(t: complex, period: complex, path: Corners) -> int:
    """How many periods from t the copy nearest to the path is. Of several as near, it is the one nearest to t."""
    beside = [round(((complex(corner) - t) / period).real) for corner in path.points]
    copies = range(min(beside) - 1, max(beside) + 2)
    return min(copies, key=lambda n: (round(path.distance(t + n * period) / abs(period), TIED_DIGITS), abs(n)))


class CriticalPoints(Family):
    """A saddle's series stands for the integral through it, in the direction of width / sqrt(z); an end point's for
    that from it into its valley; and a pole's for that once round it anticlockwise.
    """

    closest = 0.0  # its paths are laid out in the x-plane

    def __init__(self, landscape: Landscape, layout: LaidPath | None = None) -> None:
        super().__init__()
        self.landscape, self.layout = landscape, layout
        # A sum from the coefficients takes hundreds of them, and beats quadrature only where a recurrence gives them.
        self.has_known_growth = self._has_recurrence = has_recurrence(landscape)
        self.depth = sum(abs(order) for _, order in (*landscape.slope_roots, *landscape.weight_roots)) + 2
        self.descents = [Descents(landscape, run) for run in (0, 1)]
        self.leading = {n: found for n in range(len(landscape.marks)) if (found := self._leading(n))}
        self.connections = Connections(landscape)
        self._terms: dict[int, list[acb]] = {}
        self._own_turns: dict[Lift, Turns] = {}
        self.remoteness = self._listed()
        if not self.remoteness:
            raise RefusalError(
                "no saddle, pole of g or end point has a series"
                + (", so the integral is 0 wherever it converges" if layout else "; give a path, to `contour_integral`")
            )
        lifts = list(self.remoteness)
        exponents = [-landscape.height_of(lift) for lift in lifts]
        places = list(map(self._place, lifts))
        order = sorted(in_order(exponents, places), key=lambda k: self._rank(lifts[k]))
        self.lifts, self.exponents = [lifts[k] for k in order], [exponents[k] for k in order]
        self.numbers = {lift: k for k, lift in enumerate(self.lifts)}
        self.amplitudes = [self.leading[lift.mark].amplitude for lift in self.lifts]
        self.powers = [self.leading[lift.mark].power for lift in self.lifts]
        logger.debug("%d series are listed; by recurrence: %s", len(lifts), self._has_recurrence)
        self._finish()
        self.adjacency = SheetAdjacency(self)
        self._present([places[k] for k in order])

    def _rank(self, lift: Lift) -> tuple[int, bool]:
        """The nearest sheets come first, and on each the poles come last."""
        return self.remoteness[lift], self.landscape.marks[lift.mark].kind == "pole"

    def _leading(self, index: int) -> Leading | None:
        """None for a saddle whose integral is zero for all z."""
        landscape, mark = self.landscape, self.landscape.marks[index]
        if mark.kind == "pole":
            terms = residue_terms(landscape, mark)
            return Leading(0, terms[0], acb(len(terms) - 1))
        count = 1 if not at(landscape.integrand.weight, mark.x).contains(0) else 2 * self.depth
        for r, term in enumerate(local_terms(landscape, mark, count)):
            if not term.contains(0):
                power = -r - acb(1) / mark.order
                return Leading(r, chopped(term * (-power).gamma()), power)
        return None

    def _listed(self) -> dict[Lift, int]:
        """Each lift, and by how many turns its sheet is away from those that the path visits."""
        landscape, count = self.landscape, len(self.landscape.arguments)
        ends = {end.lift: 0 for end in self.layout.ends if end.lift} if self.layout else {}
        # These keep their own turns. Sheets with equal f share one lift, whose turns may be those of a far period.
        shell = [self._near_path(n) for n in self.leading if landscape.marks[n].kind != "endpoint"]
        steps = [tuple(sign if m == n else 0 for m in range(count)) for n in range(count) for sign in (1, -1)]
        listed: dict[Lift, int] = {}
        for remoteness in range(FARTHEST_SHEET + 1):
            fresh: dict[Lift, Lift] = {}
            for own in shell:
                if (lift := landscape.lift(*own)) not in listed:
                    fresh.setdefault(lift, own)
            if remoteness > 1 and len(listed) + len(fresh) > MOST_SERIES:
                break
            listed |= dict.fromkeys(fresh, remoteness)
            self._own_turns |= {lift: own.turns for lift, own in fresh.items()}
            shell = [Lift(mark, added(turns, step)) for mark, turns in fresh.values() for step in steps]
        self.unlisted = [lift for lift in dict.fromkeys(landscape.lift(*own) for own in shell) if lift not in listed]
        return listed | ends

    def _near_path(self, index: int) -> Lift:
        """The principal lift; with a path, the one that is reached from its nearest point."""
        landscape, mark = self.landscape, self.landscape.marks[index]
        if self.layout is None:
            return Lift(index, (0,) * len(mark.angles))
        corner, angles = min(zip(*self.layout.strand, strict=True), key=lambda pair: abs(pair[0] - mark.at))
        return Lift(index, turns_between(landscape.moved(angles, corner, mark.at), mark.angles))

    def _place(self, lift: Lift) -> acb:
        for end in self.layout.ends if self.layout else ():
            if end.lift == lift:
                return end.t
        integrand, t = self.landscape.integrand, self.landscape.t_at(self.landscape.marks[lift.mark].x)
        if integrand.chart.frequency is None or not t.is_finite():
            return t
        period, copy = 2 * pi_i() / integrand.chart.frequency, self._own_turns[lift][0]
        if self.layout and self.layout.corners and integrand.logarithms[0].coefficient.is_zero():
            copy = _nearest_copy(complex(t), complex(period), self.layout.corners)
        return tidy(t + copy * period)

    def _present(self, places: list[acb]) -> None:
        landscape, frequency = self.landscape, self.landscape.integrand.chart.frequency
        farthest_shown = 2 if len(self.leading) == 1 else 1
        self.presentation.labels = [
            Label(self.kind(k), k, place, self.remoteness[lift] <= farthest_shown)
            for k, (lift, place) in enumerate(zip(self.lifts, places, strict=True))
        ]
        if landscape.has_sheets:
            self.presentation.mapped, self.presentation.seconds_per_sum = len(self.leading), SECONDS_WITH_SHEETS
        if any(leading.skipped for leading in self.leading.values()):
            self.presentation.notes.append("g vanishes at a saddle or an end point, so the power there is lower.")
        for index, mark in enumerate(landscape.marks):
            if index not in self.leading:
                self.presentation.notes.append(
                    f"The integral through the saddle {landscape.name(mark.x)} is 0; it has no series."
                )
        if self.layout and self.layout.starts_on_a_cut:
            self.presentation.notes.append(
                "The path starts on a logarithm's cut, with the argument +pi; start below it for -pi."
            )
        if landscape.has_sheets:
            self.presentation.notes.append(
                "f has infinitely many sheets or periods; the series on the nearest are listed."
            )
        elif frequency is not None:
            self.presentation.notes.append("The integrand is periodic, and points a period apart share one series.")

    def coefficients(self, k: int, count: int) -> list[acb]:
        """Without a recurrence they are found all at once. They are the same on every sheet."""
        if self._has_recurrence:
            return super().coefficients(k, count)
        index = self.lifts[k].mark
        if (known := len(self._terms.get(index, []))) < count:
            with ctx.workprec(self.precision):
                self._terms[index] = self._series(index, max(count, FIRST_TERMS, known * 3 // 2))
        return self._terms.get(index, [])[:count]

    def _coefficients(self, k: int) -> Iterator[acb]:
        index = self.lifts[k].mark
        terms = itertools.islice(saddle_terms(self.landscape, index), self.leading[index].skipped, None)
        first = next(terms)
        yield acb(1)
        yield from (term / first for term in terms)

    def _series(self, index: int, count: int) -> list[acb]:
        landscape, mark, (skipped, amplitude, power) = self.landscape, self.landscape.marks[index], self.leading[index]
        if mark.kind == "pole":
            terms = [term / amplitude for term in residue_terms(landscape, mark)[1:]]
            return [acb(1), *terms, *[acb(0)] * count]
        first, *terms = local_terms(landscape, mark, skipped + count)[skipped:]
        # A term is taken for 0 only if its ball is far narrower than the farthest singularity would make the term.
        across_disc = abs(landscape.slope(mark.at + mark.radius)) * mark.radius
        widest = max(across_disc, *(abs(offset) for offset in self.plane.offsets[0]))
        found, factor, least = [acb(1)], 1 / first, abs(first) * arb(2) ** -(self.precision // 2)
        for r, term in enumerate(terms):
            factor, least = factor * (r - power), least / widest
            found.append(chopped(term * factor) if term.rad() < least else term * factor)
        return found

    def first_series(self, mark: int) -> int:
        """The series of one mark are the same on every sheet, and the first has the most neighbours listed."""
        return next(k for k, lift in enumerate(self.lifts) if lift.mark == mark)

    def kind(self, k: int) -> str:
        return self.landscape.marks[self.lifts[k].mark].kind

    def terminates(self, k: int) -> bool:
        return self.kind(k) == "pole"


class SheetAdjacency(Adjacency):
    """A pole switches nothing on, and nothing switches on an end point. With sheets the graph is infinite."""

    has_exact_multipliers = True

    def __init__(self, family: CriticalPoints) -> None:
        super().__init__(family.plane, is_finite=not family.landscape.has_sheets)
        self.family = family

    def is_apart(self, k: int, j: int) -> bool:
        return self.family.kind(k) == "pole" or self.family.kind(j) == "endpoint"

    def levels(self, k: int) -> Levels:
        family, farthest = self.family, max(self.family.remoteness.values())
        if not farthest or family.kind(k) == "pole":
            return Levels()
        return Levels(max(0, min(HIGHEST_LEVEL, farthest - family.remoteness[family.lifts[k]] - 1)))

    def nearest_unlisted(self, k: int) -> float:
        start, connections = self.family.lifts[k], self.family.connections
        if self.family.kind(k) == "pole":
            return math.inf
        gaps = {lift: abs(complex(connections.gap(start, lift))) for lift in self.family.unlisted}
        nearest = (gaps[lift] for lift in sorted(gaps, key=gaps.__getitem__) if connections.count(start, lift))
        return next(nearest, math.inf)
