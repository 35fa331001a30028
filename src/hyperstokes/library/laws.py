"""`smoothing_law` and `smoothing_law_ball`."""

from collections.abc import Callable, Sequence
from typing import Any

from flint import acb, arb

from hyperstokes.errors import RefusalError
from hyperstokes.library.evaluation import as_list, evaluate_all, is_array
from hyperstokes.library.numbers import Balls, Number, Numbers, echoed, to_ball, to_mpf_if_real
from hyperstokes.special.laws.random_walk import law

HIGHEST_LEVEL = 8
GUARD_BITS = 24  # and one more for each level
LARGEST_THETA = 1e6
LEAST_N, LARGEST_N = 1e-30, 1e30  # the grid is laid out in doubles


def smoothing_law(N: Sequence[Any], theta: Sequence[Any], sides: Any = (), corrected: bool = False) -> Numbers:
    """The multiplier of a hyperterminant of any level near the point where all its Stokes lines meet.

    With Y_j normal, of mean N_j theta_j and variance N_j, and S_k = Y_k + ... + Y_(n-1), it is
    prod(-side_k) P(S_0 > 0, and side_k S_k < 0 for each k >= 1), continued to complex theta. It is right to `mp.dps`
    in relative terms. For theta_j = O(N_j^(-1/2)) it differs from the multiplier of F^(n) by O(N^(-1/2)), where N is
    the least N_j. That theorem is this project's, not the paper's, and is not peer reviewed: docs/smoothing-law.md.

    N: the n orders less one, real and positive.  theta: arg(sigma_j z) - pi - i log|sigma_j z / N_j| for each.
    sides: +1 or -1 for each neighbouring pair, or one for all.
    corrected: add the first correction, which leaves a difference of O(1/N).
    Entries of N and theta may be sequences or arrays; they broadcast, and give an array of objects.

    >>> from mpmath import nstr
    >>> nstr(smoothing_law([30, 30, 30], [0, 0, 0], [-1, -1]), 12)
    '0.3125'
    >>> nstr(smoothing_law([30], [0], corrected=True), 8)
    '(0.5 + 0.024278854j)'

    Real arguments give an `mpf`, unless `corrected`: the correction is then imaginary.
    Raises RefusalError outside the domain, and AccuracyError if the work would be too much.
    """
    return _evaluate(N, theta, sides, corrected, to_mpf_if_real)


def smoothing_law_ball(N: Sequence[Any], theta: Sequence[Any], sides: Any = (), corrected: bool = False) -> Balls:
    """As `smoothing_law`, but the result is a `flint.acb` ball that is proved to contain the law's value.

    >>> smoothing_law_ball([7, 7], [0, 0], [1]).contains(-0.125)
    True
    """
    return _evaluate(N, theta, sides, corrected, None)


def _evaluate(N: Any, theta: Any, sides: Any, corrected: bool, finish: Callable[[acb], Any] | None) -> Any:
    ns, thetas = as_list(N, "N"), as_list(theta, "theta")
    signs = checked_sides(sides, len(ns), len(thetas), "theta")

    def value(point: tuple[Number, ...]) -> acb:
        offsets = [to_ball(entry, f"theta[{j}]") for j, entry in enumerate(point[len(ns) :])]
        if not all(abs(offset) < LARGEST_THETA for offset in offsets):
            raise RefusalError("theta must be under 1e6 in modulus; it is an angle")
        return law(variances(point[: len(ns)]), offsets, signs, corrected)

    entries = {
        f"{name}[{j}]": entry for name, values in (("N", ns), ("theta", thetas)) for j, entry in enumerate(values)
    }
    return evaluate_all(lambda points: list(map(value, points)), finish, GUARD_BITS + len(ns), **entries)


def checked_sides(sides: Any, level: int, others: int, name: str) -> list[int]:
    if not 1 <= level <= HIGHEST_LEVEL or others != level:
        raise RefusalError(
            f"N and {name} must have the same length, from 1 to {HIGHEST_LEVEL}, not {level} and {others}"
        )
    given = as_list(sides, "sides") if is_array(sides) else [sides] * (level - 1)
    if len(given) != level - 1 or any(is_array(side) or side not in (1, -1) for side in given):
        raise RefusalError(
            f"sides must be +1 or -1 for each of the {level - 1} neighbouring pairs, not {echoed(sides)}"
        )
    return [int(side) for side in given]


def variances(ns: Sequence[Number]) -> list[arb]:
    balls = [to_ball(n, f"N[{j}]") for j, n in enumerate(ns)]
    for j, ball in enumerate(balls):
        if not (ball.imag.is_zero() and LEAST_N < ball.real < LARGEST_N):
            raise RefusalError(
                f"N[{j}] is a variance, so it must be real and positive (1e-30 to 1e30), but is {echoed(ns[j])}"
            )
    return [ball.real for ball in balls]
