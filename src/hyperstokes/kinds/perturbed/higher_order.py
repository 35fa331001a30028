"""Higher-order Stokes lines: where the singulants from i to j and from j to k point the same way.

Each runs through the crossings of those two Stokes lines, one for each arg z, and is active where both lines are. So
it is traced from a crossing, and cut where another higher-order line may switch one of its two singulants on or off.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np

from hyperstokes.kinds.perturbed.lines import LONGEST, SAME, Window, is_same, transferred
from hyperstokes.kinds.perturbed.measuring import COUNTS, measured
from hyperstokes.kinds.perturbed.network import Crossing, Network
from hyperstokes.kinds.perturbed.roots import BASE, Lost, Sheet, Singulant, same_sheet
from hyperstokes.numerics import polylines

WIDEST_RATIO = 1e4  # of the two singulants; the line is then all but at the zero of one
MOST_MEASURED = 6  # stretches of one line; with more it runs along another, and they are too short to tell
PARALLEL = 1e-3  # radians
RATIO_STEP = 0.3  # in the logarithm of that ratio


Walk = tuple[Singulant, Singulant]  # from i to j, and from j to k


@dataclass(eq=False)
class HigherOrderLine:
    walks: list[Walk]  # several share it if they can be reversed, or by a symmetry
    sheets: list[Sheet]
    known: dict[int, set[bool | None]] = field(default_factory=dict)  # at the crossings, by the nearest sheet's place

    @property
    def parts(self) -> list[Singulant]:
        """Of the walks; and reversed, since a homogeneous equation has those lines at the opposite z."""
        forwards = [part for walk in self.walks for part in walk]
        return forwards + [part.reversed() for part in forwards if part.i != BASE]

    @property
    def sums(self) -> list[Singulant]:
        return [Singulant(first.i, second.j, first.offset + second.offset) for first, second in self.walks]

    @property
    def points(self) -> list[complex]:
        return [sheet.x for sheet in self.sheets]


def higher_order_lines(networks: Sequence[Network]) -> list[HigherOrderLine]:
    """Those through the crossings of these networks at which neither line is inactive."""
    lines: list[HigherOrderLine] = []
    window = networks[0].window
    crossings = [
        each for one in networks for each in one.crossings if not window.is_beside_a_point(each[0].first.sheet.x)
    ]
    for crossing, is_active in sorted(crossings, key=lambda each: each[1] is False):
        if not any(_noted(window, line, crossing, is_active) for line in lines) and is_active is not False:
            lines.append(_traced(window, crossing, networks[0].limit))
            _noted(window, lines[-1], crossing, is_active)
    return lines


def _ratio(walk: Walk, sheet: Sheet) -> tuple[complex, complex]:
    """The logarithm of the ratio of the two singulants, which is real on the line, and its derivative."""
    above, below = (part(sheet) for part in walk)
    return cmath.log(above / below), walk[0].slope(sheet) / above - walk[1].slope(sheet) / below


def _are_parallel(first: complex, second: complex) -> bool:
    return abs(math.sin(cmath.phase(first / second))) < PARALLEL


def _noted(window: Window, line: HigherOrderLine, crossing: Crossing, is_active: bool | None) -> bool:
    """Whether the crossing's own higher-order line is this curve, which then keeps its walk and its verdict."""
    sheet, walk = crossing.first.sheet, (crossing.first.line.singulant, crossing.onward)
    index = min(range(len(line.sheets)), key=lambda n: abs(line.sheets[n].x - sheet.x))
    if abs(line.sheets[index].x - sheet.x) > window.step(sheet) or (walk[0].i == BASE) != (line.walks[0][0].i == BASE):
        return False
    try:
        own = window.carried(line.sheets[index], sheet.x)
    except Lost:
        return False
    ratio, slope = _ratio(line.walks[0], own)
    if not (same_sheet(own, sheet) and abs(ratio.imag) < SAME and _are_parallel(slope, _ratio(walk, sheet)[1])):
        return False
    if not any(
        is_same(first, own, walk[0], sheet) and is_same(second, own, walk[1], sheet) for first, second in line.walks
    ):
        line.walks.append((transferred(walk[0], sheet, own), transferred(walk[1], sheet, own)))
    line.known.setdefault(index, set()).add(is_active)
    return True


def _traced(window: Window, crossing: Crossing, limit: float) -> HigherOrderLine:
    parts, start = (crossing.first.line.singulant, crossing.onward), crossing.first.sheet

    def half(top: Singulant, bottom: Singulant) -> Iterator[Sheet]:
        level = partial(_ratio, (top, bottom))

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

    return HigherOrderLine([parts], [*reversed(list(half(*parts[::-1]))), start, *half(*parts)])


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
        at_crossings = [_any(verdicts) for index, verdicts in line.known.items() if first + 1 < index < last]
        verdicts = set(at_crossings) - {None}
        if not verdicts and len(cuts) <= MOST_MEASURED:
            tried = [line.sheets[n] for n in {first + (last - first) * third // 3 for third in (1, 2)}]
            verdicts = {_any({_measured(network, walk, tried) for walk in line.walks})}
        yield points, verdicts.pop() if len(verdicts) == 1 else None


def _any(verdicts: set[bool | None]) -> bool | None:
    return True if True in verdicts else None if None in verdicts else False


def _measured(network: Network, walk: Walk, sheets: Sequence[Sheet]) -> bool | None:
    """The smaller singulant is the easier, and if it is inactive that decides."""
    smaller, larger = sorted(walk, key=lambda part: abs(part(sheets[0])))
    weakness = max(line.weakness for line in network.stretches)
    first = measured(network.equation, smaller, sheets, weakness, COUNTS[:1]).is_active
    return first and measured(network.equation, larger, sheets, weakness, COUNTS[:1]).is_active


def _cuts(window: Window, line: HigherOrderLine, others: Sequence[HigherOrderLine]) -> Iterator[tuple[int, complex]]:
    for other in (other for other in others if other is not line):
        for m, n, x in polylines.crossings(np.array(line.points), np.array(other.points)):
            if window.is_beside_a_point(x):
                continue  # lines that end on one point together seem to cross there again and again
            with suppress(Lost):
                here, there = window.carried(line.sheets[m], x), window.carried(other.sheets[n], x)
                if _are_parallel(_ratio(line.walks[0], here)[1], _ratio(other.walks[0], there)[1]):
                    continue
                if any(is_same(part, here, whole, there) for part in line.parts for whole in other.sums):
                    yield m, x
