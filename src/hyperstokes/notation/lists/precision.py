"""How good each number of a list is: as its type says, or as the list as a whole shows that it was printed."""

from __future__ import annotations

import math
import numbers
from collections.abc import Sequence
from decimal import Decimal
from statistics import mode
from typing import Any, NamedTuple

import numpy as np
from flint import acb, arb, ctx, fmpq, fmpz

from hyperstokes.errors import RefusalError
from hyperstokes.notation.lists.spelling import ZERO, Written, quoted, read_number

MOST_TERMS = 20_000
LARGEST_FIRST_INDEX = 1000
DOUBLE_BITS = 53
FLOAT_BITS = (8, 11, 24, DOUBLE_BITS)  # bfloat16, float16, float32 and doubles
BEYOND_CHANCE = 10  # bits of coincidence; one list in a thousand has so many, and only gets slightly wider errors
LOST_BITS = 3  # 15 in 16 rounded floats end in no more zeros
FEWEST_ROUNDED = 5  # exact terms grow in length, so fewer of them are about as long as the longest
LONGEST_SHORT = 5  # digits; a first term with more is a rounded constant, however long the later terms are
LOST_ZEROS = 3  # a whole number within this many digits of the decimals' length may be one of them


class GivenTerm(NamedTuple):
    real: fmpq
    imag: fmpq
    error: fmpq

    def spelt(self) -> str:
        """As text that is read as just this."""
        number = f"({self.real},{self.imag})" if self.imag else str(self.real)
        return f"{number} ± {self.error}" if self.error else number


NO_TERM = GivenTerm(fmpq(0), fmpq(0), fmpq(0))


class Binary(NamedTuple):
    """A float. mpmath does not record how many bits it worked with."""

    value: fmpq
    length: int  # bits, without the final zeros
    bits: int | None = None  # of its format
    underflow: fmpq = fmpq(0)  # the least error of a number of that format


class Bounded(NamedTuple):
    value: fmpq
    error: fmpq


Part = Written | Binary | Bounded


def read_terms(values: Sequence[Any], first: int = 0, errors: Sequence[Any] | None = None) -> tuple[GivenTerm, ...]:
    """Each term's error is the larger of its rounding and the one that is stated for it."""
    if len(values) > MOST_TERMS:
        raise RefusalError(f"there are more than {MOST_TERMS} coefficients, the limit; give the first {MOST_TERMS}")
    if abs(first) > LARGEST_FIRST_INDEX:
        raise RefusalError(f"the first index is {first}, and may be at most {LARGEST_FIRST_INDEX} from 0")
    if errors is not None and len(errors) != len(values):
        raise RefusalError(f"there are {len(errors)} errors for {len(values)} coefficients; give one for each")
    parts = [part for r, value in enumerate(values, first) for part in _named_parts(f"T_{r}", value)]
    rounding, terms = _errors(parts), []
    for k in range(len(values)):
        stated = fmpq(0) if errors is None else _stated_error(f"the error of T_{first + k}", errors[k])
        terms.append(GivenTerm(parts[2 * k].value, parts[2 * k + 1].value, max(stated, *rounding[2 * k : 2 * k + 2])))
    return tuple(terms)


def _stated_error(name: str, error: Any) -> fmpq:
    size, imaginary = _named_parts(name, error)
    if size.value < 0 or imaginary.value:
        raise RefusalError(f"{name} = {quoted(error)}: an error must be a real number, and not negative")
    return size.value


def _named_parts(name: str, value: Any) -> tuple[Part, Part]:
    try:
        return _parts(value)
    except (RefusalError, TypeError) as error:
        raise type(error)(f"{name} = {quoted(value)}: {error}") from None


def _parts(value: Any) -> tuple[Part, Part]:
    if isinstance(value, str | Decimal):
        return read_number(str(value))
    if isinstance(value, Bounded):
        return value, ZERO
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
        middle, radius = as_fraction(value.mid()), as_fraction(value.rad())
        # A computed term that should vanish must not hide that the series is real, or even.
        return Bounded(fmpq(0), abs(middle) + radius) if value.contains(0) else Bounded(middle, radius)
    if hasattr(value, "_mpf_"):
        negative, mantissa, exponent, length = value._mpf_
        if not mantissa and exponent:
            raise RefusalError("it is not finite")
        return Binary(fmpq(int(-mantissa if negative else mantissa)) * fmpq(2) ** int(exponent), int(length))
    if not isinstance(value, float | np.floating):
        raise TypeError("it is not a number; give each coefficient as a number or as text")
    limits = np.finfo(value.dtype if isinstance(value, np.floating) else float)
    if not np.isfinite(value):
        raise RefusalError(
            f"it is not finite; a float overflows at {limits.max:.0e}, so stop before it, or give the terms as text"
        )
    top, bottom = value.as_integer_ratio()
    underflow = fmpq(*limits.smallest_subnormal.as_integer_ratio()) / 2 if value else fmpq(0)
    return Binary(fmpq(top, bottom), _length(fmpq(top)), limits.nmant + 1, underflow)


def as_fraction(exact: arb) -> fmpq:
    if not exact.is_finite():
        raise RefusalError("it is not finite")
    mantissa, exponent = exact.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def _errors(parts: list[Part]) -> list[fmpq]:
    written = iter(_printing_errors([part for part in parts if isinstance(part, Written)]))
    binary = iter(_rounding_errors([part for part in parts if isinstance(part, Binary)]))
    return [
        part.error if isinstance(part, Bounded) else next(binary if isinstance(part, Binary) else written)
        for part in parts
    ]


def _rounding_errors(parts: list[Binary]) -> list[fmpq]:
    """Floats that were widened, as by `tolist`, still show their first format: many are as long as the longest."""
    longest = max((part.length for part in parts), default=0)
    about_as_long = sum(part.length >= longest - LOST_BITS for part in parts)
    fill_a_format = about_as_long >= FEWEST_ROUNDED and longest >= min(FLOAT_BITS)
    mpmath_bits = max([DOUBLE_BITS, *(part.length for part in parts if part.bits is None)])
    errors = []
    for part in parts:
        bits = part.bits or mpmath_bits
        if fill_a_format and longest < bits - LOST_BITS:
            bits = longest
        errors.append(max(abs(part.value) / 2**bits, part.underflow))
    return errors


def _printing_errors(parts: list[Written]) -> list[fmpq]:
    """Half a unit in the last place that each number had before its final zeros were dropped."""
    decimals = [part for part in parts if part.is_decimal and part.value]
    fixed_place, bits = _fixed_place(decimals), _bits_before_printing(parts)
    may_be_doubles = all(_is_printed(part, DOUBLE_BITS) for part in decimals)  # so usual that it needs no proof
    longest = max((part.digits for part in decimals), default=0)
    leading = next((part for part in parts if part.value), None)
    errors, longest_later = [], 0
    for part in reversed(parts):
        error = fmpq(0)
        if part.is_marked:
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
        if part.has_exponent and not part.is_marked and fixed_place is not None and part.last_place >= fixed_place:
            error = max(error, fmpq(10) ** fixed_place / 2)  # small numbers get an exponent even in such a list
        if bits and part.digits and not part.is_marked:  # a whole number too, as a large float is
            error += abs(part.value) / 2**bits
        elif error and may_be_doubles:
            error = max(error, abs(part.value) / 2**DOUBLE_BITS)
        errors.append(max(error, part.stated_error))
    return errors[::-1]


def _error_of_whole(part: Written, longest: int) -> fmpq:
    """Formats such as %.16g print a rounded number with no point, and pad it with zeros."""
    is_padded = part.digits <= longest or not part.value.p % fmpz(10) ** (part.digits - longest)
    return fmpq(10) ** (part.digits - longest) / 2 if is_padded else fmpq(0)


def _fixed_place(decimals: list[Written]) -> int | None:
    """The last place, if the numbers were printed to a fixed number of places, and not of digits."""
    if all(part.value.q == 1 for part in decimals):  # such as 24.0, which is not 24 to within 0.05
        return None
    places = [part.last_place for part in decimals]
    finest = min((part.last_place for part in decimals if not part.has_exponent), default=mode(places))
    return finest if len(places) > 2 and places.count(finest) > len(places) / 2 else None


def _bits_before_printing(parts: list[Written]) -> int | None:
    """Of the floats that these were, if chance cannot explain that they all look like such floats.

    Exact terms with powers of 2 for denominators are floats too, but few of them fill a format, as rounded ones do.
    """
    printed = [part for part in parts if part.digits and not part.is_marked]
    for bits in FLOAT_BITS:
        if all(_is_printed(part, bits) for part in printed):
            full = [part for part in printed if _length(_rounded(part.value, bits)) >= bits - LOST_BITS]
            if len(full) >= FEWEST_ROUNDED and sum(_coincidence(part, bits) for part in full) > BEYOND_CHANCE:
                return bits
    return None


def _is_printed(part: Written, bits: int) -> bool:
    """Whether a float of so many bits has these digits."""
    return bool(abs(_rounded(part.value, bits) - part.value) <= part.half_a_unit)


def _coincidence(part: Written, bits: int) -> float:
    """In bits: how many numbers with so many digits there are for each float."""
    nearest = _rounded(part.value, bits)
    log2_spacing = nearest.p.bit_length() - nearest.q.bit_length() + 1 - bits
    return max(0.0, log2_spacing - part.last_place * math.log2(10))


def _rounded(value: fmpq, bits: int) -> fmpq:
    with ctx.workprec(bits + 64):
        mantissa, exponent = arb(value).mid().man_exp()
    spare = max(0, mantissa.bit_length() - bits)
    return fmpq((mantissa + (1 << spare >> 1)) >> spare) * fmpq(2) ** int(exponent + spare)


def _length(value: fmpq) -> int:
    """In bits, without the final zeros, of a number whose denominator is a power of 2."""
    return len(f"{abs(int(value.p)):b}".rstrip("0"))
