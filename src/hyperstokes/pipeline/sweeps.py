"""Values along a sweep, each at a working precision that rises and falls by itself, and their rounding to doubles."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, Generic, TypeVar

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.special.balls import shortfall

Where = TypeVar("Where")
Row = Callable[[Where], Sequence[acb]]

WANTED_BITS = 51  # with the rounding to a double, under 1e-15 of the modulus
# Few and far apart, because each has its own quadrature nodes and coefficients.
PRECISIONS = (88, 128, 192, 256, 384, 512, 768, 1024, 1536, 2048, 3072, 4096, 6144, 8192, 12288, 16384, 24576)
UNDERFLOW = arb(2) ** -1075


def grid(sweep: dict[str, Any] | list[float]) -> list[float]:
    """The doubles of a resolved sweep. Values are computed at exactly these."""
    if isinstance(sweep, list):
        return sweep
    start, stop, points = Fraction(sweep["from"]), Fraction(sweep["to"]), sweep["points"]
    return [float(start + (stop - start) * k / max(points - 1, 1)) for k in range(points)]


class Adaptive(Generic[Where]):
    """Rows of accurate balls. `prepare` is called once for each precision, and returns the function for a row."""

    def __init__(self, prepare: Callable[[], Row[Where]]) -> None:
        self._prepare = prepare
        self._prepared: dict[int, Row[Where]] = {}
        self._level = 0

    def __call__(self, where: Where) -> Sequence[acb]:
        for level in range(self._level, len(PRECISIONS)):
            with ctx.workprec(PRECISIONS[level]):
                if level not in self._prepared:
                    self._prepared[level] = self._prepare()
                row = self._prepared[level](where)
                lacking = shortfall([ball for ball in row if not abs(ball) < UNDERFLOW], WANTED_BITS)
            if lacking <= 0:
                spare = level > 0 and -lacking > PRECISIONS[level] - PRECISIONS[level - 1] + 2
                self._level = level - spare
                return row
        raise AccuracyError(f"not accurate even at {PRECISIONS[-1]} bits; the point may be singular, so move it")


def rounded(ball: acb) -> tuple[complex, float]:
    """The nearest complex double, and a bound on its distance from every point of the ball."""
    value = complex(ball)
    if not math.isfinite(math.hypot(value.real, value.imag)):
        raise AccuracyError("the value is too large for a double; bring the truncations nearer to `optimal`")
    error = (ball - value).abs_upper()
    return value, 0.0 if error.is_zero() else math.nextafter(float(error), math.inf)
