"""The series of an integral: those of each saddle, end point, pole and branch point, on each of the nearest sheets."""

from __future__ import annotations

import itertools
import logging
import math
from collections.abc import Iterator

from flint import acb, arb, ctx

from hyperstokes.kinds.integral.connections import Connections
from hyperstokes.kinds.integral.descents import Descents
from hyperstokes.kinds.integral.doubles import within_doubles
from hyperstokes.kinds.integral.forms import VanishingError, tidy
from hyperstokes.kinds.integral.landscape import Landscape, Lift, Turns, added, turns_between
from hyperstokes.kinds.integral.layout import LaidPath
from hyperstokes.kinds.integral.local_series import Part, depth_of, local_terms, parts_of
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
SECONDS_WITH_SHEETS = 0.2  # for a sum, whose paths are shared only by close arg z
TIED_DIGITS = 9  # distances that agree so far, in periods, differ only by rounding


def _nearest_copy(t: complex, period: complex, path: Corners) -> int:
    """How many periods from t the copy nearest to the path is. Of several as near, it is the one nearest to t."""
    beside = [round(((complex(corner) - t) / period).real) for corner in path.points]
    copies = range(min(beside) - 1, max(beside) + 2)
    return min(copies, key=lambda n: (round(path.distance(t + n * period) / abs(period), TIED_DIGITS), abs(n)))


class CriticalPoints(Family):
    """A simple saddle's series stands for the integral through it, in the direction of width / sqrt(z); a plain end
    point's for that from it into its valley; and a pole's for that once round it anticlockwise. Any other mark's
    series add up to the integral from it into its first valley, as `local_series` says.
    """

    closest = 0.0  # its paths are laid out in the x-plane
    least_exponent = 1e-280  # beside a caustic they are tiny, and only their differences must fit a double

    def __init__(self, landscape: Landscape, layout: LaidPath | None = None) -> None:
        super().__init__()
        self.landscape, self.layout = landscape, layout
        # A sum from the coefficients takes hundreds of them, and beats quadrature only where a recurrence gives them.
        self.has_known_growth = self._has_recurrence = has_recurrence(landscape)
        self.depth = depth_of(landscape)
        self.leading = {n: parts for n, mark in enumerate(landscape.marks) if (parts := parts_of(landscape, mark))}
        self.descents = [Descents(landscape, self.leading, run) for run in (0, 1)]
        self.connections = Connections(landscape, self.leading)
        self._terms: dict[tuple[int, int], list[acb]] = {}
        self._own_turns: dict[Lift, Turns] = {}
        self.remoteness = self._listed()
        if not self.remoteness:
            raise VanishingError(
                "no saddle, end point, or pole or branch point of g has a series"
                + (", so the integral is 0 wherever it converges" if layout else "; give a path, to `contour_integral`")
            )
        lifts = list(self.remoteness)
        exponents = [-landscape.height_of(lift) for lift in lifts]
        places = list(map(self._place, lifts))
        order = sorted(in_order(exponents, places), key=lambda k: self._rank(lifts[k]))
        self.lifts, self.exponents = [lifts[k] for k in order], [exponents[k] for k in order]
        self.numbers = {lift: k for k, lift in enumerate(self.lifts)}
        self.amplitudes = [self.part(k).amplitude for k in range(len(lifts))]
        self.powers = [self.part(k).power for k in range(len(lifts))]
        logger.debug("%d series are listed; by recurrence: %s", len(lifts), self._has_recurrence)
        self._finish()
        self.adjacency = SheetAdjacency(self)
        self._present([places[k] for k in order])

    def _rank(self, lift: Lift) -> tuple[int, bool]:
        """The nearest sheets come first, and on each the poles come last."""
        return self.remoteness[lift], bool(self.leading[lift.mark][lift.part].residue)

    def _listed(self) -> dict[Lift, int]:
        """Each lift, and by how many turns its sheet is away from those that the path visits."""
        landscape, count = self.landscape, len(self.landscape.arguments)
        # These keep their own turns. Sheets with equal f share one lift, whose turns may be those of a far period.
        shell = [self._near_path(n) for n, parts in self.leading.items() if any(part.is_reached for part in parts)]
        steps = [tuple(sign if m == n else 0 for m in range(count)) for n in range(count) for sign in (1, -1)]
        listed: dict[Lift, int] = {}
        for remoteness in range(FARTHEST_SHEET + 1):
            fresh: dict[Lift, Lift] = {}
            for own in shell:
                if (lift := landscape.lift(*own)) not in listed:
                    fresh.setdefault(lift, own)
            if remoteness > 1 and len(self._reached([*listed, *fresh])) > MOST_SERIES:
                break
            listed |= dict.fromkeys(fresh, remoteness)
            self._own_turns |= {lift: own.turns for lift, own in fresh.items()}
            shell = [Lift(mark, added(turns, step)) for mark, turns, _ in fresh.values() for step in steps]
        beyond = dict.fromkeys(landscape.lift(*own) for own in shell)
        self.unlisted = self._reached([lift for lift in beyond if lift not in listed])
        found = {lift: listed[lift._replace(part=0)] for lift in self._reached(list(listed))}
        for mark, turns, _ in (end.lift for end in (self.layout.ends if self.layout else ()) if end.lift):
            found |= {landscape.lift(mark, turns, n): 0 for n in range(len(self.leading[mark]))}
        return found

    def _reached(self, lifts: list[Lift]) -> list[Lift]:
        """The parts of each that a passing path can have."""
        return [
            lift._replace(part=n) for lift in lifts for n, part in enumerate(self.leading[lift.mark]) if part.is_reached
        ]

    def _near_path(self, index: int) -> Lift:
        """The principal lift; with a path, the one that is reached from its nearest point."""
        landscape, mark = self.landscape, self.landscape.marks[index]
        if self.layout is None:
            return Lift(index, (0,) * len(mark.angles))
        corner, angles = min(zip(*self.layout.strand, strict=True), key=lambda pair: abs(pair[0] - mark.at))
        return Lift(index, turns_between(landscape.moved(angles, corner, mark.at), mark.angles))

    def _place(self, lift: Lift) -> acb:
        for end in self.layout.ends if self.layout else ():
            if end.lift and self.landscape.lift(end.lift.mark, end.lift.turns, lift.part) == lift:
                return end.t
        integrand, t = self.landscape.integrand, self.landscape.t_at(self.landscape.marks[lift.mark].x)
        if integrand.chart.frequency is None or not t.is_finite():
            return t
        period, copy = 2 * pi_i() / integrand.chart.frequency, self._own_turns[lift._replace(part=0)][0]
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
        marks = [landscape.marks[index] for index in self.leading]
        if any(mark.power.real > 0 and not mark.is_singular for mark in marks):
            self.presentation.notes.append("g vanishes at a saddle or an end point, so the power there is lower.")
        for index, mark in enumerate(landscape.marks):
            if len(parts := self.leading.get(index, [])) > 1:
                self.presentation.notes.append(
                    f"f has {mark.order} valleys about {landscape.name(mark.x)}, where {len(parts)} series share "
                    "one exponent."
                )
            elif not parts and mark.kind == "saddle":
                self.presentation.notes.append(
                    f"The integral through the saddle {landscape.name(mark.x)} is 0; it has no series."
                )
        if self.layout and self.layout.starts_on_a_cut:
            self.presentation.notes.append(
                "The path starts on a logarithm's cut, or a power's, with the argument +pi; start below it for -pi."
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
        key = self.lifts[k].mark, self.lifts[k].part
        if (known := len(self._terms.get(key, []))) < count:
            with ctx.workprec(self.precision):
                self._terms[key] = self._series(k, max(count, FIRST_TERMS, known * 3 // 2))
        return self._terms.get(key, [])[:count]

    def _coefficients(self, k: int) -> Iterator[acb]:
        skipped = round(-float(self.powers[k].real) - 0.5)
        terms = itertools.islice(saddle_terms(self.landscape, self.lifts[k].mark), skipped, None)
        first = next(terms)
        yield acb(1)
        yield from (term / first for term in terms)

    @within_doubles()
    def _series(self, k: int, count: int) -> list[acb]:
        mark, part, power = self.landscape.marks[self.lifts[k].mark], self.part(k), self.powers[k]
        if part.residue:
            return [acb(1), *(term / part.amplitude for term in part.residue[1:]), *[acb(0)] * count]
        first, *terms = local_terms(self.landscape, mark, part.first + mark.order * count)[part.first :: mark.order]
        # A term is taken for 0 only if its ball is far narrower than the farthest singularity would make the term.
        across_disc = float((mark.radius / abs(mark.width)) ** mark.order)
        widest = max(across_disc, *(abs(offset) for offset in self.plane.offsets[0]))
        found, factor, least = [acb(1)], 1 / first, abs(first) * arb(2) ** -(self.precision // 2)
        for r, term in enumerate(terms):
            factor, least = factor * (r - power), least / widest
            found.append(chopped(term * factor) if term.rad() < least else term * factor)
        return found

    def first_series(self, mark: int, part: int = 0) -> int:
        """The series of one mark are the same on every sheet, and the first has the most neighbours listed."""
        return next(k for k, lift in enumerate(self.lifts) if (lift.mark, lift.part) == (mark, part))

    def part(self, k: int) -> Part:
        return self.leading[self.lifts[k].mark][self.lifts[k].part]

    def kind(self, k: int) -> str:
        return self.part(k).kind

    def terminates(self, k: int) -> bool:
        return self.kind(k) == "pole"


class SheetAdjacency(Adjacency):
    """A pole switches nothing on, and nothing switches on a plain end point. With sheets the graph is infinite."""

    has_exact_multipliers = True

    def __init__(self, family: CriticalPoints) -> None:
        super().__init__(family.plane, is_finite=not family.landscape.has_sheets)
        self.family = family
        self.has_whole_constants = not family.landscape.integrand.exponents and all(
            mark.order == 1 or (mark.order == 2 and mark.kind == "saddle" and not mark.is_singular)
            for mark in family.landscape.marks
        )

    def is_apart(self, k: int, j: int) -> bool:
        return self.family.kind(k) == "pole" or not self.family.part(j).is_reached

    def levels(self, k: int) -> Levels:
        family, farthest = self.family, max(self.family.remoteness.values())
        if not farthest or family.kind(k) == "pole":
            return Levels()
        return Levels(max(0, min(HIGHEST_LEVEL, farthest - family.remoteness[family.lifts[k]] - 1)))

    @within_doubles()
    def nearest_unlisted(self, k: int) -> float:
        start, connections = self.family.lifts[k], self.family.connections
        if self.family.kind(k) == "pole":
            return math.inf
        gaps = {lift: abs(complex(connections.gap(start, lift))) for lift in self.family.unlisted}
        nearest = (gaps[lift] for lift in sorted(gaps, key=gaps.__getitem__) if connections.count(start, lift) != 0)
        return next(nearest, math.inf)
