"""The coefficients as exact numbers, each with a bound on how far rounding has moved it."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any

from flint import acb, arb, ctx, fmpq
from mpmath import mp

from hyperstokes.describing import signed_sum
from hyperstokes.notation.lists.precision import NO_TERM, GivenTerm, read_terms

SHOWN_TERMS, SHOWN_DIGITS = 3, 5  # what fits on a line of a title
IRREGULAR_START = 3  # so many first terms may break the pattern of zeros, as 1 + (a series of odd powers) does


@dataclass(frozen=True)
class GivenTerms:
    """T_first, T_(first+1), ..."""

    given: tuple[GivenTerm, ...]
    first: int = 0

    @property
    def end(self) -> int:
        """One more than the last index."""
        return self.first + len(self.given)

    @cached_property
    def is_real(self) -> bool:
        return not any(term.imag for term in self.given)

    @cached_property
    def is_exact(self) -> bool:
        return not any(term.error for term in self.given)

    @cached_property
    def nonzero(self) -> list[int]:
        """The indices r >= 0 of the terms that are not 0."""
        return [r for r, term in enumerate(self.given, self.first) if r >= 0 and (term.real or term.imag)]

    @cached_property
    def stride(self) -> int:
        """From one term that is not 0 to the next."""
        return math.gcd(*(b - a for a, b in pairwise(self.nonzero[IRREGULAR_START:])))

    @cached_property
    def digits(self) -> float:
        """How many hold in a typical late term."""
        with ctx.workprec(30):
            late = [self.term(r) for r in self.nonzero[len(self.nonzero) // 2 :]]
            held = sorted(float((abs(acb(t.real, t.imag)) / t.error).log()) if t.error else math.inf for t in late)
        return held[len(held) // 2] / math.log(10) if held else math.inf

    @property
    def quality(self) -> str:
        held = f"good to about {max(0, round(self.digits))} digits" if math.isfinite(self.digits) else "some rounded"
        return "exact" if self.is_exact else held

    @property
    def description(self) -> str:
        given = f"T_{self.first} to T_{self.end - 1}, {self.quality}; {self.opening}"
        return f"The series of T_r / z^r as z tends to infinity, from {given}"

    @property
    def opening(self) -> str:
        """The first terms as they were read, so that a misreading is seen."""
        zeros = next((k for k, term in enumerate(self.given) if term.real or term.imag), 0)
        shown = self.given[zeros : zeros + SHOWN_TERMS]
        return f"from r = {self.first + zeros}: {', '.join(map(_short, shown))}, ..."

    def spelt(self) -> list[str]:
        """From T_0 on, as text that is read with the same errors."""
        return [term.spelt() for term in map(self.term, range(self.end))]

    def term(self, r: int) -> GivenTerm:
        return self.given[r - self.first] if r >= self.first else NO_TERM

    def values(self, indices: Iterable[int], perturbation: int = 0) -> list[acb]:
        """With a `perturbation` other than 0, each is moved by its whole error, up or down as that seed decides."""
        signs, found = random.Random(perturbation), []
        for r in indices:
            term = self.term(r)
            value = acb(term.real, term.imag)
            if perturbation and term.error:
                direction = acb(signs.choice((-1, 1)), 0 if self.is_real else signs.choice((-1, 1)))
                value += direction * arb(term.error)
            found.append(value)
        return found


def terms_of(values: Sequence[Any], first: int = 0, errors: Sequence[Any] | None = None) -> GivenTerms:
    """Of numbers of any type, balls included, or of their spellings."""
    return GivenTerms(read_terms(values, first, errors), first)


def _short(term: GivenTerm) -> str:
    def text(part: fmpq) -> str:
        if not term.error and max(abs(part.p), part.q) < 10**SHOWN_DIGITS:
            return str(part)
        return str(mp.nstr(mp.mpf(int(part.p)) / int(part.q), SHOWN_DIGITS)).removesuffix(".0").replace(".0e", "e")

    parts = [text(term.real)] if term.real or not term.imag else []
    if term.imag:
        top, slash, bottom = text(term.imag).partition("/")
        parts.append(f"{top}i{slash}{bottom}")
    return signed_sum(parts)
