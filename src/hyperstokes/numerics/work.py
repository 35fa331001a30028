"""A bound on the work of one call, so that it answers or says why not within seconds.

Methods announce their work before they start on it. It is counted in operations and not in seconds, so a call that
succeeds on one machine succeeds on all.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from flint import ctx

from hyperstokes.errors import AccuracyError

ALLOWANCE = 9e6  # operations on balls of ordinary precision, of about a microsecond each
FOR_EACH_POINT = 5e5
DOUBLE_OPERATION = 0.02  # the cost of one on an entry of an array of doubles
ORDINARY_BITS = 200  # up to here Python's cost for an operation outweighs its arithmetic
DOUBLING_BITS = 600  # where the two are equal
LARGEST_STEP = 2e10  # balls times bits in one step, for any caller; it bounds the memory

_left: list[float] = []  # only the holder of the lock computes


@contextmanager
def budget(wanted_bits: int, points: int = 1, times: float = 1) -> Iterator[None]:
    """More digits, or more points, are given more. A call within a call draws on its own budget."""
    _left.append(times * (ALLOWANCE + FOR_EACH_POINT * points) * max(1, wanted_bits / ORDINARY_BITS) ** 2.5)
    try:
        yield
    finally:
        _left.pop()


def operation_cost(bits: float) -> float:
    """In operations of low precision."""
    return 1 + math.pow(bits / DOUBLING_BITS, 1.5)


def spend(operations: float, what: str) -> None:
    """Count them against the budget, or raise an AccuracyError that names `what` needs them."""
    if not affordable(operations, ctx.prec):
        raise AccuracyError(
            f"this would take too long: {what} needs about {operations:.0e} operations at {ctx.prec} bits. Ask for "
            "fewer digits, or bring the orders, or the sizes of z and the singulants, closer together"
        )
    if _left:
        _left[-1] -= operations * operation_cost(ctx.prec)


def affordable(operations: float, bits: float) -> bool:
    """A method that foresees a long run of small steps asks this first, and so refuses at once and with its cause."""
    return operations * bits <= LARGEST_STEP and not (_left and operations * operation_cost(bits) > _left[-1])
