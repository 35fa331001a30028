"""Higher-order Stokes lines: where the singulants from i to j and from j to k point the same way.

Each runs through the crossings of those two Stokes lines, one for each arg z, and is active where both lines are. So
it is traced from a crossing, and cut where another higher-order line may switch one of its two singulants on or off.
"""

from __future__ import annotations

import cmath
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import pairwise

from hyperstokes.kinds.perturbed.lines import LONGEST, Window, intersections, is_same
from hyperstokes.kinds.perturbed.measuring import COUNTS, measured
from hyperstokes.kinds.perturbed.network import Crossing, Network
from hyperstokes.kinds.perturbed.roots import BASE, Lost, Sheet, Singulant

WIDEST_RATIO = 1e4  # of the two singulants; the line is then all but at the zero of one
MOST_MEASURED = 6  # stretches of one line; with more it runs along another, and they are too short to tell
RATIO_STEP = 0.3  # in the logarithm of that ratio


@dataclass(eq=False)
class HigherOrderLine:
    parts: tuple[Singulant, Singulant]
    sheets: list[Sheet]
    known: dict[int, bool | None] = field(default_factory=dict)  # at the crossings, by the nearest sheet's place

    @property
    def walks(self) -> list[tuple[Singulant, Singulant]]:
        """From i through j to k; and back, unless i is the series of an equation that is not homogeneous."""
        first, second = self.parts
        return [self.parts] if first.i == BASE else [self.parts, (second.reversed(), first.reversed())]

    @property
    def sums(self) -> list[Singulant]:
        return [Singulant(first.i, second.j, first.offset + second.offset) for first, second in self.walks]

    @property
    def points(self) -> list[complex]:
        return [sheet.x for sheet in self.sheets]


def higher_order_lines(networks: Sequence[Network]) -> list[HigherOrderLine]:
    """Those through the crossings of these networks at which neither line is inactive."""
    lines: list[HigherOrderLine] = []
    crossings = [each for network in networks for each in network.crossings]
    window = networks[0].window
    for crossing, is_active in sorted(crossings, key=lambda each: each[1] is False):
        if not any(_noted(window, line, crossing, is_active) for line in lines) and is_active is not False:
            lines.append(_traced(window, crossing, networks[0].limit))
            _noted(window, lines[-1], crossing, is_active)
    return lines


def _noted(window: Window, line: HigherOrderLine, crossing: Crossing, is_active: bool | None) -> bool:
    """Whether the crossing is on this line, which then keeps its verdict."""
    sheet, parts = crossing.first.sheet, (crossing.first.line.singulant, crossing.onward)
    index = min(range(len(line.sheets)), key=lambda n: abs(line.sheets[n].x - sheet.x))
    if abs(line.sheets[index].x - sheet.x) < window.step(sheet):
        with suppress(Lost):
            own = window.carried(line.sheets[index], sheet.x)
            for walk in line.walks:
                if all(is_same(mine, own, part, sheet) for mine, part in zip(walk, parts, strict=True)):
                    line.known[index] = line.known.get(index) or is_active
                    return True
    return False


def _traced(window: Window, crossing: Crossing, limit: float) -> HigherOrderLine:
    parts, start = (crossing.first.line.singulant, crossing.onward), crossing.first.sheet

    def half(top: Singulant, bottom: Singulant) -> Iterator[Sheet]:
        def level(sheet: Sheet) -> tuple[complex, complex]:
            above, below = top(sheet), bottom(sheet)
            return cmath.log(above / below), top.slope(sheet) / above - bottom.slope(sheet) / below

        def step(sheet: Sheet) -> float:
            return min(window.step(sheet), RATIO_STEP / abs(level(sheet)[1]))

        ratio = abs(top(start) / bottom(start))
        for _, sheet in zip(range(LONGEST), window.surface.level_curve(start, level, step), strict=False):
            before, ratio = ratio, abs(top(sheet) / bottom(sheet))
            # The ratio stops rising at a saddle of it, where the line forks.
            if (
                not before < ratio < WIDEST_RATIO
                or window.is_at_an_end(sheet)
                or abs(top(sheet) + bottom(sheet)) > limit
            ):
                return
            yield sheet

    return HigherOrderLine(parts, [*reversed(list(half(*parts[::-1]))), start, *half(*parts)])


def stretches(
    network: Network, line: HigherOrderLine, others: Sequence[HigherOrderLine]
) -> Iterator[tuple[list[complex], bool | None]]:
    """Each with its verdict: that of a crossing on it, or else from both singulants as measured at its middle."""
    cuts = sorted(dict(_cuts(network.window, line, others)).items())
    ends = [(0, line.sheets[0].x), *cuts, (len(line.sheets) - 1, line.sheets[-1].x)]
    for (first, start), (last, stop) in pairwise(ends):
        points = [start, *line.points[first + 1 : last + 1], stop]
        if not any(map(network.window.holds, points)):
            continue
        verdicts = {is_active for index, is_active in line.known.items() if first + 1 < index < last} - {None}
        if not verdicts and len(cuts) <= MOST_MEASURED:
            tried = [line.sheets[n] for n in {first + (last - first) * third // 3 for third in (1, 2)}]
            found = [measured(network.equation, part, tried, COUNTS[:1]).is_active for part in line.parts]
            verdicts = {False if False in found else all(found) or None}
        yield points, verdicts.pop() if len(verdicts) == 1 else None


def _cuts(window: Window, line: HigherOrderLine, others: Sequence[HigherOrderLine]) -> Iterator[tuple[int, complex]]:
    for other in (other for other in others if other is not line):
        for x, m, n in intersections(line.points, other.points):
            if any(abs(x - place) < radius for place, radius in window.circles.items()):
                continue  # lines that end on one point together seem to cross there again and again
            with suppress(Lost):
                here, there = window.carried(line.sheets[m], x), window.carried(other.sheets[n], x)
                if any(is_same(part, here, whole, there) for part in line.parts for whole in other.sums):
                    yield m, x
