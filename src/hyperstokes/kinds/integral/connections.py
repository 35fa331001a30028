"""Stokes constants: how often a steepest descent path from one mark runs into another."""

import math
from collections.abc import Mapping

from flint import acb, arb, ctx

from hyperstokes.kinds.integral.landscape import Landscape, Lift, Weight, added, settled
from hyperstokes.kinds.integral.local_series import Part
from hyperstokes.kinds.integral.tracing import Passage, Trace, rays
from hyperstokes.numerics.balls import chopped


class Connections:
    def __init__(self, landscape: Landscape, parts: Mapping[int, list[Part]]) -> None:
        self.landscape, self.parts = landscape, parts
        self._traces: dict[tuple[int, complex, int], list[Trace]] = {}

    def gap(self, start: Lift, goal: Lift) -> acb:
        """The rise of f from one to the other, which is minus the singulant."""
        with ctx.workprec(self.landscape.precision):
            return chopped(self.landscape.height_of(goal) - self.landscape.height_of(start))

    def count(self, start: Lift, goal: Lift, run: int = 0) -> Weight:
        """The weight of the goal in what the start's paths lose, as arg z passes their Stokes line."""
        landscape, gap = self.landscape, self.gap(start, goal)
        if gap.is_zero():
            return 0
        with ctx.workprec(landscape.precision):
            heading, angle = chopped(gap / abs(gap)), float((-gap).arg()) - math.pi
        wanted = landscape.lift(goal.mark, added(goal.turns, start.turns, -1))
        # Exponents in a line, and the same pair on other sheets, share their paths. An interrupt drops them.
        key, count = (start.mark, complex(heading), run), acb(0)
        traces = self._traces.pop(key, None) or rays(landscape, landscape.marks[start.mark], heading, angle, run)
        for valley, trace in enumerate(traces):
            while trace.length < abs(complex(gap)) and not trace.trapped:
                trace.advance()
            for passage in trace.passages:
                if landscape.lift(passage.lift.mark, passage.lift.turns) == wanted:
                    with ctx.workprec(landscape.precision):
                        count += self._jump(start, valley, passage, goal.part, angle)
        self._traces[key] = traces
        return settled(count)

    def switched_on(self, start: Lift, below: arb, above: arb, length: float, run: int) -> dict[Lift, Weight]:
        """The counts from a principal lift to all whose Stokes lines lie between two close arg z.

        They are those as far as f rises by `length`.
        """
        landscape, counts, angle = self.landscape, dict[Lift, Weight](), -float(below)
        if self.parts[start.mark][start.part].residue:
            return {}
        headings = landscape.heading(below), landscape.heading(above)
        for valley, trace in enumerate(rays(landscape, landscape.marks[start.mark], headings[0], angle, run)):
            while trace.length < length and not trace.trapped:
                trace.advance()
            for passage in trace.passages:
                mark, turns, _ = passage.lift
                with ctx.workprec(landscape.precision):
                    first, second = ((self.gap(start, passage.lift) / heading).imag > 0 for heading in headings)
                    for part in range(len(self.parts.get(mark, [])) if first != second else 0):
                        jump = self._jump(start, valley, passage, part, angle)
                        landscape.add(counts, landscape.lift(mark, turns, part), jump)
        return counts

    def _jump(self, start: Lift, valley: int, passage: Passage, part: int, angle: float) -> Weight:
        """A path that comes down a hill and passes on the left, less on the right, crosses that hill clockwise."""
        mark, turns, _ = passage.lift
        hill = math.floor(self.landscape.marks[mark].valley(passage.arrival, angle))
        share = self.parts[start.mark][start.part].share(valley)
        return -share * self.landscape.phase(turns) * self.parts[mark][part].over_hill(hill)
