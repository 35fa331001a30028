"""Paths are laid out in doubles, whose range an integrand can exceed."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from hyperstokes.errors import AccuracyError


def arg(value: complex) -> float:
    """As `cmath.phase`, which raises OverflowError where the argument underflows, as on a path that nears an axis.

    >>> arg(1e100 + 1e-300j)
    0.0
    """
    return math.atan2(value.imag, value.real)


@contextmanager
def within_doubles() -> Iterator[None]:
    """Nothing is worked out from a number that has left their range."""
    try:
        with np.errstate(all="raise", under="ignore"):
            yield
    except (OverflowError, FloatingPointError, ZeroDivisionError) as error:
        raise AccuracyError(
            "the paths are laid out in doubles, and the sizes in this integral are too far apart for them; rescale "
            "the variable so that the saddles are of moderate size, or take |z| and the parameters nearer to 1"
        ) from error
