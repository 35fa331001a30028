"""The graph of adjacency: which series may switch on which, as far as that is known without computing a multiplier."""

import math
from typing import NamedTuple

from hyperstokes.resurgence.plane import Plane

HIGHEST_LEVEL = 6


class Levels(NamedTuple):
    """Of the expansion of one series. Each walk of `highest` steps from it is listed, and has its multipliers."""

    highest: int = HIGHEST_LEVEL
    refusal: str = ""  # why the next is not offered, if the cause is the problem's own


class Adjacency:
    """As it stands, any two series with different exponents may be adjacent. A kind overrides what it knows better.

    If the graph is not finite, only its first series are listed, and the last five methods say what those allow.
    """

    has_exact_multipliers = False  # they are counted, and not computed, so that a zero needs no second look
    has_whole_constants = False  # they are even whole multiples of a ratio of amplitudes

    def __init__(self, plane: Plane, is_finite: bool = True) -> None:
        self.plane, self.is_finite = plane, is_finite

    def is_apart(self, k: int, j: int) -> bool:
        """Whether K_kj is 0 by the structure of the problem, so that no method need look."""
        return False

    def may_be_adjacent(self, k: int, j: int) -> bool:
        return j in self.plane.others(k) and not self.is_apart(k, j)

    def shortest_step(self, k: int) -> float | None:
        """From k, for a graph whose multipliers cannot tell, since the nearest may not be offered; otherwise None."""
        return None if self.is_finite else self.plane.clearance[k]

    def other_singularities(self, k: int, j: int) -> set[int]:
        """The further exponents whose distances set the size of K_kj. Infinitely many are not counted one by one."""
        return set(self.plane.others(k)) & set(self.plane.others(j)) if self.is_finite else set()

    def can_become(self, other: "Adjacency") -> bool:
        """As the parameters move. Of infinitely many series, more or fewer may come to be listed."""
        return other.plane.count == self.plane.count or not self.is_finite

    def indispensable(self, shown: list[int]) -> list[int]:
        """The series that must not be lost as the parameters move."""
        return list(range(self.plane.count)) if self.is_finite else shown

    def levels(self, k: int) -> Levels:
        return Levels()

    def refusal(self, k: int, j: int) -> str:
        """Why K_kj is not offered; empty if it is."""
        return ""

    def is_needed(self, k: int, j: int) -> bool:
        """Whether the summary and the tables have K_kj. A slow one that no level needs waits to be asked for."""
        return True

    def nearest_unlisted(self, k: int) -> float:
        """The distance from k to the nearest exponent that may be adjacent to it and is not listed."""
        return math.inf

    def nearest_unexpanded(self, k: int, levels: int) -> float:
        """No series this far from k gets a term within so many more levels, so an expansion skips its multiplier."""
        return math.inf
