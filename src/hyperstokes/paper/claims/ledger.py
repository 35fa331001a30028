"""Claims, and how a verdict follows from measuring one.

A module of `sections/` named section*.py or appendix*.py is one job. A claim is a function in it:

    @SECTION.claim("(B.3)", "At y = 0 and lambda = 1 it is erfc(x)^2 / 2.")
    def square() -> Measurement:
        return equal(convolved_erfc(X, 0, 1), mp.erfc(X) ** 2 / 2)

`at_most`, `digits` and `order` measure too, and `misprint` and `too_wide` declare an amended claim. Tests keep the
errata and the README's counts in step with the ledger.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from mpmath import mp

from hyperstokes.describing import signed_sum

DIGITS = 30
ORDER_TOLERANCE = 0.15  # well under the 1/2 that separates neighbouring orders
OUR_PREFIX = "law"  # of the claims that are ours and not the paper's; they are counted apart
VERDICTS = ("confirmed", "corrected", "restricted", "failed")
COLUMNS = {
    "id": "The claim's name",
    "where": "Equation, theorem or section of the paper, or our smoothing law",
    "statement": "What is claimed, in our words",
    "expected": "What the claim predicts; for a corrected or restricted one, the form or range that holds",
    "measured": "What was found there",
    "deviation": "Relative difference, or how far a bound or an order is missed",
    "tolerance": "The largest deviation that passes",
    "verdict": ", ".join(VERDICTS),
    "amendment": "The correction, or the range that holds",
    "counter_example": "What was found for the claim as printed, where that fails",
}


class Measurement(NamedTuple):
    expected: str
    measured: str
    deviation: float
    tolerance: float

    @property
    def passes(self) -> bool:
        return self.deviation <= self.tolerance


def equal(measured: Any, expected: Any, tolerance: float = 1e-24) -> Measurement:
    """Two numbers, or two lists of which the worst pair counts, in relative terms."""
    pairs = list(zip(measured, expected, strict=True)) if isinstance(measured, list) else [(measured, expected)]
    deviations = [float(abs(a - b) / abs(b)) for a, b in pairs]
    worst = max(range(len(pairs)), key=lambda k: (mp.isnan(deviations[k]), deviations[k]))
    return Measurement(_text(pairs[worst][1]), _text(pairs[worst][0]), deviations[worst], tolerance)


def at_most(measured: Any, bound: float) -> Measurement:
    return Measurement(f"at most {bound:.3g}", _text(measured), float(measured), bound)


def digits(measured: Any, real: str, imag: str) -> Measurement:
    """Each part within one unit of the last printed digit, which allows for rounding or truncation."""
    places = max(len(text.partition(".")[2]) for text in (real, imag))
    units = (
        max(abs(part - mp.mpf(text)) for part, text in ((mp.re(measured), real), (mp.im(measured), imag))) * 10**places
    )
    return Measurement(
        signed_sum([real, f"{imag}i"]),
        mp.nstr(mp.chop(measured, 10.0**-places), places + 4),
        float(units),
        1.0,
    )


def order(error: Callable[[int], Any], expected: float, scales: Sequence[int] = (4, 16, 64)) -> Measurement:
    """The error falls at least like scale^(-expected), judged between the two largest scales."""
    errors = [abs(error(scale)) for scale in scales]
    slope = float(mp.log(errors[-2] / errors[-1]) / mp.log(mp.mpf(scales[-1]) / scales[-2]))
    found = (
        f"order {slope:.2f}: errors {', '.join(mp.nstr(e, 2) for e in errors)} at scales {', '.join(map(str, scales))}"
    )
    missed = slope if math.isnan(slope) else max(0.0, expected - slope)
    return Measurement(f"order at least {expected:g}", found, missed, ORDER_TOLERANCE)


def _text(value: Any) -> str:
    return str(mp.nstr(mp.convert(value), 12)).strip("()").replace("j", "i")


class Claim(NamedTuple):
    id: str
    where: str
    statement: str
    measure: Callable[..., Measurement]
    kind: str = "confirmed"  # the verdict if the printed claim fails and the amended one passes
    amendment: str = ""

    def judge(self) -> dict[str, Any]:
        counter_example = ""
        try:
            with mp.workdps(DIGITS):
                result = self.measure(False) if self.amendment else self.measure()
                printed = self.measure(True) if self.amendment else result
            verdict = "failed" if not result.passes else "confirmed" if printed.passes else self.kind
            if self.amendment and not printed.passes:
                counter_example = f"expected {printed.expected}; measured {printed.measured}"
        except Exception as error:  # one broken claim must not hide the others
            result, verdict = Measurement("a result", f"{type(error).__name__}: {error}", float("inf"), 0.0), "failed"
        text = {"id": self.id, "where": self.where, "statement": self.statement, "amendment": self.amendment}
        return {**text, **result._asdict(), "verdict": verdict, "counter_example": counter_example}


Declaration = Callable[[Callable[..., Measurement]], Callable[..., Measurement]]


@dataclass
class Section:
    """A group of claims. A claim's id is the group's prefix and its function's name."""

    prefix: str
    claims: list[Claim] = field(default_factory=list)

    def claim(self, where: str, statement: str, kind: str = "confirmed", amendment: str = "") -> Declaration:
        def declare(measure: Callable[..., Measurement]) -> Callable[..., Measurement]:
            name = f"{self.prefix}-{measure.__name__.replace('_', '-')}"
            self.claims.append(Claim(name, where, statement, measure, kind, amendment))
            return measure

        return declare

    def misprint(self, where: str, statement: str, correction: str) -> Declaration:
        """The function takes `printed`: true for the formula as printed, false for the corrected one."""
        return self.claim(where, statement, "corrected", correction)

    def too_wide(self, where: str, statement: str, holds: str) -> Declaration:
        """The function takes `outside`: true for a counter-example in the stated range, false for where it holds."""
        return self.claim(where, statement, "restricted", holds)
