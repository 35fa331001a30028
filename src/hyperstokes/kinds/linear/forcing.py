"""What is lost when the term without the unknown is differentiated away: its scale, and which points are singular."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce

from flint import acb, acb_poly, fmpq

from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.operators import falling
from hyperstokes.numerics.polynomials import gcd, quotient
from hyperstokes.numerics.rational import FREE


class Forced:
    """The equation as typed, in x: parts[FREE] plus the sum of parts[k] w^(k) is 0."""

    def __init__(self, parts: Mapping[int, acb_poly]) -> None:
        self.parts = parts

    def leading(self) -> acb_poly:
        """Its roots are the singular points. The homogeneous form also has the zeros of parts[FREE], in appearance."""
        return quotient(self.parts[max(self.parts)], reduce(gcd, self.parts.values()))

    def amplitude(self, rank: Fraction, power: acb, coefficients: Callable[[int], list[acb]]) -> acb | None:
        """What makes the sum of T_r x^(rank (power - r)) a solution; None if it solves the equation without that term.

        The derivatives take the series to a constant times parts[FREE], so one power of x shows that constant.
        """
        free, image = self.parts[FREE], acb(0)
        for k, part in self.parts.items():
            for degree, c in enumerate(part.coeffs() if k != FREE else []):
                source = free.degree() - degree + k  # the power of x which this term takes to the highest of `free`
                r = (power - acb(fmpq(source * rank.denominator, rank.numerator))).unique_fmpz()
                if r is not None and r >= 0:
                    image += c * falling(k)(source) * coefficients(int(r) + 1)[-1]
        return None if image.contains(0) else chopped(-free[free.degree()] / image)
