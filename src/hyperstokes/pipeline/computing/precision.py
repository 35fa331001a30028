"""Values along a sweep, each at a working precision that rises and falls by itself, and their rounding to doubles."""

import math
from collections.abc import Callable, Sequence
from functools import wraps
from typing import Concatenate, Generic, ParamSpec, TypeVar

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.balls import shortfall
from hyperstokes.pipeline.parameters.keys import Keys
from hyperstokes.progress import report

Where = TypeVar("Where")
P = TypeVar("P", bound=Keys)
Rest = ParamSpec("Rest")
Made = TypeVar("Made")

WANTED_BITS = 51  # with the rounding to a double, under 1e-15 of the modulus
# Few and far apart, because each has its own quadrature nodes and coefficients.
PRECISIONS = (88, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144, 8192, 12288, 16384, 24576)
MARGIN_BITS = 2  # against falling a step and rising again at every point
UNDERFLOW = arb(2) ** -1075  # anything smaller is 0 as a double


def once_per_precision(make: Callable[Concatenate[P, Rest], Made]) -> Callable[Concatenate[P, Rest], Made]:
    """For set-up that all the points share, such as a hyperterminant with its quadrature nodes.

    The function takes the parameters, and any further hashable arguments. It is called once at each working
    precision, because what was made at one precision is no use at a higher one.
    """

    @wraps(make)
    def remembered(p: P, /, *arguments: Rest.args, **named: Rest.kwargs) -> Made:
        key = (make, ctx.prec, arguments, tuple(named.items()))
        if key not in p.remembered:
            if not (arguments or named):
                report(f"setting up {make.__name__} at {ctx.prec} bits")
            p.remembered[key] = make(p, *arguments, **named)
        return p.remembered[key]  # type: ignore[no-any-return]

    return remembered


class RisingPrecision(Generic[Where]):
    """Rows of accurate balls, from a function that is called again at a higher precision when they are not.

    `bits` is the precision that gave the last row. The next starts there, or a step lower if that would have done.
    """

    def __init__(self, row: Callable[[Where], Sequence[acb]]) -> None:
        self._row, self._start, self.bits = row, 0, PRECISIONS[0]

    def __call__(self, where: Where) -> Sequence[acb]:
        for step in range(self._start, len(PRECISIONS)):
            self.bits = PRECISIONS[step]
            with ctx.workprec(self.bits):
                row = self._row(where)
                spare = -shortfall([ball for ball in row if not abs(ball) < UNDERFLOW], WANTED_BITS)
            if spare >= 0:
                could_fall = step > 0 and spare > self.bits - PRECISIONS[step - 1] + MARGIN_BITS
                self._start = step - 1 if could_fall else step
                return row
        raise AccuracyError(f"not accurate even at {PRECISIONS[-1]} bits; the point may be singular, so move it")


def rounded(ball: acb) -> tuple[complex, float]:
    """The nearest complex double, and a bound on its distance from every point of the ball."""
    value = complex(ball)
    if not math.isfinite(math.hypot(value.real, value.imag)):
        raise AccuracyError("the value is too large for a double; write `optimal` for the truncations")
    error = (ball - value).abs_upper()
    return value, 0.0 if error.is_zero() else math.nextafter(float(error), math.inf)
