"""Running a computation to the caller's precision, at one point or over arrays, within a bound on the work."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.library.numbers import Number, Polar, echoed, inexact_parts, to_mpmath, wanted_bits
from hyperstokes.numerics.balls import exclusively, refine, shortfall
from hyperstokes.numerics.work import budget

Compute = Callable[..., list[acb]]  # from the points, and any further arguments, to a ball for each point
GUARD_BITS = 32  # at the first attempt, for a caller who knows no better
NARROWEST_BITS = 36  # the choice of rays and sheets allows for balls this narrow


def is_array(value: object) -> bool:
    return isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) > 0


def as_list(values: Any, name: str) -> list[Any]:
    """The entries in order, whatever their index."""
    if not is_array(values):
        raise TypeError(f"{name} must be a list, with an entry for each level, not {echoed(values)}")
    if hasattr(values, "recordmask") and values.recordmask.any():
        raise RefusalError(f"{name} has a masked entry, and every one is needed")
    return list(values.to_numpy() if hasattr(values, "to_numpy") else values)


def evaluate(compute: Callable[[], acb]) -> Number:
    """One value, right to the caller's precision."""
    return evaluate_all(lambda _: [compute()], to_mpmath, GUARD_BITS)


def evaluate_all(
    compute: Compute,
    finish: Callable[[acb], Any] | None,
    guard_bits: int,
    *fixed: Sequence[Number],
    times: float = 1,
    **arguments: Any,
) -> Any:
    """finish(ball), or the ball, at each point of the broadcast arguments: an array of objects, or one value.

    `fixed` are lists of numbers that all the points share, and `times` multiplies the allowance of work.
    """
    if not any(map(is_array, arguments.values())):
        point = tuple([value[()] if getattr(value, "ndim", None) == 0 else value for value in arguments.values()])
        return _finished(compute, finish, guard_bits, times, fixed, [point])[0]
    import numpy as np  # only callers with arrays pay for the import

    def objects(value: Any) -> Any:
        array = np.asarray(value) if hasattr(value, "ndim") else np.array(value, dtype=object)
        result = np.empty(array.size, dtype=object)
        result[:] = list(array.flat)  # numpy's own scalars, which know their precision
        return result.reshape(array.shape)

    try:
        arrays = np.broadcast_arrays(*map(objects, arguments.values()))
    except ValueError as error:
        raise RefusalError(f"{' and '.join(arguments)} must have shapes that broadcast together") from error
    masks = [np.ma.getmaskarray(value) for value in arguments.values() if isinstance(value, np.ma.MaskedArray)]
    hidden = np.zeros(arrays[0].shape, dtype=bool)
    for mask in masks:
        hidden |= mask
    result = np.empty(hidden.shape, dtype=object)
    values = _finished(
        compute, finish, guard_bits, times, fixed, list(zip(*(array[~hidden] for array in arrays), strict=True))
    )
    for index, value in zip(np.flatnonzero(~hidden), values, strict=True):
        result.flat[index] = value
    return np.ma.MaskedArray(result, hidden) if masks else result


def _finished(
    compute: Compute, finish: Callable[[acb], Any] | None, guard_bits: int, times: float, fixed: Any, points: list[Any]
) -> list[Any]:
    bits = wanted_bits()
    with exclusively(), budget(bits, len(points), times):
        wide = _inexact(value for values in (*fixed, *points) for value in values)
        if not wide:
            balls = _accurate(lambda some: compute(some, *fixed), points, bits, bits + guard_bits)[0]
            return list(map(finish, balls)) if finish else balls
        # More precision cannot narrow what the arguments leave open, so it is chosen at their midpoints.
        middles = [list(map(_middle, values)) for values in fixed]
        centres = [tuple(map(_middle, point)) for point in points]
        _, precision = _accurate(lambda some: compute(some, *middles), centres, bits, bits + guard_bits)
        with ctx.workprec(precision):
            balls = compute(points, *fixed)
        if finish is None and all(ball.is_finite() for ball in balls):
            return balls
        if finish and shortfall(balls, bits) <= 0:
            return list(map(finish, balls))
        remedy = "lower mp.dps, or use the function whose name ends in _ball" if finish else "pass their midpoints"
        raise AccuracyError(
            f"the ball {wide[0].str(5)} is too wide for the accuracy asked; "
            f"make the arguments at a higher precision, or {remedy}"
        )


def _inexact(values: Iterable[Number]) -> list[acb | arb]:
    balls = inexact_parts(values)
    for ball in balls:
        if ball.rel_accuracy_bits() < NARROWEST_BITS and not (ball.contains(0) and ball.rad() < 2.0**-NARROWEST_BITS):
            raise AccuracyError(
                f"the ball {ball.str(5)} is too wide: an argument must be known to {NARROWEST_BITS} bits"
            )
    return balls


def _middle(value: Number) -> Number:
    if isinstance(value, Polar):
        return Polar(_middle(value.r), _middle(value.theta), value.made_at)
    return value.mid() if isinstance(value, acb | arb) else value


def _accurate(compute: Compute, points: list[Any], bits: int, start: int) -> tuple[list[acb], int]:
    """Only the points that need more precision are repeated."""
    done = dict[int, acb]()

    def attempt() -> int:
        pending, worst = [index for index in range(len(points)) if index not in done], 0
        for index, ball in zip(pending, compute([points[index] for index in pending]), strict=True):
            missing = shortfall([ball], bits)
            worst = max(worst, missing)
            if missing <= 0:
                done[index] = ball
        return worst

    precision = refine(attempt, lambda missing: missing, start)[1]
    return [done[index] for index in range(len(points))], precision
