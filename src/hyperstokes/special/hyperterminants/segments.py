"""What the ladder needs at its top: F_j of each prefix of a chain, and the moment G_ij of each run of its entries.

One set of rays serves them all. From level 3 on, the first variable is summed on to the second ray once, and not
once for each prefix. Its kernel with z needs no product of its own, since

    1 / ((z - tau_0) (tau_0 - tau_1)) = (1 / (z - tau_0) + 1 / (tau_0 - tau_1)) / (z - tau_1).

That only rearranges the trapezoid rule's finite sums, so its bounds apply as they are.
"""

from flint import acb

from hyperstokes.numerics.balls import dot, log_size, total, widen
from hyperstokes.numerics.work import spend
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.quadrature_bound import QuadratureBound
from hyperstokes.special.hyperterminants.rays import Rays
from hyperstokes.special.hyperterminants.trapezoid import FOR_A_WEIGHT, TrapezoidRule

Moments = dict[tuple[int, int], acb]


class SingleSegment(TrapezoidRule):
    """Level 2, where there is nothing to share."""

    def later_prefixes_at(self, z: acb) -> list[acb]:
        return [self.at(z)]

    def moments(self) -> Moments:
        return {(0, 1): self.moment()}


class Segments:
    def __init__(self, chain: Chain, rays: Rays) -> None:
        spend(FOR_A_WEIGHT * sum(rays.part(1, stop).nodes for stop in range(2, chain.level)), "the quadrature")
        self.first, self.second = (TrapezoidRule(chain.part(j, j + 1), rays.part(j, j + 1)) for j in (0, 1))
        self.tails = [self.second]  # from entry 1 to entry 1, 2, ...
        for stop in range(3, chain.level + 1):
            self.tails.append(TrapezoidRule(chain.part(1, stop), rays.part(1, stop), self.tails[-1]))
        self.errors = [QuadratureBound(chain.part(0, stop), rays.part(0, stop)) for stop in range(2, chain.level + 1)]
        self.nodes = [self.second.direction * radius for radius in self.second.radii]
        sums = self.second.kernel_from(self.first).middle_product(self.first.weights)
        scale = self.first.scale / -self.first.direction
        # The sum of the first weights over tau_0 - tau_1, at each tau_1.
        self.across = [value * scale / radius for value, radius in zip(sums, self.second.radii, strict=True)]

    def later_prefixes_at(self, z: acb) -> list[acb]:
        """F_1, F_2, ..."""
        spend(len(self.nodes) * (2 + len(self.tails)), "the quadrature")
        first, rays = self.first.sum_at(z), self.second.rays
        factors = [(first + across) / (z - node) for across, node in zip(self.across, self.nodes, strict=True)]
        # z may lie on the second ray, and at one of its nodes the identity is 0/0.
        nearest = round(log_size(z / self.second.direction) / rays.step) - rays.windows[0][0]
        if 0 <= nearest < len(self.nodes) and not abs(z / self.nodes[nearest] - 1) > rays.step / 4:
            factors[nearest] = self._directly(z, self.nodes[nearest])
        return [
            widen(dot(tail.weights, factors) * tail.scale, error.at(z))
            for tail, error in zip(self.tails, self.errors, strict=True)
        ]

    def _directly(self, z: acb, node: acb) -> acb:
        taus = (self.first.direction * radius for radius in self.first.radii)
        terms = (weight / ((z - tau) * (tau - node)) for weight, tau in zip(self.first.weights, taus, strict=True))
        return total(terms) * self.first.scale

    def moments(self) -> Moments:
        """G_ij for i < j."""
        found = {}
        for j, (rule, error) in enumerate(zip(self.tails, self.errors, strict=True), 1):
            found[0, j] = widen(dot(rule.weights, self.across) * rule.scale, error.of_moment)
            for i in range(1, j):
                found[i, j], rule = rule.moment(), rule.inner
        return found
