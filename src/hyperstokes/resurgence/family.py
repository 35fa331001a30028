"""The one interface between a kind of problem and all that uses it: expansions, smoothing, maps and pictures.

A `Definition` is what was typed. Given its parameters' values it makes a `Family` of formal series, and a `Method`
that finds their multipliers and sums. `solver.Solver` holds the three together, at any precision.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import islice
from typing import Generic, NamedTuple, TypeVar

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.notation.trees import Reading
from hyperstokes.numerics.balls import chopped
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import spend
from hyperstokes.resurgence.plane import CLOSEST, Plane, Ray
from hyperstokes.second_opinion.problem_reference import Mp, ProblemReference

LARGEST_POWER = 300
HIGHEST_LEVEL = 6


class Family(ABC):
    """Series amplitude exp(exponent z) z^power (1 + T_1/z + ...), in certified balls.

    It is made at a precision so high that what cannot be told from zero is zero. An infinite family lists its first
    members, sets `is_complete` to False, and overrides `highest_level` and `refusal`.
    """

    exponents: list[acb]
    powers: list[acb]
    amplitudes: list[acb]
    depth: int  # of the recurrence for the coefficients: a series may have nearly so many zeros in a row, and go on
    sharper: Callable[[int], "Family"]  # the same family to at least so many bits; the Solver sets it
    is_complete = True
    has_exact_multipliers = False  # whole multiples of a ratio of amplitudes, so that a zero needs no second look
    closest = CLOSEST  # that two exponents may be, over the widest distance
    rank = Fraction(1)  # z is the typed variable to this power

    def __init__(self) -> None:
        self.precision = ctx.prec
        self.notes: list[str] = []  # sentences for the summary and the pictures
        self._known: dict[int, tuple[list[acb], Iterator[acb]]] = {}

    def _finish(self) -> None:
        """The last step of each kind's __init__."""
        if any(abs(power) > LARGEST_POWER for power in self.powers):
            raise RefusalError(f"a solution has a power of z over {LARGEST_POWER} in modulus, the limit")
        if any(abs(exponent) > 1e100 or 0 < abs(exponent) < 1e-100 for exponent in self.exponents):
            raise RefusalError("an exponent is outside the range from 1e-100 to 1e100; rescale the variable")
        self.plane = Plane(self.exponents, self.closest)

    def _note_change_of_variable(self, variable: str) -> None:
        if self.rank == 1:
            return
        cause = f"The rank is {self.rank}" if self.rank > 0 else "The irregular point is 0"
        new = power_text(variable, self.rank) + (", in terms of the z that was typed" if variable == "z" else "")
        self.notes.append(f"{cause}, so the variable was changed: everywhere below, z stands for {new}.")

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
        """The Borel transforms grow no faster than about exp(growth |xi|). With inf, every sum is the Method's."""
        return 0.0

    @property
    def rounding_growth(self) -> float:
        """The same for the rounding errors of their coefficients, which an apparent singular point also drives."""
        return self.growth

    @property
    def mapped(self) -> int:
        """How many series, from the first, a map has. A `Sample` has as many."""
        return len(self.exponents)

    def kind(self, k: int) -> str:
        """Such as solution, sector, saddle, endpoint or pole."""
        return "solution"

    def index(self, k: int) -> int | tuple[int, ...]:
        """What `series.index` gives."""
        return k

    def place(self, k: int) -> acb | None:
        """Of an integral: the point of the t-plane that the series belongs to."""
        return None

    def horizon(self, k: int) -> float:
        """The distance from k to the nearest exponent that may be adjacent to it and is not listed."""
        return math.inf

    def sight(self, k: int, steps: int) -> float:
        """No series this far from k gets a term within so many more levels, so an expansion skips its multiplier."""
        return math.inf

    def is_shown(self, k: int) -> bool:
        """In the summary and the pictures. A series that only repeats another on a further sheet need not be."""
        return True

    def is_listed(self, k: int, j: int) -> bool:
        """Whether the summary and the tables have K_kj. A slow one that no level needs waits to be asked for."""
        return True

    def highest_level(self, k: int) -> int:
        """Of the expansion of series k: each walk of so many steps from k is listed, and has its multipliers."""
        return HIGHEST_LEVEL

    def level_refusal(self, k: int) -> str:
        """Why no higher level is offered, if the cause is the problem's own."""
        return ""

    def refusal(self, k: int, j: int) -> str:
        """Why K_kj is not offered; empty if it is."""
        return ""

    def is_apart(self, k: int, j: int) -> bool:
        """Whether K_kj is 0 by the structure of the problem, so that no method need look."""
        return False

    def terminates(self, k: int) -> bool:
        """Whether series k is known to be a finite sum, so that all its multipliers are 0."""
        return False


class Method(ABC):
    """One numerical run, at one precision. Two runs that differ in every free choice give an estimate of the error.

    Only the midpoints of its results are used.
    """

    @abstractmethod
    def multiplier(self, k: int, j: int) -> acb:
        """K_kj of (2.5), along a path that passes to the left of any exponent exactly in the way."""

    @abstractmethod
    def borel_sum(self, k: int, z: Point, ray: Ray) -> acb:
        """T^(k) of (2.4), as the Laplace integral along this ray."""

    def continued(self, k: int, z: Point, start: arb) -> acb:
        """The sum at arg z = start, continued to z. Asked only of an incomplete family."""
        raise RefusalError("this sum cannot be continued; give z as a plain number")


class Formula(NamedTuple):
    """Part of a problem, as it was understood."""

    text: str
    latex: list[str]  # in pieces, between which a line may be broken


class Sample(NamedTuple):
    """In doubles, for a map: a mark for each series, which differs between any two off a caustic, and its exponent."""

    marks: Sequence[complex]
    exponents: Sequence[complex]


Made = TypeVar("Made", bound=Family)


class Definition(ABC, Generic[Made]):
    """What was typed, without the parameters' values. It holds no ball, so that it can be pickled."""

    reading: Reading

    @abstractmethod
    def family(self, parameters: Mapping[str, acb]) -> Made:
        """At the present precision. A ValueError says why the problem is not supported."""

    @abstractmethod
    def method(self, family: Made, run: int) -> Method:
        """At the present precision; `run` is 0 or 1."""

    @abstractmethod
    def formulas(self) -> list[Formula]: ...

    @abstractmethod
    def reference(self, parameters: Callable[[], Mapping[str, Mp]], family: Made) -> ProblemReference | None:
        """The second opinion, from the text as typed. It may use the family only to put its own series in order."""

    def sample(self, parameters: Mapping[str, acb], like: Made) -> Sample:
        """At other values of the parameters than those of `like`. A map asks thousands of times, so be quicker."""
        family = self.family(parameters)
        return Sample(marks_of(family), list(map(complex, family.exponents)))


def marks_of(family: Family) -> list[complex]:
    places = (family.place(k) for k in range(len(family.exponents)))
    return [
        complex(exponent if place is None else place) for place, exponent in zip(places, family.exponents, strict=True)
    ]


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


def power_text(variable: str, power: Fraction) -> str:
    if power == -1:
        return f"1/{variable}"
    return f"{variable}^{power}" if power > 0 and power.denominator == 1 else f"{variable}^({power})"
