"""One series of a problem, and its hyperasymptotic expansion at a point."""

from __future__ import annotations

from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.library.evaluation import evaluate_all
from hyperstokes.library.lines import slack
from hyperstokes.library.misses import Expanded, at_each, miss_of, warn_of
from hyperstokes.library.numbers import Number, Numbers, Polar, to_mpmath, wanted_bits
from hyperstokes.library.problem_values import HEAVY, MEDIAN, accurate, number_text, point_of, portable, side_of, whole
from hyperstokes.library.truncations import chosen_truncations
from hyperstokes.numerics.balls import exclusively
from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.numerics.work import budget
from hyperstokes.resurgence.adjacency import HIGHEST_LEVEL
from hyperstokes.resurgence.expansion import ExpansionTerms
from hyperstokes.resurgence.solver import EXACT, Solver
from hyperstokes.resurgence.truncation import Plan

if TYPE_CHECKING:
    import pandas as pd

MOST_COEFFICIENTS = 5000
ADVICE = "It needs |z| large beside the parameters, and the exponents well apart; `borel_sum` needs neither"


class Series:
    """exp(exponent z) z^power times the sum of T_r / z^r: (2.3), scaled to T_0 = 1.

    `number` is its place in `problem.series`. `index` is the same, or for a nonlinear equation how many times it
    holds each exponential. `kind` is a word such as "solution", "saddle", "endpoint" or "pole".
    """

    def __init__(self, core: Solver, number: int) -> None:
        self._core, self.number = core, number
        with exclusively():
            label = core.family.presentation.labels[number]
        self.index, self.kind = label.name, label.kind

    @property
    def exponent(self) -> Number:
        """lambda of (2.3)."""
        return accurate(lambda: [self._core.family.exponents[self.number]])[0]

    @property
    def power(self) -> Number:
        """mu of (2.3)."""
        return accurate(lambda: [self._core.family.powers[self.number]])[0]

    @property
    def amplitude(self) -> Number:
        """The series stands for this times exp(exponent z) z^power times its Borel sum; 1 if its scale is free."""
        return accurate(lambda: [self._core.family.amplitudes[self.number]])[0]

    @property
    def point(self) -> Number:
        """Of an integral: the saddle, end point or pole that the series belongs to; `inf` if that is infinite."""

        def place() -> list[acb]:
            if (found := self._core.family.presentation.labels[self.number].point) is None:
                raise AttributeError("only the series of an integral have a point or a saddle")
            return [found]

        with exclusively():
            is_finite = place()[0].is_finite()
        return accurate(place)[0] if is_finite else mp.inf

    saddle = point

    def coefficients(self, n: int) -> list[Number]:
        """T_0 to T_(n-1)."""
        count = whole(n, "n", 0, MOST_COEFFICIENTS)
        return accurate(lambda: self._core.family.coefficients(self.number, count))

    def borel_sum(self, z: Any, side: int | str | None = +1) -> Numbers:
        """T^(k)(z) of (2.4): the sum alone, without exp(exponent z) z^power. z may be a sequence or an array.

        A plain z is summed in its own direction, so the value jumps at a Stokes line. On one, `side=+1` is the limit
        from smaller arg z, `side=-1` that from larger, and `side="median"` Ecalle's median; elsewhere they are equal.
        `polar(r, theta)` gives the analytic continuation to theta of the sum at arg z = 0, with that side.

        >>> from mpmath import mp, nstr
        >>> from hyperstokes import linear_ode
        >>> factorials = linear_ode("w' + w = 1/z").series[1]
        >>> nstr(factorials.borel_sum(2, "median"), 10), nstr(2 * mp.exp(-2) * mp.ei(2), 10)
        ('(1.34096542 + 0.0j)', '1.34096542')
        """
        chosen = side_of(side)

        def value(z: Number) -> acb:
            if isinstance(z, Polar):
                return self._continued(point_of(z), chosen)
            return self._summed(point_of(z), slack(z), chosen)

        return evaluate_all(lambda points: [value(z) for (z,) in points], to_mpmath, 8, z=z, times=HEAVY)

    def _summed(self, z: Point, allowed: arb, side: int | None) -> acb:
        core, k = self._core, self.number
        if side == MEDIAN:
            return core.median(k, z, z.log.imag, allowed)
        return core.borel_sum(k, z, core.sides(z, z.log.imag, allowed).above if side == -1 else allowed)

    def _continued(self, z: Point, side: int | None) -> acb:
        core, k = self._core, self.number
        if side == MEDIAN:
            return core.median(k, z, EXACT)
        return core.continued(k, z, EXACT, core.sides(z, EXACT, EXACT).above if side == -1 else EXACT)

    def solution(self, x: Any, side: int | str | None = +1) -> Numbers:
        """amplitude exp(exponent z) z^power borel_sum(z), at z = x^rank: the solution, in the variable that was typed.

        A plain x has its principal argument, or for a nonlinear equation that at which `leading` has its principal
        value. z^power is on the sheet of rank times that argument, and the sum is that of z's own direction.
        `polar(r, theta)` gives the analytic continuation from arg x = 0. x may be an array. `side` is that of
        `borel_sum`, so it goes by arg z.

        >>> from mpmath import mp, nstr
        >>> from hyperstokes import linear_ode
        >>> recessive = linear_ode("y'' = x y").series[0]
        >>> nstr(recessive.solution(2).real / (2 * mp.sqrt(mp.pi)), 10), nstr(mp.airyai(2), 10)
        ('0.03492413042', '0.03492413042')
        """
        core, k, chosen = self._core, self.number, side_of(side)

        def value(x: Number) -> acb:
            family, z = core.family, point_of(x, "x")
            if not isinstance(x, Polar):
                z = core.definition.sheet_of(z, core.parameters())
            if (rank := family.rank) != 1:
                with guarded():
                    z = Point.from_log(z.log * rank.numerator / rank.denominator)
            if isinstance(x, Polar):
                summed = self._continued(z, chosen)
            else:
                summed = self._summed(z.nearest_to(0), slack(x) * abs(rank.numerator) / rank.denominator, chosen)
            return family.amplitudes[k] * (family.exponents[k] * z.value + family.powers[k] * z.log).exp() * summed

        return evaluate_all(lambda points: [value(x) for (x,) in points], to_mpmath, 8, x=x, times=HEAVY)

    def hyperasymptotic(self, z: Any, level: int, truncations: Any = None) -> Numbers:
        """The expansion (3.1) of the same sum, optimally truncated. Level 0 is the series alone.

        `truncations` is as for `expansion`. A RuntimeWarning says so if the result is over 1% from the sum.
        """
        return at_each(z, lambda point: self.expansion(point, level, truncations)._checked, ADVICE)

    def expansion(self, z: Number, level: int, truncations: Any = None) -> Expansion:
        """The same expansion with its terms, its truncations and an estimate of its error.

        `truncations` are taken as given: the number of terms at each level, as [16, 8], or a dict with the number for
        each walk, as an expansion's own `truncations`.
        """
        with exclusively():
            highest, cause = self._core.family.adjacency.levels(self.number)
        if cause and whole(level, "level", 0, HIGHEST_LEVEL) > highest:
            raise RefusalError(f"the highest level for this series is {highest}: {cause}")
        return Expansion(self, z, whole(level, "level", 0, highest), truncations)

    def describe(self) -> str:
        """Its line in the problem's summary."""
        named = {"exponent": self.exponent, "power": self.power, "T_1 =": self.coefficients(2)[1]}
        if hasattr(self, "point"):
            named[self.kind] = self.point
        text = ", ".join(f"{name} {number_text(value)}" for name, value in named.items())
        return text if self.index == self.number else f"{self.kind} {self.index}, {text}"

    def __repr__(self) -> str:
        with exclusively():
            return f"<series {self.number}: {self.describe()}>"


class Expansion:
    """(3.1) at one z. `truncations` has the number of terms kept at the end of each walk between exponents.

    Past a Stokes line, a `polar` z has further series switched on; each is expanded to the same level.

    The walks in `halved` end on half their last term, which is the mean of two successive truncations. That is done
    only at level 1, where the terms alternate because a series with a higher power of z lies straight behind.
    """

    def __init__(self, series: Series, z: Number, level: int, truncations: Any = None) -> None:
        self.series, self.z, self.level = series, portable(z), level
        self._is_optimal = truncations is None
        with exclusively(), budget(wanted_bits(), times=HEAVY):
            ctx.prec = wanted_bits() + 24  # the truncations do not then change as the precision rises
            rough, factors = complex(point_of(self.z).value), self._factors()
            self._plans = {j: self._plan(j, abs(rough), truncations) for j in factors}
            self._guard_bits = 24 + max(plan.cancelled_bits() for plan in self._plans.values())
            estimates = (abs(factors[j]) * plan.error_estimate(rough) for j, plan in self._plans.items())
            self._predicted = to_mpmath(acb(sum(estimates, arb(0)).mid())).real
        self.truncations = {walk: kept for plan in self._plans.values() for walk, kept in plan.kept.items()}
        self.halved = sorted(walk for plan in self._plans.values() for walk in plan.halved)

    def _plan(self, j: int, modulus: float, truncations: Any) -> Plan:
        core = self.series._core
        if truncations is None:
            return Plan(core, j, modulus, min(self.level, core.family.adjacency.levels(j).highest))
        return Plan(core, j, modulus, self.level, kept=chosen_truncations(core, j, self.level, truncations))

    def _factors(self) -> dict[int, acb]:
        core, k, point = self.series._core, self.series.number, point_of(self.z)
        weights = core.weights(k, EXACT, point.log.imag) if isinstance(self.z, Polar) else {k: acb(1)}
        return {j: weight * core.exponential(k, j, point) for j, weight in weights.items()}

    def _terms(self) -> list[acb]:
        point, factors = point_of(self.z), self._factors()
        allowed = EXACT if isinstance(self.z, Polar) else slack(self.z)
        return [
            factors[j] * term
            for j, plan in self._plans.items()
            for _, terms in ExpansionTerms(plan).terms(point, point.log.imag, allowed)
            for term in terms
        ]

    @property
    def value(self) -> Number:
        """The sum of its terms. A RuntimeWarning says so if it is over 1% from the Borel sum."""
        warn_of([self._checked.miss], ADVICE, depth=1)
        return self._sum

    @cached_property
    def _sum(self) -> Number:
        return accurate(lambda: [sum(self._terms(), acb(0))], self._guard_bits)[0]

    @cached_property
    def _checked(self) -> Expanded:
        exact = partial(self.series.borel_sum, self.z)
        with exclusively():
            # A finite singular point's part is predicted without its power of N, and can be far larger.
            predicted = abs(self._sum) if self.series._core.family.growth else self._predicted
        return Expanded(self._sum, miss_of(self.z, self.level, self._sum, predicted, exact))

    @cached_property
    def error_estimate(self) -> Number:
        """From the terms left out, but never less than the distance of `value` from the Borel sum, nor its rounding."""
        return max(self._predicted, self._distance + self._rounding)

    @cached_property
    def _rounding(self) -> Number:
        return 2 * mp.eps * abs(self._sum)

    @cached_property
    def _distance(self) -> Number:
        """From the Borel sum; infinite if there is none to compare with, as at a singular point."""
        try:
            return abs(self._sum - self.series.borel_sum(self.z))
        except (RefusalError, AccuracyError):
            return mp.inf

    @cached_property
    def remark(self) -> str:
        """Whether it is far from the Borel sum, and why it is no better than the level below; or empty."""
        is_far = self._distance < mp.inf and self._checked.miss
        return " ".join(filter(None, ["It is far from the Borel sum." if is_far else "", self._gain_remark()]))

    def _gain_remark(self) -> str:
        if self._distance == mp.inf:
            return "There is no Borel sum here to check it against."
        if not self.level or not self._is_optimal or self._distance <= 10 * self._rounding:
            return ""
        below = Expansion(self.series, self.z, self.level - 1)
        if self._distance < below._distance / 2:
            return ""
        if below._distance < below._predicted / 10:
            return f"Level {below.level} is as near, by chance: its error is far under its first omitted terms."
        with exclusively():
            return f"It gains nothing on level {below.level}: {next(iter(self._plans.values())).why_no_gain()}."

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each term: its level, its walk between exponents, the terms kept there, and its index r."""
        import pandas as pd

        rows = [(len(walk) - 1, walk, kept, r) for walk, kept in self.truncations.items() for r in range(kept)]
        frame = pd.DataFrame(rows, columns=["level", "walk", "truncation", "r"])
        frame["term"] = terms = accurate(self._terms, self._guard_bits)
        frame["size"] = [float(abs(term)) for term in terms]
        frame.attrs = {"error_estimate": self.error_estimate}
        return frame.sort_values("level", kind="stable", ignore_index=True)

    def __repr__(self) -> str:
        terms = f"{sum(self.truncations.values())} terms in {len(self.truncations)} branches"
        error, remark = mp.nstr(self.error_estimate, 2), self.remark and f". {self.remark}"
        return f"<level {self.level}: {number_text(self._sum, mp.dps)}, from {terms}; error about {error}{remark}>"
