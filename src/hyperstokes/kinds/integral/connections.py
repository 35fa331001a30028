"""Stokes constants: how often a steepest descent path from one mark runs into another."""

import math
from collections import Counter

from flint import acb, arb, ctx

from hyperstokes.kinds.integral.landscape import Landscape, Lift, added
from hyperstokes.kinds.integral.tracing import Passage, Trace, halves
from hyperstokes.numerics.balls import chopped


class Connections:
    def __init__(self, landscape: Landscape) -> None:
        self.landscape = landscape
        self._traces: dict[tuple[int, complex, int], list[tuple[int, Trace]]] = {}

    def gap(self, start: Lift, goal: Lift) -> acb:
        """The rise of f from one to the other, which is minus the singulant."""
        with ctx.workprec(self.landscape.precision):
            return chopped(self.landscape.height_of(goal) - self.landscape.height_of(start))

    def count(self, start: Lift, goal: Lift, run: int = 0) -> int:
        """A path that passes a saddle on the left, less one on the right, is that saddle's own; at a pole, a circle."""
        landscape, gap = self.landscape, self.gap(start, goal)
        if gap.is_zero():
            return 0
        with ctx.workprec(landscape.precision):
            heading, angle = chopped(gap / abs(gap)), float((-gap).arg()) - math.pi
        wanted = landscape.lift(goal.mark, added(goal.turns, start.turns, -1))
        # Exponents in a line, and the same pair on other sheets, share their paths. An interrupt drops them.
        key, count = (start.mark, complex(heading), run), 0
        traces = self._traces.pop(key, None) or halves(landscape, landscape.marks[start.mark], heading, angle, run)
        for sign, trace in traces:
            while trace.length < abs(complex(gap)) and not trace.trapped:
                trace.advance()
            count += sum(sign * self._sense(passage, angle) for passage in trace.passages if passage.lift == wanted)
        self._traces[key] = traces
        return count

    def switched_on(self, mark: int, below: arb, above: arb, length: float, run: int) -> dict[Lift, int]:
        """The counts from a mark to all whose Stokes lines lie between two close arg z, until f rises by `length`."""
        landscape, counts, angle = self.landscape, Counter[Lift](), -float(below)
        start = landscape.lift(mark, (0,) * len(landscape.arguments))
        if landscape.marks[mark].kind == "pole":
            return {}
        headings = landscape.heading(below), landscape.heading(above)
        for sign, trace in halves(landscape, landscape.marks[mark], headings[0], angle, run):
            while trace.length < length and not trace.trapped:
                trace.advance()
            for passage in trace.passages:
                with ctx.workprec(landscape.precision):
                    first, second = ((self.gap(start, passage.lift) / heading).imag > 0 for heading in headings)
                if first != second and landscape.marks[passage.lift.mark].kind != "endpoint":
                    counts[passage.lift] += sign * self._sense(passage, angle)
        return {lift: count for lift, count in counts.items() if count}

    def _sense(self, passage: Passage, angle: float) -> int:
        mark = self.landscape.marks[passage.lift.mark]
        return 1 if mark.kind != "pole" and (passage.arrival / mark.valley(angle)).imag > 0 else -1
