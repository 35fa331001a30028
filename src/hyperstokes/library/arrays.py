"""Evaluation over sequences and arrays, in which only the points that need more precision are repeated."""

from collections.abc import Callable
from typing import Any

from flint import acb

from hyperstokes.library.numbers import Number, wanted_bits
from hyperstokes.special.balls import refine, shortfall


def is_array(value: object) -> bool:
    return isinstance(value, (list, tuple, range)) or getattr(value, "ndim", 0) > 0


def evaluate_all(
    compute: Callable[[list[tuple[Number, ...]]], list[acb]],
    finish: Callable[[acb], Any],
    guard_bits: int,
    **arguments: Any,
) -> Any:
    """finish(ball) at each point of the broadcast arguments: an array of objects, or one value if none is an array."""
    if not any(map(is_array, arguments.values())):
        point = [tuple([value.item() if hasattr(value, "ndim") else value for value in arguments.values()])]
        bits = wanted_bits()
        return finish(refine(lambda: compute(point), lambda balls: shortfall(balls, bits), bits + guard_bits)[0][0])
    import numpy as np  # only callers with arrays pay for the import

    try:
        arrays = np.broadcast_arrays(*(np.array(value, dtype=object) for value in arguments.values()))
    except ValueError as error:
        raise ValueError(f"{' and '.join(arguments)} must have shapes that broadcast together") from error
    balls = _balls(compute, list(zip(*(array.flat for array in arrays), strict=True)), guard_bits)
    result = np.empty(len(balls), dtype=object)
    result[:] = [finish(ball) for ball in balls]
    return result.reshape(arrays[0].shape)


def _balls(
    compute: Callable[[list[tuple[Number, ...]]], list[acb]], points: list[tuple[Number, ...]], guard_bits: int
) -> list[acb]:
    bits, done = wanted_bits(), dict[int, acb]()

    def attempt() -> int:
        pending, worst = [index for index in range(len(points)) if index not in done], 0
        for index, ball in zip(pending, compute([points[index] for index in pending]), strict=True):
            missing = shortfall([ball], bits)
            worst = max(worst, missing)
            if missing <= 0:
                done[index] = ball
        return worst

    refine(attempt, lambda missing: missing, bits + guard_bits)
    return [done[index] for index in range(len(points))]
