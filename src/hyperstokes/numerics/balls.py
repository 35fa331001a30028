"""Small tools for Arb balls, and the loop that raises the working precision."""

import math
import os
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from itertools import accumulate, repeat
from operator import mul
from typing import Any, TypeVar

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq

from hyperstokes.errors import AccuracyError

Result = TypeVar("Result")

IMAG = acb(0, 1)
LN2 = math.log(2)
EXTRA_BITS_LIMIT = 16384  # past four times the first precision and this, a value is taken to be zero or singular
ALL_BITS = 1 << 62  # what an infinite ball lacks
BITS_UNIT = 16  # precisions are multiples of it, so that calls share their caches
LARGE_FOR_ERFC = 1000


class _Exclusive:
    """A lock that also puts flint's precision back, which an interrupt can leave changed."""

    def __init__(self) -> None:
        self.reset()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self.reset)

    def reset(self) -> None:
        self.lock, self._precisions = threading.RLock(), list[int]()

    def __enter__(self) -> None:
        self.lock.acquire()
        self._precisions.append(ctx.prec)

    def __exit__(self, *exception: object) -> None:
        if self._precisions:
            ctx.prec = self._precisions.pop()
            self.lock.release()


_EXCLUSIVE = _Exclusive()


def exclusively() -> AbstractContextManager[None]:
    """flint's precision belongs to the process, so every public function holds this lock."""
    return _EXCLUSIVE


def chopped(value: acb) -> acb:
    """With a real or imaginary part that may be zero made zero."""
    return acb(*(0 if part.contains(0) else part for part in (value.real, value.imag)))


class BallKey:
    """A ball as a cache key. Balls compare equal only when exact; keys do when they are the same ball."""

    def __init__(self, ball: acb) -> None:
        self.ball, self.rough = ball, complex(ball)

    def __hash__(self) -> int:
        return hash(self.rough)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, BallKey) and self.ball.contains(other.ball) and other.ball.contains(self.ball)


def fraction_ball(number: Fraction) -> acb:
    return acb(fmpq(number.numerator, number.denominator))


def pi_i() -> acb:
    """pi i, at the working precision."""
    return acb(0, arb.pi())


def unknown() -> acb:
    """The ball that says nothing: it asks `refine` for more precision."""
    return acb(arb(0, arb.pos_inf()), arb(0, arb.pos_inf()))


def widen(value: acb, error: arb) -> acb:
    """Enlarge a ball by an absolute error."""
    radius = arb(0, error.abs_upper())
    return value + acb(radius, radius)


def erfc(z: acb) -> acb:
    """erfc(z). Arb's own carries a radius at low precision, which loses everything once |z| passes about 1e5."""
    if abs(z) < LARGE_FOR_ERFC:
        return z.erfc()
    value = widen(z.mid().erfc(), 2 * z.rad() * (-z * z).real.exp())  # |erfc'| < 2 |exp(-z^2)|
    return acb(value.real) if z.imag.is_zero() else value


def integral(integrand: Callable[[acb, bool], acb], start: arb, end: arb, **options: Any) -> acb:
    """acb.integral, which by itself goes on after an exception in the integrand and reports it as a SystemError."""
    raised: list[BaseException] = []

    def guarded(point: acb, analytic: bool) -> acb:
        try:
            return acb(0) if raised else integrand(point, analytic)
        except BaseException as error:
            raised.append(error)
            return acb(0)

    try:
        value = acb.integral(guarded, start, end, **options)
    except SystemError as error:  # an interrupt just outside the `try` above
        cause: BaseException = error
        while isinstance(cause, SystemError) and (deeper := cause.__cause__ or cause.__context__):
            cause = deeper
        raise cause from None
    if raised:
        raise raised[0]
    return value


def log_size(value: acb) -> float:
    """log|value| as a float, also where |value| itself would overflow one."""
    return float(value.abs_upper().log()) if not value.is_zero() else -math.inf


def total(terms: Iterable[acb]) -> acb:
    return sum(terms, acb(0))


def dot(left: Iterable[Any], right: Iterable[Any]) -> Any:
    return sum(map(mul, left, right))


class Polynomial:
    """For a long polynomial at many points. Rectangular splitting leaves most of the work to Arb's dot product."""

    def __init__(self, coefficients: Sequence[acb | arb]) -> None:
        width = max(1, math.isqrt(len(coefficients)))
        rows = math.ceil(len(coefficients) / width)
        self._matrix = acb_mat(rows, width, [*coefficients, *[0] * (rows * width - len(coefficients))])

    def __call__(self, x: acb) -> acb:
        *powers, step = accumulate(repeat(x, self._matrix.ncols()), mul, initial=acb(1))
        return acb_poly((self._matrix * acb_mat(len(powers), 1, powers)).entries())(step)


def whole_bits(bits: float) -> int:
    """Rounded up to a precision that is used."""
    return BITS_UNIT * math.ceil(bits / BITS_UNIT)


def shortfall(balls: Iterable[acb], bits: int) -> int:
    """How many bits of relative accuracy the worst of the balls lacks."""
    return max([bits - ball.rel_accuracy_bits() if ball.is_finite() else ALL_BITS for ball in balls], default=0)


def refine(compute: Callable[[], Result], lacking: Callable[[Result], int], start: int) -> tuple[Result, int]:
    """Repeat `compute` until its result lacks no bits. Return the result and the precision that gave it."""
    precision, limit = start, 4 * start + EXTRA_BITS_LIMIT
    while True:
        with ctx.workprec(precision):
            result = compute()
            missing = lacking(result)
        if missing <= 0:
            return result, precision
        if precision >= limit:
            raise AccuracyError(
                f"still not accurate at {precision} bits of working precision; "
                "the value may be exactly zero or singular, so try a nearby point"
            )
        # A ball around zero does not show how much is missing, so the step is never less than a quarter.
        step = min(max(missing + BITS_UNIT, precision // 4), precision)
        precision = min(limit, whole_bits(precision + step))


def accurately(compute: Callable[[], Sequence[acb]], bits: int, guard_bits: int = 32) -> Sequence[acb]:
    """The balls that `compute` returns, each right to `bits` bits."""
    return refine(compute, lambda balls: shortfall(balls, bits), bits + guard_bits)[0]
