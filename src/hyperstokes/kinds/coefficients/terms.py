"""The coefficients as exact numbers, each with a bound on how far rounding has moved it."""

from __future__ import annotations

import math
import numbers
import random
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple

from flint import acb, arb, ctx, fmpq, fmpz
from mpmath import mp

from hyperstokes.describing import signed_sum
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.coefficients.spelling import ZERO, Written, read_number

MOST_TERMS = 20_000
LARGEST_FIRST_INDEX = 1000
SHOWN_TERMS, SHOWN_DIGITS = 3, 5  # what fits on a line of a title
DOUBLE_BITS = 53
IRREGULAR_START = 3  # so many first terms may break the pattern of zeros, as 1 + (a series of odd powers) does
LONGEST_SHORT = 5  # digits; a first term with more is a rounded constant, however long the later terms are
LOST_ZEROS = 3  # a whole number within this many digits of the decimals' length may be one of them


class GivenTerm(NamedTuple):
    real: fmpq
    imag: fmpq
    error: fmpq


NO_TERM = GivenTerm(fmpq(0), fmpq(0), fmpq(0))


class Binary(NamedTuple):
    """A real number of a binary format. That of an mpmath number is not known, and `bits` is only its own length."""

    value: fmpq
    bits: int
    is_mpmath: bool = False


class Bounded(NamedTuple):
    value: fmpq
    error: fmpq


Part = Written | Binary | Bounded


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
        return f"The series of T_{self.first} to T_{self.end - 1}, {self.quality}; {self.opening}"

    @property
    def opening(self) -> str:
        """The first terms as they were read, so that a misreading is seen."""
        zeros = next((k for k, term in enumerate(self.given) if term.real or term.imag), 0)
        shown = self.given[zeros : zeros + SHOWN_TERMS]
        return f"from r = {self.first + zeros}: {', '.join(map(_short, shown))}, ..."

    def spelt(self) -> list[str]:
        """From T_0 on, as text that is read with about the same errors."""

        def text(part: fmpq, error: fmpq) -> str:
            if not (part and error):
                return str(part)
            with ctx.workprec(30):
                place = math.ceil(float(arb(2 * error).log()) / math.log(10) - 1e-6)
            return f"{(part / fmpq(10) ** place + fmpq(1, 2)).floor()}e{place}"

        return [f"({text(t.real, t.error)},{text(t.imag, t.error)})" for t in map(self.term, range(self.end))]

    def term(self, r: int) -> GivenTerm:
        return self.given[r - self.first] if r >= self.first else NO_TERM

    def values(self, indices: Iterable[int], shake: int = 0) -> list[acb]:
        """With a `shake` other than 0, each is moved by its whole rounding, up or down as that seed decides."""
        signs, found = random.Random(shake), []
        for r in indices:
            term = self.term(r)
            value = acb(term.real, term.imag)
            if shake and term.error:
                direction = acb(signs.choice((-1, 1)), 0 if self.is_real else signs.choice((-1, 1)))
                value += direction * arb(term.error)
            found.append(value)
        return found


def terms_of(values: Sequence[Any], first: int = 0) -> GivenTerms:
    if len(values) > MOST_TERMS:
        raise RefusalError(f"there are more than {MOST_TERMS} coefficients, the limit; give the first {MOST_TERMS}")
    if abs(first) > LARGEST_FIRST_INDEX:
        raise RefusalError(f"the first index is {first}, and may be at most {LARGEST_FIRST_INDEX} from 0")
    parts: list[Part] = []
    for r, value in enumerate(values, first):
        try:
            parts += _parts(value)
        except (ValueError, TypeError) as error:
            raise type(error)(f"T_{r} = {quoted(value)}: {error}") from None
    errors = _errors(parts)
    given = (GivenTerm(parts[k].value, parts[k + 1].value, max(errors[k : k + 2])) for k in range(0, len(parts), 2))
    return GivenTerms(tuple(given), first)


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


def quoted(value: Any) -> str:
    text = repr(value)
    return text if len(text) < 60 else f"{text[:40]}...{text[-12:]}"


def _parts(value: Any) -> tuple[Part, Part]:
    if isinstance(value, str | Decimal):
        return read_number(str(value))
    if isinstance(value, acb) or hasattr(value, "_mpc_") or isinstance(value, numbers.Complex):
        if isinstance(value, bool):
            raise TypeError("it is not a number")
        if not isinstance(value, numbers.Real):
            return _real_part(value.real), _real_part(value.imag)
    return _real_part(value), ZERO


def _real_part(value: Any) -> Part:
    if isinstance(value, numbers.Rational | fmpq | fmpz):
        return Written(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, arb):
        return Bounded(as_fraction(value.mid()), as_fraction(value.rad()))
    if hasattr(value, "_mpf_"):
        negative, mantissa, exponent, length = value._mpf_
        if not mantissa and exponent:
            raise RefusalError("it is not finite")
        return Binary(as_fraction(arb(fmpz(int(mantissa)))) * fmpq(2) ** exponent * (-1) ** negative, length, True)
    if not hasattr(value, "as_integer_ratio"):
        raise TypeError("it is not a number; give each coefficient as a number or as text")
    if value != value or abs(value) == math.inf:
        raise RefusalError("it is not finite; a float overflows at 1e308, so stop before it, or give the terms as text")
    bits = {2: 11, 4: 24, 16: 64}.get(getattr(value, "itemsize", 8), DOUBLE_BITS)
    return Binary(fmpq(*map(int, value.as_integer_ratio())), bits)


def as_fraction(exact: arb) -> fmpq:
    if not exact.is_finite():
        raise RefusalError("it is not finite")
    mantissa, exponent = exact.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def _errors(parts: list[Part]) -> list[fmpq]:
    """Half a unit in the last place that each number had before its final zeros were dropped."""
    decimals = [part for part in parts if isinstance(part, Written) and part.is_decimal and part.value]
    mpmath_bits = max([DOUBLE_BITS, *(part.bits for part in parts if isinstance(part, Binary) and part.is_mpmath)])
    fixed_place, were_doubles = _fixed_place(decimals), all(map(_is_a_printed_double, decimals))
    longest = max((part.digits for part in decimals), default=0)
    leading = next((part for part in parts if part.value), None)
    errors, longest_later = [], 0
    for part in reversed(parts):
        error = fmpq(0)
        if isinstance(part, Bounded):
            error = part.error
        elif isinstance(part, Binary):
            error = abs(part.value) / 2 ** (mpmath_bits if part.is_mpmath else part.bits)
        elif part.is_marked:
            error = part.half_a_unit if part.value else fmpq(0)
        elif part is leading and LONGEST_SHORT < part.digits < longest - LOST_ZEROS:
            error = part.half_a_unit if part.is_decimal else fmpq(0)
        elif part.is_decimal and fixed_place is not None and not part.has_exponent:
            error = fmpq(10) ** fixed_place / 2
        elif part.is_decimal and part.value:
            # Only later terms vouch for lost zeros, since tables often give fewer digits as the order rises.
            longest_later = max(longest_later, part.digits)
            error = fmpq(10) ** (part.last_place + part.digits - longest_later) / 2
        elif decimals and fixed_place is None and part.digits >= max(longest - LOST_ZEROS, LOST_ZEROS + 1):
            error = _error_of_whole(part, longest)
        if error and isinstance(part, Written) and were_doubles:
            error = max(error, abs(part.value) / 2**DOUBLE_BITS)
        errors.append(error)
    return errors[::-1]


def _error_of_whole(part: Written, longest: int) -> fmpq:
    """Formats such as %.16g print a rounded number with no point, and pad it with zeros."""
    is_padded = part.digits <= longest or not part.value.p % fmpz(10) ** (part.digits - longest)
    return fmpq(10) ** (part.digits - longest) / 2 if is_padded else fmpq(0)


def _fixed_place(decimals: list[Written]) -> int | None:
    """The last place, if the numbers were printed to a fixed number of places, and not of digits."""
    places = [part.last_place for part in decimals if not part.has_exponent]
    is_fixed = len(places) > 2 and places.count(min(places)) > len(decimals) / 2
    are_whole = all(part.value.q == 1 for part in decimals)  # such as 24.0, which is not 24 to within 0.05
    return min(places) if is_fixed and not are_whole else None


def _is_a_printed_double(part: Written) -> bool:
    """A double printed to 17 or 19 digits is still good to only 53 bits."""
    with ctx.workprec(DOUBLE_BITS + 64):
        mantissa, exponent = arb(part.value).mid().man_exp()
    spare = max(0, mantissa.bit_length() - DOUBLE_BITS)
    nearest = fmpq((mantissa + (1 << spare >> 1)) >> spare) * fmpq(2) ** int(exponent + spare)
    return bool(abs(nearest - part.value) <= part.half_a_unit)
