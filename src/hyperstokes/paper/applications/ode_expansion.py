"""Section 6: the transseries of the nonlinear ODE (6.1), its Stokes multipliers, and the terms of (6.4).

The recurrences are the corrected ones of docs/errata.md. F2 is taken from side +1 throughout.
"""

import math
from collections.abc import Sequence
from copy import copy
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from flint import acb, acb_mat, arb, ctx

from hyperstokes.numerics.balls import Polynomial, dot, pi_i, total, widen
from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.special.hyperterminants import level1
from hyperstokes.special.hyperterminants.function import Hyperterminant, f1, f1_run, f2
from hyperstokes.special.hyperterminants.ladder import lower_moments

LOWEST_LATE_ORDER = 240  # K12 is then good to over 20 digits
ORDER_RISE = 30  # the change over it is the multipliers' estimated error
GUARD_BITS = 168  # beyond two for each order, of which the solution cancels about 1.7
BITS_UNIT = 256  # precisions are multiples of it, so that calls share their work


class OdeMultipliers(NamedTuple):
    k01: acb
    k12: acb
    k02: acb


def _dot(left: Sequence[arb], right: Sequence[arb]) -> arb:
    """The last coefficient of the product of two series."""
    return arb(dot(left, reversed(right)))


def base_coefficients(count: int) -> list[arb]:
    """a_n of (6.2)."""
    precision = math.ceil(ctx.prec / BITS_UNIT) * BITS_UNIT
    a, squares = _base_series(precision)
    with ctx.workprec(precision):
        root = arb(2).sqrt()
        for n in range(len(a), count):
            square = 2 * _dot(a[: n // 2], a) + (a[n // 2] ** 2 if n % 2 else 0)
            linear = (1 + root) * n * a[-1] - (n * (n - 1) * a[-2] if n > 1 else 0)
            squares[n] = square
            a.append((linear + 7 * root / 4 * square - (1 + 3 * root / 4) * n * squares[n - 1]) / root)
    return a[:count]


@lru_cache(maxsize=8)
def _base_series(precision: int) -> tuple[list[arb], dict[int, arb]]:
    """The coefficients found so far, and those of the series' square."""
    with ctx.workprec(precision):
        return [-1 / arb(2).sqrt()], {0: arb(0)}


def exponential_coefficients(which: int, count: int) -> list[arb]:
    """a_(1,0,n) if `which` is 1, and a_(0,1,n) if it is 2."""
    root, a = arb(2).sqrt(), base_coefficients(count + 1)
    if which == 1:
        gap, power, shifted, constant = root - 1, root, 2 - 2 * root, 3 + 2 * root
    else:
        gap, power, shifted, constant = 1 - root, arb(1.5), 3 - 3 * root / 2, 3 + 9 * root / 4
    b, previous = [arb(1)], a[0]  # the second is the latest coefficient of the product of a and b
    for n in range(1, count):
        ahead = _dot(a[1 : n + 1], b)
        coupled = shifted * ahead + ((2 + 3 * root / 2) * n + constant) * previous
        b.append(((n + power) * (n - 1 + power) * b[-1] + coupled) / (n * gap))
        previous = ahead + a[0] * b[-1]
    return b[:count]


def _singulants() -> tuple[Point, Point, Point]:
    """-1, 1 - sqrt 2 and their sum."""
    with guarded():
        root = acb(2).sqrt()
        return Point.principal(acb(-1)), Point.principal(1 - root), Point.principal(-root)


def _inner_terminant(outer_order: acb, n1: int) -> Hyperterminant:
    first, second, _ = _singulants()
    return f2(outer_order, first, n1 - 1.5 + acb(2).sqrt(), second, 1)


class _Descent:
    """The moments of an F2 and of its two F1, as its orders are lowered. One quadrature serves them all."""

    def __init__(self, top: Hyperterminant) -> None:
        self.orders, self.sigmas = list(top.orders), [sigma.value for sigma in top.singulants]
        self.moments = {(j, j): level1.moment(self.orders[j], top.singulants[j]) for j in (0, 1)}
        self.moments[0, 1] = top.moment()

    def lower(self, entry: int, steps: int = 1) -> None:
        for _ in range(steps):
            self.orders = [order - 1 if j == entry else order for j, order in enumerate(self.orders)]
            self.moments = lower_moments(self.moments, self.orders, self.sigmas, entry)

    def run(self, count: int) -> list[tuple[acb, acb]]:
        """Those of F2 and of its inner F1, as the inner order goes down from here."""
        walker, found = copy(self), []
        for _ in range(count):
            found.append((walker.moments[0, 1], walker.moments[1, 1]))
            walker.lower(1)
        return found


def _solve_multipliers(*orders: int) -> list[OdeMultipliers]:
    """K01, K12 and K02 from a_order, a_(order+2) and a_(order+4), for each order. Truncation is not bounded."""
    root, share = arb(2).sqrt(), (2**0.5 - 1) / (2 * 2**0.5 - 1)
    a = base_coefficients(max(orders) + 5)
    first, second = (exponential_coefficients(which, max(orders) // 2 + 5) for which in (1, 2))
    late = sorted({order + k for order in orders for k in (0, 2, 4)}, reverse=True)
    outer, inner = late[0] - round(2 * share * late[0]), round(2 * share * late[0])
    descent, rows = _Descent(_inner_terminant(acb(outer + 2 - root), inner)), {}
    for n0 in late:
        n1, n2 = round(2 * share * n0), round(share * n0)
        descent.lower(0, outer - (n0 - n1))
        descent.lower(1, inner - n1)
        outer, inner = n0 - n1, n1
        rows[n0] = [
            acb(dot(first, _falling_gammas(n0 + 1 - root, arb(1), n1))),
            dot(second, (both for both, _ in descent.run(n2))) / (2 * pi_i()),
            acb(dot(second, _falling_gammas(arb(n0 - 0.5), root, n2))),
        ]
    solutions = (
        acb_mat([rows[order + k] for k in (0, 2, 4)]).solve(
            acb_mat([[2 * pi_i() * a[order + k]] for k in (0, 2, 4)]), nonstop=True
        )
        for order in orders
    )
    return [OdeMultipliers(solution[0, 0], solution[1, 0] / solution[0, 0], solution[2, 0]) for solution in solutions]


def _falling_gammas(top: arb, base: arb, count: int) -> list[arb]:
    """Gamma(top - n) / base^(top - n)."""
    return list(accumulate(range(1, count), lambda value, n: value * base / (top - n), initial=top.gamma() / base**top))


@lru_cache
def multipliers(order: int = LOWEST_LATE_ORDER) -> OdeMultipliers:
    """The multipliers at a somewhat higher order, with their change since `order` as the estimated error."""
    with ctx.workprec(2 * order + GUARD_BITS):
        rough, fine = _solve_multipliers(order, order + ORDER_RISE)
        return OdeMultipliers(*(widen(value, abs(value - other)) for value, other in zip(fine, rough, strict=True)))


class TransseriesTerms:
    """The terms of (6.4), each times exp(sqrt(2) z) z^(3/2) / K02."""

    def __init__(self, n0: int, n1: int, n2: int, k: OdeMultipliers) -> None:
        self.n0, self.k, self.root = n0, k, arb(2).sqrt()
        self._series = Polynomial([arb(0), *base_coefficients(n0)])
        self._first, self._second = exponential_coefficients(1, n1), exponential_coefficients(2, n2)
        minus_one, _, minus_root = _singulants()
        with guarded():
            outer_order = n0 + 1 - acb(2).sqrt()
            self._dominant, self._outer = f1(outer_order, minus_one), f1(outer_order - n1 + 1, minus_one)
        self._subdominant = f1(acb(n0 - 0.5), minus_root)
        self._level2 = _inner_terminant(outer_order - n1 + 1, n1)
        self._moments: list[tuple[acb, acb]] = []

    def remainder(self, z: Point, u: acb) -> acb:
        """The left side, given the solution's value u at z."""
        level_one = self.k.k01 * self._sum(self._first, f1_run(z, self._dominant, len(self._first)), z)
        return (u - self._series(1 / z.value) - level_one) * self._scale(z)

    def f1_term(self, z: Point) -> acb:
        run = f1_run(z, self._subdominant, len(self._second))
        return self.k.k02 * self._sum(self._second, run, z) * self._scale(z)

    def f2_term(self, z: Point) -> acb:
        run, outer = [self._level2(z)], self._outer(z)
        self._moments = self._moments or _Descent(self._level2).run(len(self._second))
        for both, inner in self._moments[1:]:
            run.append((run[-1] + both + outer * inner) / z.value)  # the recurrence of ladder.py
        return self.k.k01 * self.k.k12 / (2 * pi_i()) * self._sum(self._second, run, z) * self._scale(z)

    def _sum(self, coefficients: list[arb], run: list[acb], z: Point) -> acb:
        return total(a * value for a, value in zip(coefficients, run, strict=True)) * z.power(-self.n0) / (2 * pi_i())

    def _scale(self, z: Point) -> acb:
        return (self.root * z.value + 1.5 * z.log).exp() / self.k.k02


Expansion = TransseriesTerms  # its released name
