"""What callers give to a problem, and what they get back."""

import operator
from collections.abc import Callable, Mapping
from numbers import Integral
from typing import Any, NamedTuple

from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes.describing import signed_sum
from hyperstokes.errors import RefusalError
from hyperstokes.library.numbers import Number, echoed, to_ball, to_mpmath, to_point, wanted_bits
from hyperstokes.notation.names import parameter_names
from hyperstokes.notation.numbers import ball_of, tree_of
from hyperstokes.numerics.balls import accurately, exclusively
from hyperstokes.numerics.surface import Point
from hyperstokes.numerics.work import budget

HEAVY = 10  # a problem's calls do the work of many hyperterminants
LARGEST_LOG = 230  # of |z|, which is 1e100
MEDIAN = 0
SIDES: dict[Any, int | None] = {None: None, 1: 1, -1: -1, "+": 1, "-": -1, "median": MEDIAN}


class Constant(NamedTuple):
    """One of mpmath's, by name: pickled as it is, it would be rounded."""

    name: str

    def __str__(self) -> str:
        return self.name


def named_parameters(given: Mapping[str, Any]) -> dict[str, Any]:
    """By their names as the reader spells them."""
    return dict(zip(parameter_names(given), given.values(), strict=True))


def portable(value: Any) -> Any:
    """The same number in a form that can be pickled. A ball stands for its midpoint."""
    if isinstance(value, acb | arb):
        ball = acb(value).mid()
        with mp.workprec(max(ball.bits(), 1)):
            return to_mpmath(ball)
    return value


def kept_parameter(value: Any) -> Any:
    if isinstance(value, mp.constant):
        return next((Constant(name) for name in vars(mp) if getattr(mp, name) is value), value)
    return portable(value)


def mpmath_value(kept: Any) -> Any:
    return getattr(mp, kept.name) if isinstance(kept, Constant) else kept


def parameter_balls(values: Mapping[str, Any]) -> dict[str, acb]:
    """At the present precision."""
    balls = {}
    for name, given in values.items():
        value = mpmath_value(given)
        if isinstance(value, str):
            try:
                balls[name] = ball_of(tree_of(value))
            except RefusalError as error:
                raise RefusalError(f"{name} = {echoed(value)}: {error}") from None
        elif isinstance(value, mp.constant):
            balls[name] = acb(value(prec=ctx.prec + 16)) * (1 + arb(0, (1, -ctx.prec)))
        else:
            balls[name] = to_ball(value, name)
    return balls


def accurate(compute: Callable[[], list[acb]], guard_bits: int = 12) -> list[Number]:
    """The balls as mpmath numbers, right to the caller's precision."""
    with exclusively(), budget(wanted_bits(), times=HEAVY):
        return [to_mpmath(ball) for ball in accurately(compute, wanted_bits(), guard_bits)]


def whole(value: Any, name: str, low: int, high: int) -> int:
    if not hasattr(value, "__index__") or not low <= operator.index(value) <= high:
        shown = "a huge one" if isinstance(value, int) and value.bit_length() > 200 else echoed(value)
        raise RefusalError(f"{name} must be a whole number from {low} to {high}, not {shown}")
    return operator.index(value)


def side_of(side: Any) -> int | None:
    """+1, -1 or MEDIAN; None if none is given."""
    if not isinstance(side, Integral | str | None) or side not in SIDES:
        raise RefusalError(f"side must be +1, -1 or 'median', not {echoed(side)}")
    return SIDES[side]


def point_of(z: Number, name: str = "z") -> Point:
    point = to_point(z, name)
    if not abs(point.log.real) < LARGEST_LOG:
        raise RefusalError(f"{name} must be between 1e-100 and 1e100 in modulus, but that is {abs(point.value).str(3)}")
    return point


def number_text(value: Number, digits: int = 10) -> str:
    real, imag = str(mp.nstr(value.real, digits)), f"{mp.nstr(value.imag, digits)}i"
    if value.real and value.imag:
        return signed_sum([real, imag])
    if value.imag:
        return imag
    return real if value.real else "0"
