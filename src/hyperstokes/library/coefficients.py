"""`from_coefficients`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, cast

from flint import ctx
from mpmath import mp

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.coefficients import oscillator
from hyperstokes.kinds.coefficients.analysis import LEAST_GOAL_BITS, Analysis
from hyperstokes.kinds.coefficients.terms import GivenTerms, terms_of
from hyperstokes.library.estimates import Estimate, estimate_of
from hyperstokes.library.evaluation import is_array
from hyperstokes.library.numbers import Polar, to_ball
from hyperstokes.library.problem_values import point_of, side_of, whole
from hyperstokes.notation.lists.containers import entries_of
from hyperstokes.notation.lists.files import is_table, read_file, read_table
from hyperstokes.notation.lists.precision import LARGEST_FIRST_INDEX, MOST_TERMS
from hyperstokes.notation.lists.spelling import is_number
from hyperstokes.notation.lists.text import is_pasted, read_text
from hyperstokes.notation.numbers import ball_of, tree_of
from hyperstokes.numerics.balls import exclusively

if TYPE_CHECKING:
    from fractions import Fraction

    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

MOST_GOAL_BITS = 860  # 250 digits; relative errors are floats
MOST_OSCILLATOR_TERMS = 1000
LEAST_NOTED_GAP = 1e-10  # relative; of two singularities that could pass for one


def from_coefficients(
    coefficients: Iterable[Any] | str | os.PathLike[str], first: int | None = None, errors: Any = None
) -> KnownTerms:
    """The series sum of T_r / z^r, from its coefficients T_0, T_1, ... alone: a list, a table or the path of a file.

    Integers and fractions are exact, a float is good to 53 bits, and a decimal given as text to its last digit.
    `first` is the index of the first coefficient, if that is not 0 and the file does not give it.
    `errors` are the coefficients' own absolute errors, where these pass their rounding: one for each, or one for all.

    >>> from math import factorial
    >>> euler = from_coefficients([f"{(-1) ** r * factorial(r):.8e}" for r in range(20)])
    >>> nearest = euler.singularities[0]
    >>> complex(round(nearest.exponent.value.real, 6)), nearest.exponent.error < 1e-6
    ((1+0j), True)
    >>> euler.borel_sum(5)
    0.8521109 ± ...

    Raises RefusalError, with what to do, if the terms are too few or do not grow like r!.
    """
    if first is not None:
        first = whole(first, "first", -LARGEST_FIRST_INDEX, LARGEST_FIRST_INDEX)
    values, own_first = _listed(coefficients)
    if own_first is not None and first not in (None, own_first):
        raise RefusalError(f"first is {first}, but the indices that are given start at {own_first}; leave `first` out")
    first = own_first if own_first is not None else first or 0
    with exclusively():
        return KnownTerms(terms_of(values, first, None if errors is None else _errors_for(errors, len(values), first)))


def quartic_oscillator(count: int) -> list[Fraction]:
    """The first `count` coefficients in g = 1/z of the ground state E of -y'' + (x^2 + g x^4) y = E y, exactly.

    >>> [str(c) for c in quartic_oscillator(4)]
    ['1', '3/4', '-21/16', '333/64']
    """
    from fractions import Fraction

    terms = oscillator.quartic_oscillator(whole(count, "count", 0, MOST_OSCILLATOR_TERMS))
    return [Fraction(int(term.p), int(term.q)) for term in terms]


def _listed(given: Any, name: str = "coefficients") -> tuple[list[Any], int | None]:
    """The numbers, and the first index if they come with one."""
    if isinstance(given, str) and is_pasted(given):
        return read_text(given)
    if isinstance(given, str | os.PathLike):
        return read_file(Path(given).expanduser())
    if is_table(given):
        return read_table(given)
    if isinstance(given, set | frozenset | bytes) or not isinstance(given, Iterable) or getattr(given, "ndim", 1) != 1:
        raise TypeError(
            f"{name} must be a list of numbers, a table or the path of a file, not a {type(given).__name__}"
        )
    if isinstance(given, Mapping):
        return _in_order(given, entries_of(given.values()))
    if hasattr(given, "iloc") and hasattr(given, "index"):  # a pandas series, whose index counts too
        return _in_order(given.index, entries_of(given))
    return entries_of(given), None


def _in_order(indices: Iterable[Any], values: list[Any]) -> tuple[list[Any], int | None]:
    by_index: dict[int, Any] = {}
    for index, value in zip(indices, values, strict=False):
        if (r := whole(index, "an index", -LARGEST_FIRST_INDEX, MOST_TERMS)) in by_index:
            raise RefusalError(f"the index {r} is given twice; keep one")
        by_index[r] = value
    span = range(min(by_index, default=0), max(by_index, default=-1) + 1)
    if missing := [r for r in span if r not in by_index]:
        raise RefusalError(f"there is a gap in the indices: {missing[0]} is missing; give 0 for a term that is zero")
    return [by_index[r] for r in span], span.start or None


def _errors_for(given: Any, count: int, first: int) -> list[Any]:
    if not isinstance(given, Iterable | os.PathLike) or (isinstance(given, str) and is_number(given)):
        return [given] * count
    errors, own_first = _listed(given, "errors")
    if own_first not in (None, first):
        raise RefusalError(f"the indices of the errors start at {own_first}, and those of the coefficients at {first}")
    return errors


class Singularity(NamedTuple):
    """Of the Borel transform, at t = -exponent. It switches on `multiplier` exp(`exponent` z) z^`power` (1 + ...).

    These are lambda, mu and K of (2.5), each an `Estimate`.
    """

    exponent: Estimate
    power: Estimate
    multiplier: Estimate


class KnownTerms:
    """What `from_coefficients` gives. Its results aim at 40 digits, or at `mp.dps` if that is more."""

    def __init__(self, terms: GivenTerms) -> None:
        self._terms = terms
        self._analyses: dict[int, Analysis] = {}
        self._analysis()

    def __reduce__(self) -> tuple[type[KnownTerms], tuple[GivenTerms]]:
        return KnownTerms, (self._terms,)

    def _analysis(self) -> Analysis:
        goal_bits = min(max(LEAST_GOAL_BITS, mp.prec + 24), MOST_GOAL_BITS)
        with exclusively():
            ctx.prec = 2 * goal_bits
            if goal_bits not in self._analyses:
                self._analyses[goal_bits] = Analysis(self._terms, goal_bits)
            return self._analyses[goal_bits]

    @property
    def singularities(self) -> list[Singularity]:
        """Those that the terms show, nearest first."""
        with exclusively():
            ctx.prec = 64
            return [Singularity(*map(estimate_of, found[:3])) for found in self._analysis().singularities]

    @property
    def notes(self) -> list[str]:
        """What the terms leave undetermined, and why."""
        with exclusively():
            ctx.prec = 64
            return self._analysis().notes_down_to(LEAST_NOTED_GAP)

    def borel_sum(self, z: Any, side: int | str | None = None) -> Estimate | list[Estimate]:
        """The Borel sum at z, as an `Estimate`; a list of them for a sequence of z.

        It jumps at a Stokes line, where exponent times z is negative. There `side=+1` is the limit from smaller arg z,
        which is the default, `side=-1` that from larger, and `side="median"` their mean. Elsewhere they are all equal.
        """
        chosen = side_of(side)
        if is_array(z):
            return [cast("Estimate", self.borel_sum(point, side)) for point in z]
        if isinstance(z, Polar):
            raise RefusalError("the sum is taken in z's own direction and is not continued; give z as a complex number")
        with exclusively():
            analysis = self._analysis()
            ctx.prec = 2 * analysis.goal_bits
            point = ball_of(tree_of(z)) if isinstance(z, str) else to_ball(z, "z")
            point_of(point)  # refuses 0, and a modulus beyond all use
            found = estimate_of(analysis.borel_sum(point.mid(), chosen))
        if not mp.isfinite(found.error):
            raise AccuracyError(f"the terms do not determine the sum at z = {z}; take a larger z, or give more terms")
        return found

    def plot(self, view: str = "borel", ax: Axes | None = None, **keys_and_style: Any) -> Figure:
        """The picture "borel", "terms" or "smoothing", as the workflow draws it.

        The keywords are `abs_z` and `theta`, as under `problems:`, and the keys of `style`.
        """
        from hyperstokes.pipeline.interactive import problem_picture

        return problem_picture(view, {"coefficients": self._terms.spelt()}, ax, **keys_and_style)

    def __repr__(self) -> str:
        lines = [self._terms.description]
        if singularities := self.singularities:
            lines.append("Singularities of the Borel transform at -exponent, nearest first, with estimated errors:")
        for number, singularity in enumerate(singularities):
            named = (f"{name:<10} {value}" for name, value in singularity._asdict().items())
            lines.append(f"  {number}: " + "\n     ".join(named))
        return "\n".join(lines + self.notes)
