"""The median sum of an integral with sheets, where a Stokes line can switch on infinitely many series.

What a mark switches on is the same on every sheet, so one path from each mark gives all the multipliers, listed or not.
"""

from functools import cache
from typing import Any, NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.integral.critical import CriticalPoints
from hyperstokes.kinds.integral.landscape import Lift, Weight, added
from hyperstokes.numerics.balls import LN2, log_size
from hyperstokes.numerics.binomial import HALF, row_of_power
from hyperstokes.numerics.surface import Point

DEPTHS = (1.25, 2.5, 5)  # how far the sheets are followed, over the distance at which an exponential is negligible
TAIL = 0.2  # the share of that way in which the terms must be seen to be negligible
MOST_STEPS = 400  # the whole way over the first step to the same mark; the work grows like the cube


class Median(NamedTuple):
    """On the Stokes line between two values of arg z, if there is one."""

    family: CriticalPoints
    below: arb
    above: arb
    run: int

    def weights(self, own: Lift, z: Point) -> dict[Lift, acb]:
        """A series' median is the sum of these times the integrals above the line, without their exponentials."""
        origin, nats = self._principal(own), ctx.prec * LN2
        for depth in DEPTHS:
            limit = depth * nats / abs(complex(z.value))
            if (shares := self._shares(origin, limit)) is None:
                break
            gaps = {lift: self.family.connections.gap(origin, lift) for lift in shares}
            weights = {lift: (-z.value * gaps[lift]).exp() * share for lift, share in shares.items()}
            tail = (weights[lift] for lift in shares if abs(gaps[lift]) > (1 - TAIL) * limit)
            if all(log_size(weight) < -nats for weight in tail):
                return weights
        raise AccuracyError(
            f"the median at |z| = {abs(complex(z.value)):.3g} is a sum over infinitely many sheets, which "
            "converges too slowly there or not at all; take a larger |z|, or side +1 or -1"
        )

    def _principal(self, lift: Lift) -> Lift:
        return self.family.landscape.lift(lift.mark, (0,) * len(lift.turns), lift.part)

    def _shares(self, origin: Lift, limit: float) -> dict[Lift, Any] | None:
        """The row of (1 + N)^(1/2), as far as f rises by `limit`; None if that is too far."""
        landscape, connections = self.family.landscape, self.family.connections
        step = limit / MOST_STEPS
        nearest = connections.switched_on(origin, self.below, self.above, step, self.run)
        if any(lift.mark == origin.mark for lift in nearest):
            return None
        distance = cache(lambda lift: abs(complex(connections.gap(origin, lift))))
        of_mark = cache(lambda lift: connections.switched_on(lift, self.below, self.above, limit, self.run))

        @cache
        def switched_on(source: Lift) -> dict[Lift, Weight]:
            counts = of_mark(self._principal(source))
            moved = {landscape.lift(own.mark, added(own.turns, source.turns), own.part): counts[own] for own in counts}
            return {lift: count for lift, count in moved.items() if distance(lift) <= limit}

        return row_of_power(switched_on, origin, HALF)
