"""Stokes constants: how often a steepest descent path from one mark runs into another."""

import math

from flint import acb, ctx

from hyperstokes.kinds.integral.landscape import Landscape, Lift, added
from hyperstokes.kinds.integral.tracing import Trace, halves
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
        wanted, mark = landscape.lift(goal.mark, added(goal.turns, start.turns, -1)), landscape.marks[goal.mark]
        # Exponents in a line, and the same pair on other sheets, share their paths. An interrupt drops them.
        key, count = (start.mark, complex(heading), run), 0
        traces = self._traces.pop(key, None) or halves(landscape, landscape.marks[start.mark], heading, angle, run)
        for sign, trace in traces:
            while trace.length < abs(complex(gap)) and not trace.trapped:
                trace.advance()
            for passage in trace.passages:
                if passage.lift == wanted and mark.kind == "pole":
                    count -= sign
                elif passage.lift == wanted:
                    across = passage.arrival / mark.valley(angle)
                    count += sign if across.imag > 0 else -sign
        self._traces[key] = traces
        return count
