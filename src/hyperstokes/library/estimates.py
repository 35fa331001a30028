"""A number that the data limit, with its error."""

from __future__ import annotations

from typing import NamedTuple

from flint import arb
from mpmath import mp

from hyperstokes.describing import signed_sum
from hyperstokes.kinds.coefficients.singularities import Measured
from hyperstokes.library.numbers import Number, to_mpmath

GUARD_BITS = 40  # kept below the error
PLAIN_DIGITS = 4  # a number with no more before the point is written out, as -20 and not -2e1


class Estimate(NamedTuple):
    """A `value` and its estimated absolute `error`, both mpmath numbers. It prints only the digits that hold.

    The value keeps all those digits, whatever `mp.dps` is. An infinite error says that the data do not determine it.

    >>> Estimate(mp.mpc("0.66666123", "1e-9"), mp.mpf("2.1e-5"))
    0.6667 ± 6e-5
    """

    value: Number
    error: Number

    def __complex__(self) -> complex:
        return complex(self.value)

    def __repr__(self) -> str:
        if not mp.isfinite(self.error):
            return "undetermined"
        if not self.error:
            return str(self.value)
        place = int(mp.ceil(mp.log10(2 * self.error)))
        if self.error < 10 and place > 0:  # rounding to tens would only add to the error
            place = 0
        if (largest := max(abs(self.value.real), abs(self.value.imag))) > self.error:  # its first digit tells something
            place = min(place, int(mp.floor(mp.log10(largest))))
        with mp.workdps(20 + max(0, int(mp.log10(abs(self.value) + self.error)) - place)):
            unit = mp.mpf(10) ** place
            real, imag = (int(mp.nint(part / unit)) for part in (self.value.real, self.value.imag))
            error = self.error + abs(self.value - mp.mpc(real, imag) * unit)  # of the number as it is printed
            power = int(mp.floor(mp.log10(error)))
            leading = int(mp.ceil(error / mp.mpf(10) ** power))
        leading, power = (1, power + 1) if leading == 10 else (leading, power)
        parts = [_decimal(real, place)] if real or not imag else []
        parts += [_decimal(imag, place) + "i"] if imag else []
        bound = _decimal(leading, power) if power >= -1 else f"{leading}e{power}"
        return f"{signed_sum(parts)} ± {bound}"


def _decimal(count: int, place: int) -> str:
    """count times 10^place, with every digit of count."""
    sign, digits = "-" if count < 0 else "", str(abs(count))
    power = place + len(digits) - 1
    if not count:
        return "0"
    if place > 0 and power < PLAIN_DIGITS:
        return sign + digits + "0" * place
    if place > 0 or power < -5:
        return f"{sign}{digits[0]}.{digits[1:]}".rstrip(".") + f"e{power}"
    digits = digits.rjust(1 - place, "0")
    return f"{sign}{digits[: len(digits) + place]}.{digits[len(digits) + place :]}".rstrip(".")


def estimate_of(measured: Measured) -> Estimate:
    value, error = measured
    if not (error.is_finite() and value.is_finite()):
        return Estimate(mp.mpc(0), mp.inf)
    held = int(float((abs(value) / error).max(arb(1)).log_base(2))) if error > 0 else 0
    with mp.workprec(max(mp.prec, held + GUARD_BITS)):
        return Estimate(to_mpmath(value.mid()), mp.mpf(error.upper()))
