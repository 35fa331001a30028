"""The formal series of each sector of the transseries, at infinity."""

from __future__ import annotations

from functools import cache

from flint import acb, acb_poly, ctx

from hyperstokes.kinds.nonlinear.hierarchy import Chart, Hierarchy, Index, Prefactor, below, newton
from hyperstokes.kinds.nonlinear.laurent import ONE, ZERO, Laurent, Logarithm
from hyperstokes.kinds.nonlinear.normal_form import NormalForm
from hyperstokes.numerics.balls import chopped, dot, fraction_ball
from hyperstokes.numerics.polynomials import has_repeats, roots_of
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.family import in_order

FIRST_LOOK = 12  # terms of a sector's forcing that must all vanish, past those that may cancel, for it to be absent


class Sectors:
    """Certified, at the precision at which it was made. Sector n is exp(n.lambda z) z^(power + n.beta) f_n(1/z).

    An index has an entry for each mode, that is, each solution of the linearised equation. The exponentials come
    first. Any others are mere powers, with lambda = 0.
    """

    def __init__(self, form: NormalForm) -> None:
        self.form, self.precision = form, ctx.prec
        self.first: Index = (0,) * form.order
        self.exponents = [*form.exponents, *[acb(0)] * (form.order - len(form.exponents))]
        self._chart = Chart(Laurent(-1, acb_poly([1])), ONE.scaled(-1), form.terms)
        self._known = {self.first: form.first_terms if form.terminates else form.first_terms.until(form.known)}
        self._spare = form.cancelled + 2
        self._about_first = self._hierarchy(self.first, self._spare + 2)
        self._repeats_a_power = False
        self.betas = [self._beta(exponent) for exponent in form.exponents] + self._betas_of_powers()
        self.has_logarithm = cache(self._has_logarithm)

    def factor(self, index: Index) -> Prefactor:
        with ctx.workprec(self.precision):
            power = fraction_ball(self.form.power) + (dot(index, self.betas) if any(index) else 0)
            return Prefactor(chopped(dot(index, self.exponents)), chopped(power))

    def series(self, index: Index, count: int) -> Laurent:
        """f_n, with `count` terms from its first. ZERO if the sector is absent."""
        known = self._known.get(index)
        if known is None or (known is not ZERO and known.high - known.low < count):
            with ctx.workprec(self.precision):
                if known is not None and index == self.first:
                    hierarchy = Hierarchy(self._chart, self.form.order, self.factor)
                    known = newton(hierarchy, index, known, count, self.form.lag, self._spare)
                else:
                    known = self._forced(index, count)
            self._known[index] = known
        return known if known is ZERO else known.until(known.low + count)

    def is_absent(self, index: Index) -> bool:
        return self.series(index, 1) is ZERO

    def amplitude(self, index: Index) -> acb:
        return chopped(self.series(index, 1).polynomial[0])

    def power(self, index: Index) -> acb:
        """That of the sector's first term."""
        with ctx.workprec(self.precision):
            return chopped(self.factor(index).power - self.series(index, 1).low)

    def singulant(self, source: Index, target: Index) -> acb:
        with ctx.workprec(self.precision):
            return chopped(self.factor(target).exponent - self.factor(source).exponent)

    def exponential(self, source: Index, target: Index, z: Point) -> acb:
        """exp(lambda z) z^mu of the target, over that of the source."""
        return (self.singulant(source, target) * z.value + (self.power(target) - self.power(source)) * z.log).exp()

    def coefficients(self, index: Index, count: int) -> list[acb]:
        """T_0 to T_(count-1)."""
        with ctx.workprec(self.precision):
            scaled = self.series(index, count).polynomial * (1 / self.amplitude(index))
        return [scaled[r] if r else acb(1) for r in range(count)]

    def _has_logarithm(self, index: Index) -> bool:
        """One can enter only where the series meets a mode with the same exponent, so it is enough to look that far."""
        if any(map(self.has_logarithm, list(below(index))[:-1])):
            return True
        if self._repeats_a_power and any(index[len(self.form.exponents) :]):
            return True
        try:
            if not self.is_absent(index):
                exponent, power = self.factor(index).exponent, self.power(index)
                with ctx.workprec(self.precision):
                    for other, beta in zip(self.exponents, self.betas, strict=True):
                        steps = (power - fraction_ball(self.form.power) - beta).unique_fmpz()
                        if other.overlaps(exponent) and steps is not None and steps >= 0:
                            self.series(index, int(steps) + 1)
        except Logarithm:
            return True
        return False

    def _hierarchy(self, index: Index, count: int) -> Hierarchy:
        """With f_0 and the sectors strictly below this one."""
        hierarchy = Hierarchy(self._chart, self.form.order, self.factor)
        for lower in list(below(index))[:-1] or [self.first]:
            hierarchy.add(lower, self.series(lower, count))
        return hierarchy

    def _beta(self, exponent: acb) -> acb:
        indicial = self._about_first.operator(Prefactor(exponent, fraction_ball(self.form.power))).indicial
        return chopped(indicial[0] / indicial[1])

    def _betas_of_powers(self) -> list[acb]:
        indicial = self._about_first.operator(self.factor(self.first)).indicial
        if has_repeats(indicial):
            self._repeats_a_power = True
            return [acb(0)] * indicial.degree()
        betas = [-root for root in roots_of(indicial, self.precision)]
        return [betas[k] for k in in_order(betas, betas)]

    def _forced(self, index: Index, count: int) -> Laurent:
        spare = self._spare + 2
        while True:
            hierarchy = self._hierarchy(index, count + spare)
            operator = hierarchy.operator(self.factor(index))
            if sum(index) == 1:
                series = operator.solved(ZERO, 0, count, [acb(1)])
            else:
                force = hierarchy.residual(index).stripped()
                if force.low >= force.high and spare > self._spare + FIRST_LOOK:
                    return ZERO
                series = operator.solved(force.scaled(-1), force.low - operator.shift, count)
            if series.high - series.low >= count:
                return series
            spare += self._spare + FIRST_LOOK
