"""A number in TeX, rounded to one digit, to two, and so on for as long as its error allows."""

import math
import re
from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_HALF_UP, Context, Decimal, localcontext
from typing import NamedTuple

MOST_DIGITS = 30  # parameters are settled to 60
DOUBLE_DIGITS = 17
SMALLEST_PLAIN = -4  # the power of ten below which a number is written with one, as by printf's %g
EXACT = Context(prec=1500, rounding=ROUND_HALF_UP)  # holds the sum of any two doubles
BARE_ONE = re.compile(r"(?<![.0-9])1(\\times|(?=\\hsi))")  # an exact 1 before i, or before a power of ten


class Roundings(NamedTuple):
    """`texts[d - 1]` has d digits. If `complete`, the last is the number itself, and more digits would add nothing."""

    texts: list[str]
    complete: bool = False


def plain(text: str) -> str:
    r"""One of these texts without TeX, as 1.5e-7 for 1.5\times10^{-7}."""
    text = re.sub(r"\\times10\^\{(.*?)\}", r"e\1", text)
    return re.sub(r"10\^\{(.*?)\}", r"1e\1", text).replace(r"\hsi ", "i")


def of_exact(real: Decimal, imag: Decimal = Decimal(0), most: int = MOST_DIGITS) -> Roundings:
    """Each part is rounded on its own, so 1e-6 + 1.5i keeps both."""
    with localcontext(EXACT):
        length = max(len(part.normalize().as_tuple().digits) for part in (real, imag))
        texts = [_sum(_exact_part(real, d), _exact_part(imag, d)) for d in range(1, min(length, most) + 1)]
    if length <= most:
        texts[-1] = BARE_ONE.sub("", texts[-1])
    return Roundings(texts, complete=length <= most)


def _exact_part(part: Decimal, digits: int) -> str:
    if not part:
        return ""
    rounded = Context(prec=digits, rounding=ROUND_HALF_UP).plus(part)
    if rounded == part:
        rounded = part.normalize()
        if SMALLEST_PLAIN <= part.adjusted() < DOUBLE_DIGITS:
            return f"{rounded:f}"
    return _written([rounded])


def of_bounded(value: complex, error: float) -> Roundings:
    """Digits count as right if every number within `error` of the value rounds to them.

    Both parts stop at the same decimal place, and a part that is zero to that place is left out. A value that has no
    right digit, but is known to be small, is given as 0.0, 0.00 and so on.
    """
    if not math.isfinite(error + abs(value)):
        return Roundings([])
    parts, radius = [Decimal(value.real), Decimal(value.imag)], Decimal(error)
    if not error:
        return of_exact(parts[0], parts[1], most=DOUBLE_DIGITS)
    with localcontext(EXACT):
        largest, counts = max(map(abs, parts)), range(1, DOUBLE_DIGITS + 1)
        places = [_last_place(largest, digits) for digits in counts] if largest else []
        right = [d for d, place in enumerate(places, 1) if all(_is_sure(part, radius, place) for part in parts)]
        if right:
            return Roundings([_written([part.quantize(place) for part in parts]) for place in places[: right[-1]]])
        return Roundings(["0." + "0" * d for d in counts if 2 * (largest + radius) < Decimal(1).scaleb(-d)])


def of_error(error: float) -> Roundings:
    """Rounded up, to stay a bound."""
    if not error:
        return Roundings(["0"], complete=True)
    if not math.isfinite(error):
        return Roundings([r"\infty"], complete=True)
    bounds = (Context(prec=digits, rounding=ROUND_CEILING).plus(Decimal(error)) for digits in (1, 2))
    with localcontext(EXACT):
        return Roundings([_written([bound]) for bound in bounds], complete=True)


def _last_place(size: Decimal, digits: int) -> Decimal:
    return Decimal(1).scaleb(Context(prec=digits, rounding=ROUND_HALF_UP).plus(size).adjusted() - digits + 1)


def _is_sure(part: Decimal, radius: Decimal, place: Decimal) -> bool:
    return (part - radius).quantize(place) == (part + radius).quantize(place)


def _written(parts: Sequence[Decimal]) -> str:
    """A real part, and perhaps an imaginary one. A power of ten stands in for zeros that would pass for digits."""
    largest = max(parts, key=abs)
    power = largest.adjusted()
    if power >= SMALLEST_PLAIN and int(largest.as_tuple().exponent) <= 0:
        return _sum(*(f"{part:f}" if part else "" for part in parts))
    real, imag = [*(f"{part.scaleb(-power):f}" if part else "" for part in parts), ""][:2]
    if real and imag:
        return rf"({_sum(real, imag)})\times10^{{{power}}}"
    scaled = rf"{real or imag}\times10^{{{power}}}"
    return scaled if real else _sum("", scaled)


def _sum(real: str, imag: str = "") -> str:
    if not imag:
        return real or "0"
    sign = "+" if real and not imag.startswith("-") else ""
    return rf"{real}{sign}{imag}\hsi "
