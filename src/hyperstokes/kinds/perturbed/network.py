"""The Stokes lines for one arg z, the new lines from their crossings, and which stretches are active.

Where a line from i to j crosses one from j to k, a line from i to k passes, with the sum of their singulants. Write A
for what a line switches on, over what switches it on. Going round the crossing either way must give the same
solutions, so past it

    A_ik becomes A_ik - sign(Im(chi_ij' / chi_jk')) A_ij A_jk.

Activity changes nowhere else. The sum is larger than its parts, so crossings are taken in the order of its size: all
that bears on one is then already known. Each line's A is measured near its start, and carried along it at leading
order. Where that leaves a stretch open, the stretch is measured itself.
"""

from __future__ import annotations

import cmath
import heapq
import math
import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, pairwise, product
from typing import NamedTuple

import numpy as np
from flint import acb

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.lines import (
    LONGEST,
    SAME,
    Degenerate,
    Line,
    Window,
    meeting,
    place_on,
    transferred,
)
from hyperstokes.kinds.perturbed.measuring import COUNTS, INACTIVE, UNDECIDED, Activity, Multiplier, measured
from hyperstokes.kinds.perturbed.roots import BASE, Lost, Sheet, Singulant, same_sheet
from hyperstokes.kinds.perturbed.sources import Source, starts
from hyperstokes.numerics.polylines import crossings
from hyperstokes.progress import with_progress

MOST_LINES = 150
TILT = 1e-3  # radians by which arg z is lowered if a line meets a turning point
CARRYING_ERROR = 0.002  # relative, of a multiplier that is carried along a line by Simpson's rule
CANCELS = 0.15  # two terms cancel if they leave less than this share, and their errors allow that
REMAINS = 0.5
SAME_POWER = 0.1
TRIED_POINTS = 3  # of a stretch
MOST_HARD_STRETCHES = 5  # after so many have stayed undecided, no more are tried with many terms


class Arm(NamedTuple):
    """A line at a crossing."""

    line: Line
    sheet: Sheet

    @property
    def size(self) -> float:
        return abs(self.line.singulant(self.sheet))


class Crossing(NamedTuple):
    """Of a line from i to j with one from j to k."""

    first: Arm
    second: Arm

    @property
    def onward(self) -> Singulant:
        """From j to k, on the sheet of the first."""
        return transferred(self.second.line.singulant, self.second.sheet, self.first.sheet)

    @property
    def sum(self) -> Singulant:
        first = self.first.line.singulant
        return Singulant(first.i, self.onward.j, first.offset + self.onward.offset)


class Strand(NamedTuple):
    """By a symmetry, three lines or more may cross at one point, and the rule is for two. So each line is thought of
    as moved aside by an infinitesimal, at random, and so is what each crossing there adds to a line.
    """

    activity: Activity
    offset: float  # of Im(chi z), in infinitesimals
    start: complex | None  # where it was added, in infinitesimals from the point


@dataclass
class Stretch:
    """Of a line, from this size on."""

    size: float
    activity: Activity | None  # None until it is measured
    start: complex | None = None  # the crossing at which it starts
    added: Strand | None = None  # by that crossing
    measured_to: float = 0.0  # the size up to which points have been tried


class Network:
    def __init__(self, equation: PerturbedEquation, window: Window, arg_z: float, limit: float, measures: bool) -> None:
        """Without `measures`, every stretch is undecided. `limit` is on |chi|, and may come out lower."""
        self.equation, self.window, self.heading, self.limit = equation, window, cmath.rect(1, arg_z), limit
        self.measures = measures
        self.stretches: dict[Line, list[Stretch]] = {}
        self.parents: dict[Line, Crossing] = {}  # of each new line
        self.crossings: list[tuple[Crossing, bool | None]] = []  # with whether both lines are active there
        self.is_tilted = False
        self._waiting: list[tuple[float, int, Crossing]] = []
        self._order, self._chance, self._offsets = count(), random.Random(0), dict[Line, float]()
        self._hard_stretches = 0
        for source in with_progress(window.sources, "the turning points and singular points"):
            for singulant, sheet, is_bystander in starts(window.surface, source, self.heading):
                with suppress(Lost):
                    line = window.line(singulant, sheet, self.heading, limit, source)
                    line.weakness = self._weakness(line, source)
                    # A linear equation splits near the point, and a bystander's part of it is regular.
                    self._add(line, INACTIVE if is_bystander and equation.is_linear else None)
        while self._waiting and self._waiting[0][0] < self.limit:
            size, _, crossing = heapq.heappop(self._waiting)
            if len(self.stretches) >= MOST_LINES + len(window.points):
                self.limit = size
            else:
                self._resolve(crossing, size)

    def _weakness(self, line: Line, source: Source) -> float:
        """Near the source A is a function of chi z, so its power of z is its power of w over that of chi."""
        sheet, surface, singulant = line.anchor, self.window.surface, line.singulant
        exponent = singulant.slope(sheet) * complex(source.stretch(acb(sheet.x))) / singulant(sheet)
        weakness = self.equation.forcing_degree / abs(exponent) if singulant.i == BASE else 0.0
        if not sheet.ys:
            rate = surface.first_correction(sheet, singulant.j) - surface.first_correction(sheet, singulant.i)
            weakness -= (rate * singulant(sheet) / singulant.slope(sheet)).real
        return max(weakness, 0)

    def _add(self, line: Line, activity: Activity | None) -> None:
        self.stretches[line], self._offsets[line] = [Stretch(0, activity)], self._chance.uniform(-1, 1)
        if len(line.sheets) >= LONGEST:
            self.limit = min(self.limit, line.sizes[-1])
        for other in self.stretches:
            for crossing in self._crossings(line, other):
                heapq.heappush(self._waiting, (crossing.first.size + crossing.second.size, next(self._order), crossing))

    def _crossings(self, one: Line, other: Line) -> Iterator[Crossing]:
        window = self.window
        for m, n, x in crossings(np.array(one.points), np.array(other.points)):
            if one is other and m <= n + 1:
                continue
            with suppress(Lost, ZeroDivisionError):
                arms = Arm(one, window.carried(one.sheets[m], x)), Arm(other, window.carried(other.sheets[n], x))
                for (first, here), (second, there) in (arms, arms[::-1]):
                    i, j = (place_on(index, there, here) for index in second.singulant[:2])
                    if same_sheet(here, there) and first.singulant.j == i and first.singulant.i != j:
                        here, there = window.crossing(first.singulant, here, second.singulant, there, self.heading)
                        yield Crossing(Arm(first, here), Arm(second, there))

    def _resolve(self, crossing: Crossing, size: float) -> None:
        products = list(self._products(crossing))
        verdicts = {strand.activity.is_active for strand in products}
        self.crossings.append((crossing, True if True in verdicts else None if verdicts else False))
        if not products:
            return
        singulant, sheet = crossing.sum, crossing.first.sheet
        line = next((line for line in self.stretches if self.window.passes(line, singulant, sheet)), None)
        if line is None:
            line = self.window.line(singulant, sheet, self.heading, self.limit, None)
            self.parents[line], line.weakness = crossing, sum(arm.line.weakness for arm in crossing)
            # No earlier crossing has made it active. Only where lines may be missing is that in doubt.
            is_sure = self.equation.is_linear and not self.window.surface.has_cuts
            self._add(line, INACTIVE if is_sure else None)
        arm = Arm(line, self.window.carried(line.sheets[line.index(size)], sheet.x))
        for strand in products:
            if multiplier := strand.activity.multiplier:
                strand = strand._replace(activity=Activity(True, multiplier._replace(sheet=arm.sheet)))
            after = self._sum(self.activity(line, size), strand.activity, arm)
            self.stretches[line].append(Stretch(size, after, sheet.x, strand))

    def _products(self, crossing: Crossing) -> Iterator[Strand]:
        """What the crossing adds to the line from i to k."""
        slopes = [arm.line.singulant.slope(arm.sheet) * self.heading for arm in crossing]
        firsts = self._strands(crossing.first)
        for strands in product(firsts, self._strands(crossing.second) if firsts else []):
            place = meeting(slopes[0], slopes[1], strands[0].offset, strands[1].offset)
            pairs = zip(strands, slopes, strict=True)
            if any(strand.start is not None and (slope * (place - strand.start)).real < 0 for strand, slope in pairs):
                continue
            activity = Activity(True) if all(strand.activity.is_active for strand in strands) else UNDECIDED
            first, second = map(self._carried, (strand.activity.multiplier for strand in strands), crossing)
            if first and second:
                size = -math.copysign(1, (slopes[0] / slopes[1]).imag) * first.size * second.size
                activity = Activity(
                    True, Multiplier(size, first.power + second.power, first.error + second.error, first.sheet)
                )
            yield Strand(activity, sum(strand.offset for strand in strands), place)

    def _strands(self, arm: Arm) -> list[Strand]:
        """What comes along the line to the crossing, and what other crossings at the same point have added to it."""
        before = Strand(self.activity(arm.line, arm.size * (1 - 2 * SAME)), self._offsets[arm.line], None)
        added = (each.added for each in self.stretches[arm.line] if abs(each.size - arm.size) <= SAME * arm.size)
        return [strand for strand in (before, *added) if strand and strand.activity.is_active is not False]

    def _sum(self, before: Activity, added: Activity, arm: Arm) -> Activity | None:
        """None if their multipliers do not decide it."""
        if before.is_active is False and added.is_active:
            return added
        old, new = self._carried(before.multiplier, arm), added.multiplier
        if old is None or new is None:
            return None
        error, gap = old.error + new.error, old.power - new.power
        if abs(gap) > SAME_POWER + error:
            larger = old if gap.real > 0 else new
            return Activity(True, larger if abs(gap.real) > SAME_POWER else None)
        share = abs(old.size + new.size) / max(abs(old.size), abs(new.size))
        if error < CANCELS and share < min(CANCELS, 3 * error):
            return INACTIVE
        if error < CANCELS and share > REMAINS:
            return Activity(True, Multiplier(old.size + new.size, old.power, error / share, arm.sheet))
        return None

    def _carried(self, multiplier: Multiplier | None, arm: Arm) -> Multiplier | None:
        """Along its line, where its logarithm changes by the integral of the difference of the two solutions' p_1."""
        if multiplier is None or not self.equation.is_linear:
            return None
        line, surface, change = arm.line, self.window.surface, 0j

        def rate(sheet: Sheet) -> complex:
            return surface.first_correction(sheet, line.singulant.j) - surface.first_correction(sheet, line.singulant.i)

        for start, stop in pairwise(between(line, multiplier.sheet, arm.sheet)):
            middle = surface.moved(start, (start.x + stop.x) / 2)
            change += (rate(start) + 4 * rate(middle) + rate(stop)) * (stop.x - start.x) / 6
        return Multiplier(
            multiplier.size * cmath.exp(change), multiplier.power, multiplier.error + CARRYING_ERROR, arm.sheet
        )

    def activity(self, line: Line, size: float, stretch: Stretch | None = None) -> Activity:
        """Of the stretch that holds this size. Only its part up to there is measured, as the rest may yet change."""
        stretch = stretch or next(each for each in reversed(self.stretches[line]) if each.size <= size * (1 + SAME))
        is_open = stretch.activity is None or (stretch.activity.is_active is None and size > 2 * stretch.measured_to)
        if is_open and self.measures:
            counts = COUNTS if line.source and not stretch.size and self.equation.order < 3 else COUNTS[:2]
            if self._hard_stretches >= MOST_HARD_STRETCHES:
                counts = COUNTS[:1]
            stretch.activity = measured(
                self.equation, line.singulant, _tried(line, stretch.size, size), line.weakness, counts
            )
            if stretch.activity.is_active is None:
                self._hard_stretches += 1
            stretch.measured_to = size
        return stretch.activity or UNDECIDED


def between(line: Line, start: Sheet, stop: Sheet) -> list[Sheet]:
    """The path along a line from one sheet on it to another."""
    first, last = (line.index(abs(line.singulant(sheet))) for sheet in (start, stop))
    inner = line.sheets[min(first, last) + 1 : max(first, last) + 1]
    return [start, *(inner if first <= last else inner[::-1]), stop]


def _tried(line: Line, low: float, high: float) -> list[Sheet]:
    """Near its source a singulant is mostly the nearest. Elsewhere the lines that cross at the ends are in the way."""
    inside = [sheet for sheet, size in zip(line.sheets, line.sizes, strict=True) if low < size < high]
    if line.source and not low:
        beyond = [sheet for sheet in inside if abs(line.singulant(sheet)) >= abs(line.singulant(line.anchor))]
        inside = beyond or inside[-1:]
        shares = np.linspace(0, 0.9, TRIED_POINTS)
    else:
        shares = np.linspace(0.1, 0.9, TRIED_POINTS)
    return [inside[n] for n in dict.fromkeys(int(share * len(inside)) for share in shares)] if inside else []


def network_at(
    equation: PerturbedEquation, window: Window, arg_z: float, limit: float, measures: bool = True
) -> Network:
    """If a line meets a turning point, it is the network of a slightly smaller arg z."""
    for tilt in (0, TILT, 3 * TILT, 10 * TILT):
        with suppress(Degenerate):
            network = Network(equation, window, arg_z - tilt, limit, measures)
            network.is_tilted = tilt > 0
            return network
    raise AccuracyError("Stokes lines run into turning points at every arg z nearby; the points are too close together")
