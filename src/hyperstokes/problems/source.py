"""What an equation and an integral have in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Protocol

from flint import acb, arb, ctx

from hyperstokes.problems.algebra import chopped
from hyperstokes.problems.plane import Plane, Ray
from hyperstokes.special.surface import Point
from hyperstokes.special.work import spend

LARGEST_POWER = 300


class Method(Protocol):
    """One numerical run, at one precision. Two runs that differ in every free choice give an estimate of the error."""

    def multiplier(self, k: int, j: int) -> acb: ...

    def borel_sum(self, k: int, z: Point, ray: Ray) -> acb: ...


class Source(ABC):
    """The formal solutions, in certified balls, at the high precision at which it was made."""

    exponents: list[acb]
    powers: list[acb]
    depth: int  # of the recurrence for the coefficients
    has_exact_multipliers: bool  # whole multiples of a ratio of amplitudes, so that a zero needs no second look

    def __init__(self) -> None:
        self.precision = ctx.prec
        self.notes: list[str] = []
        self._known: dict[int, tuple[list[acb], Iterator[acb]]] = {}

    def _finish(self) -> None:
        if any(abs(power) > LARGEST_POWER for power in self.powers):
            raise ValueError(f"a solution has a power of z over {LARGEST_POWER} in modulus, the limit")
        if any(abs(exponent) > 1e100 or 0 < abs(exponent) < 1e-100 for exponent in self.exponents):
            raise ValueError("an exponent is outside the range from 1e-100 to 1e100; rescale the variable")
        self.plane = Plane(self.exponents)

    @property
    def growth(self) -> float:
        """The Borel transforms grow no faster than about exp(growth |xi|)."""
        return 0.0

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

    @abstractmethod
    def method(self, run: int) -> Method: ...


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
