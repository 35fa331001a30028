"""Taylor steps of the equation in log z, for a sum that no Laplace integral reaches."""

from __future__ import annotations

import math
from collections.abc import Mapping

from flint import acb, acb_poly, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.nonlinear.hierarchy import Chart, Hierarchy, Index, newton
from hyperstokes.kinds.nonlinear.laurent import ZERO, Laurent
from hyperstokes.kinds.nonlinear.sectors import Sectors
from hyperstokes.numerics.balls import LN2, log_size
from hyperstokes.numerics.work import spend

State = Mapping[Index, acb_poly]  # f_n(z exp(tau)) in powers of tau, for one sector and those below it, in order

BITS_A_TERM = 2.6  # so a step is a sixth of the radius of convergence
LONGEST_STEP = 0.5
SHORTEST_STEP = 1e-5
LAST_TERMS = 4  # that set the step


class Leg:
    """A solution along a straight line in log z, which is followed as far as it is asked for."""

    def __init__(self, sectors: Sectors, start: acb, direction: acb, state: State) -> None:
        self.sectors, self.start, self.direction, self.bits = sectors, start, direction, ctx.prec
        self.count = sectors.form.order + 8 + int(self.bits / BITS_A_TERM)
        self._patches = [(0.0, self._expanded(start, state))]

    def state_at(self, log_z: acb) -> State:
        """At a point of the line, or within the rounding of a double from it."""
        with ctx.workprec(self.bits):
            length = float(((log_z - self.start) / self.direction).real)
            while (end := self._patches[-1][0] + self._step(self._patches[-1][1])) < length:
                here, patch = self._patches[-1]
                if end - here < SHORTEST_STEP:
                    place = complex((self.start + self.direction * here).exp())
                    place = abs(place) * complex(round(place.real / abs(place), 9), round(place.imag / abs(place), 9))
                    raise AccuracyError(
                        f"the solution is singular near z = {place.real:.5g}{place.imag:+.5g}i, on the way to this z; "
                        "take a larger |z| or another arg z"
                    )
                state = self._moved(patch, self.direction * (arb(end) - here))
                self._patches.append((end, self._expanded(self.start + self.direction * end, state)))
            here, patch = next((entry for entry in reversed(self._patches) if entry[0] < length), self._patches[0])
            return self._moved(patch, log_z - self.start - self.direction * here)

    def _step(self, patch: State) -> float:
        logs = [math.log(LONGEST_STEP)]
        for series in patch.values():
            allowed = max(log_size(series[0]), log_size(series[1]) - 3) - self.bits * LN2
            last = range(self.count - LAST_TERMS, self.count)
            logs += [(allowed - log_size(series[r])) / r for r in last if not series[r].is_zero()]
        return math.exp(min(logs))

    def _moved(self, patch: State, tau: acb) -> State:
        tau, state = tau.mid(), {}
        for index, series in patch.items():
            values = []
            for k in range(self.sectors.form.order + 1):
                values.append((series(tau) / math.factorial(k)).mid())
                series = series.derivative()
            state[index] = acb_poly(values)
        return state

    def _expanded(self, log_z: acb, state: State) -> State:
        """With a bit more for each term, a step can pass a point at which only the equation is singular."""
        order, count = self.sectors.form.order, self.count
        with ctx.workprec(self.bits + 2 * count):
            spend(100 * count * len(state), "following the solution")
            hierarchy, patch = Hierarchy(self._chart(log_z), order, self.sectors.factor), {}
            for index, known in state.items():
                if any(index):
                    operator = hierarchy.operator(self.sectors.factor(index))
                    force = hierarchy.residual(index).scaled(-1)
                    series = operator.solved(force, 0, count, [known[k] for k in range(order)])
                else:
                    series = newton(hierarchy, index, Laurent(0, known, order + 1), count + order, order, 0)
                patch[index] = acb_poly([c.mid() for c in series.between(0, count).coeffs()])
                hierarchy.add(index, Laurent(0, patch[index], count + order))
        return patch

    def _chart(self, log_z: acb) -> Chart:
        count, terms = self.count + 2 * self.sectors.form.order, self.sectors.form.terms
        needed = {-1, *(part.low + r for part in terms.values() for r in range(part.polynomial.length()))}
        powers = {r: exponential_series(acb(-r), count).scaled((-r * log_z).exp()) for r in needed}
        local = {
            orders: sum((powers[r].scaled(c) for r, c in enumerate(part.polynomial.coeffs(), part.low)), ZERO)
            for orders, part in terms.items()
        }
        return Chart(powers[-1], Laurent(-1, acb_poly([1])), local)


def exponential_series(rate: acb, count: int) -> Laurent:
    """exp(rate tau)."""
    terms = [acb(1)]
    for r in range(1, count):
        terms.append(terms[-1] * rate / r)
    return Laurent(0, acb_poly(terms), count)
