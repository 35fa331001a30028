"""The formal series of a problem: their exponents, powers and coefficients."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import islice

from flint import acb, arb, ctx

from hyperstokes.compat.family import ReleasedNames
from hyperstokes.errors import RefusalError
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.adjacency import Adjacency
from hyperstokes.resurgence.plane import CLOSEST, Plane
from hyperstokes.resurgence.presentation import Label, Presentation

LARGEST_POWER = 300


class Family(ABC, ReleasedNames):
    """Series amplitude exp(exponent z) z^power (1 + T_1/z + ...), in certified balls.

    It is made at a precision so high that what cannot be told from zero is zero. An infinite family lists its first
    members, and its `adjacency` says what those allow.
    """

    exponents: list[acb]
    powers: list[acb]
    amplitudes: list[acb]
    depth: int  # of the recurrence for the coefficients: a series may have nearly so many zeros in a row, and go on
    sharper: Callable[[int], "Family"]  # the same family to at least so many bits; the Solver sets it
    closest = CLOSEST  # that two exponents may be, over the widest distance
    least_exponent = 1e-100  # other than 0
    rank = Fraction(1)  # z is the typed variable to this power
    has_known_growth = True  # if not, the coefficients alone do not give a Borel sum, and every sum is the Method's

    def __init__(self, variable: str = "z") -> None:
        self.precision = ctx.prec
        self.presentation = Presentation(variable)
        self._known: dict[int, tuple[list[acb], Iterator[acb]]] = {}

    def _finish(self) -> None:
        """Called by each kind once it has its exponents and powers. It may then replace the adjacency and labels."""
        check_powers(self.powers)
        if any(abs(exponent) > 1e100 or 0 < abs(exponent) < self.least_exponent for exponent in self.exponents):
            raise RefusalError(
                f"an exponent is outside the range from {self.least_exponent} to 1e100; rescale the variable"
            )
        self.plane = Plane(self.exponents, self.closest)
        self.adjacency = Adjacency(self.plane)
        self.presentation.labels = [Label("solution", k) for k in range(len(self.exponents))]
        self.presentation.mapped = len(self.exponents)

    def coefficients(self, k: int, count: int) -> list[acb]:
        """T_0 to T_(count-1) of (2.3)."""
        known, more = self._known.pop(k) if k in self._known else ([], self._coefficients(k))
        with ctx.workprec(self.precision):
            spend(max(0, count - len(known)) * len(self.exponents) * 3, "the series")
            known += islice(more, max(0, count - len(known)))
        self._known[k] = known, more  # not after an interrupt, which ends the generator
        return known[:count]

    @abstractmethod
    def _coefficients(self, k: int) -> Iterator[acb]: ...

    @property
    def growth(self) -> float:
        """The largest |z| of a finite singular point. It makes the Borel transforms grow like exp(growth |xi|)."""
        return 0.0

    @property
    def rounding_growth(self) -> float:
        """The same for the rounding errors of their coefficients, which an apparent singular point also drives."""
        return self.growth

    def agrees_with(self, other: "Family") -> bool:
        """Whether the same problem at another precision has the same series, as far as their first terms show."""
        if len(self.exponents) != len(other.exponents) or self.rank != other.rank or self.depth != other.depth:
            return False
        shown = [k for k, label in enumerate(self.presentation.labels) if label.is_shown]

        def numbers(family: Family) -> Iterator[acb]:
            yield from (*family.powers, *family.amplitudes, *family.exponents)
            for k in shown:
                yield from (*family.plane.differences[k], *family.coefficients(k, family.depth + 2))

        return all(map(acb.overlaps, numbers(self), numbers(other)))

    def terminates(self, k: int) -> bool:
        """Whether series k is known to be a finite sum, so that all its multipliers are 0."""
        return False

    def contributing(self, z: Point) -> set[int]:
        """The series that the problem's own solution holds at z, if it singles one out, as a path does."""
        return set()


def check_powers(powers: Sequence[acb]) -> None:
    if any(abs(power) > LARGEST_POWER for power in powers):
        raise RefusalError(f"a solution has a power of z over {LARGEST_POWER} in modulus, the limit")


def in_order(exponents: Sequence[acb], ties: Sequence[acb]) -> list[int]:
    """Indices by the real and then the imaginary part, the same at every precision."""

    def key(index: int) -> list[float]:
        return [float(part.mid()) for value in (exponents[index], ties[index]) for part in (value.real, value.imag)]

    return sorted(range(len(exponents)), key=key)


def cancelled_sum(terms: Sequence[acb]) -> acb:
    """The sum, with a part that cancels to half the working precision made zero: this is how a series terminates."""
    value = sum(terms, acb(0))
    if value.real.contains(0) or value.imag.contains(0):
        size = sum((abs(term.mid()) for term in terms), arb(0))
        return chopped(value) if value.rad() <= size * arb(2) ** -(ctx.prec // 2) else value
    return value
