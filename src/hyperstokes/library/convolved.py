"""`convolved_erfc` and `convolved_erfc_ball`."""

from collections import defaultdict
from collections.abc import Callable
from typing import Any

from flint import acb

from hyperstokes.errors import RefusalError
from hyperstokes.library.evaluation import evaluate_all
from hyperstokes.library.numbers import Balls, Number, Numbers, echoed, to_ball, to_mpf_if_real
from hyperstokes.numerics.balls import BallKey
from hyperstokes.special.convolved.steps import Rows

GUARD_BITS = 21  # enough for a first attempt at moderate arguments


def convolved_erfc(x: Any, y: Any, lam: Number) -> Numbers:
    """Erfc(x; y; lambda) of (4.7), right to `mp.dps` in relative terms, also in the tails.

    It is 2/sqrt(pi) times the integral of exp(-(t - y)^2) erfc(lambda t) from x to infinity: entire in x and y, and
    continued in lambda to the plane cut along the imaginary axis from i and from -i outwards. x and y may be
    sequences or arrays; they broadcast, and give an array of objects. Real arguments give an `mpf`.

    >>> from mpmath import nstr
    >>> nstr(convolved_erfc(0, 0, 1), 12)
    '0.5'
    >>> nstr(convolved_erfc(12, 1, 1.5), 8)
    '2.5416846e-197'

    Pitfall: for Re lambda^2 < -1 the integral along the real axis diverges, and the value is its continuation.

    Raises RefusalError outside the domain, and AccuracyError if the accuracy cannot be reached.
    """
    return _evaluate(x, y, lam, to_mpf_if_real)


def convolved_erfc_ball(x: Any, y: Any, lam: Number) -> Balls:
    """As `convolved_erfc`, but the result is a `flint.acb` ball that is proved to contain the value.

    >>> convolved_erfc_ball(0, 0, 1).contains(0.5)
    True
    """
    return _evaluate(x, y, lam, None)


def _evaluate(x: Any, y: Any, lam: Number, finish: Callable[[acb], Any] | None) -> Any:
    def compute(points: list[tuple[Number, ...]], third: list[Number]) -> list[acb]:
        slope = to_ball(third[0], "lam")
        if slope.real.contains(0) and not abs(slope.imag) < 1:
            raise RefusalError(f"lam must be off the cuts from i and -i along the imaginary axis, but is {echoed(lam)}")
        xs, ys = [to_ball(x, "x") for x, _ in points], [to_ball(y, "y") for _, y in points]
        rows = defaultdict(list)
        for index, y in enumerate(ys):
            rows[BallKey(y)].append(index)
        values, shared = {}, dict[tuple[BallKey, ...], Rows]()
        for row in rows.values():
            if (key := tuple(BallKey(xs[index]) for index in row)) not in shared:
                shared[key] = Rows([xs[index] for index in row], slope)
            for index, value in zip(row, shared[key](ys[row[0]]), strict=True):
                real = xs[index].imag.is_zero() and ys[index].imag.is_zero() and slope.imag.is_zero()
                values[index] = acb(value.real) if real else value
        return [values[index] for index in range(len(points))]

    return evaluate_all(compute, finish, GUARD_BITS, [lam], x=x, y=y)
