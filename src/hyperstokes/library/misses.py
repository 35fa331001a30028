"""The warning that an expansion is far from the sum that it expands."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from mpmath import mp

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.library.evaluation import is_array
from hyperstokes.library.numbers import Number, Polar
from hyperstokes.library.problem_values import number_text

FAR = 0.01  # a relative error that would show in a plot
SURELY_NEAR = 1e-8  # a predicted relative error under this spares the comparison, which can cost ten times more
COMPARED_BITS = 24


class Expanded(NamedTuple):
    value: Number
    miss: str = ""  # how far it is from its sum, if that is far


def miss_of(z: Number, level: int, value: Number, predicted_error: Number, exact: Callable[[], Number]) -> str:
    """Empty if the expansion is near its sum. Where there is no sum to compare with, the prediction decides."""
    if predicted_error < SURELY_NEAR * abs(value):
        return ""
    try:
        with mp.workprec(COMPARED_BITS):
            target = exact()
        error, verb = abs(value - target), "has"
    except (RefusalError, AccuracyError):
        target, error, verb = value, predicted_error, "may have"
    if error <= FAR * abs(target):
        return ""
    place = repr(z) if isinstance(z, Polar) else number_text(mp.mpc(complex(z)), 6)
    share = error / abs(target) if target else mp.inf
    return f"at z = {place} level {level} {verb} a relative error of {mp.nstr(share, 2)}"


def warn_of(misses: Sequence[str], advice: str, depth: int) -> None:
    """Once for all the points of a call, at the user's line, which is so many calls above ours."""
    if found := list(filter(None, misses)):
        where = f" at {len(found)} of the {len(misses)} points" if len(misses) > 1 else ""
        message = f"the expansion is far from its sum{where}: {found[0]}. {advice}"
        warnings.warn(message, RuntimeWarning, stacklevel=2 + depth)


def at_each(z: Any, expand: Callable[[Number], Expanded], advice: str) -> Any:
    """The expansion at a point, or at each point of an array."""
    misses = []

    def value(point: Number) -> Number:
        expanded = expand(point)
        misses.append(expanded.miss)
        return expanded.value

    if is_array(z):
        import numpy as np

        values = np.frompyfunc(value, 1, 1)(np.asanyarray(z, dtype=object))
    else:
        values = value(z)
    warn_of(misses, advice, depth=2)
    return values
