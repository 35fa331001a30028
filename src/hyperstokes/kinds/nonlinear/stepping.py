"""Taylor steps of the equation in log z, for a sum that no Laplace integral reaches."""

from __future__ import annotations

from collections.abc import Mapping

from flint import acb, acb_poly, ctx

from hyperstokes.describing import rough_text
from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.nonlinear.hierarchy import Chart, Hierarchy, Index, newton
from hyperstokes.kinds.nonlinear.laurent import ZERO, Laurent
from hyperstokes.kinds.nonlinear.sectors import Sectors
from hyperstokes.numerics.taylor import HalfLine, Jets, Stepper, trusted_radius
from hyperstokes.numerics.work import spend

State = Mapping[Index, acb_poly]  # f_n(z exp(tau)) in powers of tau, for one sector and those below it, in order

BITS_A_TERM = 2.6  # so a step is a sixth of the radius of convergence
LEAST_TERMS = 8
LONGEST_STEP = 0.5
SHORTEST_STEP = 1e-5  # a shorter one means that a singularity is near


class Leg(Stepper):
    """A solution along a straight line in log z, which is followed as far as it is asked for."""

    def __init__(self, sectors: Sectors, start: acb, direction: complex, state: State) -> None:
        self.sectors, self.start, self.bits, self.indices = sectors, start, ctx.prec, list(state)
        self.order = sectors.form.order + 1  # Newton's method needs the highest derivative too, to choose its root
        self.count = sectors.form.order + LEAST_TERMS + int(self.bits / BITS_A_TERM)
        self._line = HalfLine(self, 0j, direction, list(state.values()))

    def state_at(self, log_z: acb) -> State:
        with ctx.workprec(self.bits):
            return dict(zip(self.indices, self._line.jets_at(log_z - self.start), strict=True))

    def corners_to(self, log_z: acb) -> list[acb]:
        """The log z at which its steps start, on the way to this one."""
        self.state_at(log_z)
        with ctx.workprec(self.bits):
            length = abs(complex(log_z - self.start))
            return [self.start + corner for corner in self._line.corners if abs(corner) < length]

    def expanded(self, here: complex, jets: Jets, wanted: float) -> tuple[list[acb_poly], float]:
        """With two bits more for each term, a step can pass a point at which only the equation is singular."""
        order, count, log_z = self.sectors.form.order, self.count, self.start + here
        with ctx.workprec(self.bits + 2 * count):
            spend(100 * count * len(jets), "following the solution")
            hierarchy, found = Hierarchy(self._chart(log_z), order, self.sectors.factor), []
            for index, known in zip(self.indices, jets, strict=True):
                if any(index):
                    operator = hierarchy.operator(self.sectors.factor(index))
                    force = hierarchy.residual(index).scaled(-1)
                    series = operator.solved(force, 0, count, [known[k] for k in range(order)])
                else:
                    series = newton(hierarchy, index, Laurent(0, known, order + 1), count + order, order, 0)
                found.append(acb_poly([c.mid() for c in series.between(0, count).coeffs()]))
                hierarchy.add(index, Laurent(0, found[-1], count + order))
        if (radius := trusted_radius(found, count, self.bits, LONGEST_STEP)) < SHORTEST_STEP:
            raise AccuracyError(
                f"the solution is singular near z = {rough_text(log_z.exp(), 5)}, on the way to this z; "
                "take a larger |z| or another arg z"
            )
        return found, radius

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
