"""The equation itself at one value of eps, for the Taylor method in x."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from flint import acb, acb_poly, acb_series

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.perturbed.equation import PerturbedEquation
from hyperstokes.kinds.perturbed.functions import taylor_series
from hyperstokes.numerics.balls import total
from hyperstokes.numerics.power_series import first_terms, truncated_to
from hyperstokes.numerics.taylor import Jets, Stepper, trusted_radius

BITS_A_TERM = 3  # a step is then about twice the length over which an exponential changes by e


def jet_length(equation: PerturbedEquation) -> int:
    """How many Taylor coefficients of a sum fix its solution. The Riccati equation is one order lower."""
    return equation.order - 1 if equation.is_homogeneous else equation.order


def require_explicit(equation: PerturbedEquation) -> None:
    if any(monomial.orders.count(equation.order) > 1 for monomial in equation.terms):
        raise RefusalError("the equation is not linear in its highest derivative, so its sums cannot be continued")


class EquationStepper(Stepper):
    """Each step is right to so many bits. The working precision must be higher."""

    def __init__(self, equation: PerturbedEquation, z: acb, bits: int) -> None:
        require_explicit(equation)
        self.equation, self.z, self.bits, self.order = equation, z, bits, equation.order
        self._count, self._parameters = bits // BITS_A_TERM + self.order, equation.parameters()
        self._expanded: dict[complex, list[tuple[tuple[int, ...], acb_series]]] = {}

    def _terms(self, here: complex) -> list[tuple[tuple[int, ...], acb_series]]:
        if here not in self._expanded:
            with truncated_to(self._count):
                self._expanded[here] = [
                    (orders, taylor_series(tree, acb(here), self._parameters, self._count) / self.z**power)
                    for (power, orders), tree in self.equation.terms.items()
                ]
        return self._expanded[here]

    def expanded(self, here: complex, jets: Jets, wanted: float) -> tuple[Sequence[acb_poly], float]:
        """At (x - here)^n the equation is linear in the next coefficient of y, through its highest derivative."""
        terms, order, y = self._terms(here), self.order, acb_poly(jets[0])
        values = [y[k] * math.factorial(k) for k in range(order)]
        highest = ((orders[:-1], series[0]) for orders, series in terms if order in orders)
        slope = total(math.prod((values[k] for k in lower), start=factor) for lower, factor in highest)
        for n in range(self._count - order):
            derivatives = [y]
            while len(derivatives) <= order:
                derivatives.append(derivatives[-1].derivative())
            with truncated_to(n + 1):
                factors = [acb_series(each) for each in derivatives]
                left = total(math.prod((factors[k] for k in orders), start=series)[n] for orders, series in terms)
            y[n + order] = (-left / slope / math.perm(n + order, order)).mid()
        return [y], trusted_radius([y], self._count, self.bits, longest=2 * wanted)

    def continued(self, sums: Sequence[acb], route: Sequence[complex]) -> Iterator[acb]:
        """A sum at each later corner of the route, from its first Taylor coefficients at the first corner."""
        is_riccati, first = self.equation.is_homogeneous, list(sums[: jet_length(self.equation)])
        if is_riccati:
            with truncated_to(self.order):
                first = first_terms((acb_series(first).integral() * self.z).exp(), self.order)
        jets: Jets = [acb_poly([term.mid() for term in first])]
        for start, stop in pairwise(route):
            jets = self.carried((start, stop), jets, acb(stop))
            yield (jets[0][1] / jets[0][0] / self.z).mid() if is_riccati else jets[0][0]
