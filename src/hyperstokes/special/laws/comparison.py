"""A hyperterminant of any level beside the smoothing law, both as multipliers."""

from collections.abc import Sequence

from flint import acb, arb

from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.special.hyperterminants.chain import turns_of_side
from hyperstokes.special.hyperterminants.function import Hyperterminant
from hyperstokes.special.laws.random_walk import law, offsets, switched_term


class LawComparison:
    """A hyperterminant beside the smoothing law. `sides` has a + or a - for each neighbouring pair.

    It belongs to the precision at which it was made.
    """

    def __init__(self, ns: Sequence[acb], singulants: Sequence[Point], sides: str) -> None:
        self.ns, self.sides = [n.real for n in ns], [int(side + "1") for side in sides]
        self.singulants = [sigma.nearest_to(singulants[0].arg) for sigma in singulants]
        with guarded():
            orders = [n + 1 for n in ns]
        self.terminant = Hyperterminant(orders, self.singulants, list(map(turns_of_side, self.sides)))

    def at(self, z: Point) -> dict[str, acb]:
        """The two multipliers, as `exact` and `law`."""
        exact = self.terminant(z) / switched_term(z, self.ns, self.singulants)
        return {"exact": exact, "law": law(self.ns, offsets(z, self.ns, self.singulants), self.sides)}

    def corrected(self, z: Point) -> acb:
        """The law with its first correction."""
        return law(self.ns, offsets(z, self.ns, self.singulants), self.sides, corrected=True)

    def along_line(self, modulus: arb, theta: float) -> dict[str, acb]:
        """At arg(sigma0 z) = pi + theta."""
        with guarded():
            z = Point.polar(modulus, arb.pi() - self.singulants[0].log.imag + theta)
        return self.at(z)
