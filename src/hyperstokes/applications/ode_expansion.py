"""Section 6: the transseries of the nonlinear ODE (6.1), its Stokes multipliers, and the terms of (6.4).

The recurrences are the corrected ones of docs/errata.md. F2 is taken from side +1 throughout.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from flint import acb, acb_mat, acb_poly, arb, ctx

from hyperstokes.special.balls import pi_i, total, widen
from hyperstokes.special.hyperterminants import level1
from hyperstokes.special.hyperterminants.function import Hyperterminant, f1, f1_run, f2
from hyperstokes.special.hyperterminants.ladder import lower_moments
from hyperstokes.special.surface import Point, guarded

LOWEST_LATE_ORDER = 240  # K12 is then good to over 20 digits


class Multipliers(NamedTuple):
    k01: acb
    k12: acb
    k02: acb


def _dot(left: Sequence[arb], right: Sequence[arb]) -> arb:
    """The last coefficient of the product of two series."""
    return sum((a * b for a, b in zip(left, reversed(right), strict=False)), arb(0))


def base_coefficients(count: int) -> list[arb]:
    """a_n of (6.2)."""
    root = arb(2).sqrt()
    a, square_before = [-1 / root], arb(0)
    for n in range(1, count):
        square = _dot(a, a)
        linear = (1 + root) * n * a[-1] - (n * (n - 1) * a[-2] if n > 1 else 0)
        a.append((linear + 7 * root / 4 * square - (1 + 3 * root / 4) * n * square_before) / root)
        square_before = square
    return a[:count]


def exponential_coefficients(which: int, count: int) -> list[arb]:
    """a_(1,0,n) if `which` is 1, and a_(0,1,n) if it is 2."""
    root, a = arb(2).sqrt(), base_coefficients(count + 1)
    if which == 1:
        gap, power, shifted, constant = root - 1, root, 2 - 2 * root, 3 + 2 * root
    else:
        gap, power, shifted, constant = 1 - root, arb(1.5), 3 - 3 * root / 2, 3 + 9 * root / 4
    b = [arb(1)]
    for n in range(1, count):
        coupled = shifted * _dot(a[1:], b) + ((2 + 3 * root / 2) * n + constant) * _dot(a, b)
        b.append(((n + power) * (n - 1 + power) * b[-1] + coupled) / (n * gap))
    return b[:count]


def _singulants() -> tuple[Point, Point, Point]:
    """-1, 1 - sqrt 2 and their sum."""
    with guarded():
        root = acb(2).sqrt()
        return Point.principal(acb(-1)), Point.principal(1 - root), Point.principal(-root)


def _inner_terminant(outer_order: acb, n1: int) -> Hyperterminant:
    first, second, _ = _singulants()
    return f2(outer_order, first, n1 - 1.5 + acb(2).sqrt(), second, 1)


def _moments_downwards(top: Hyperterminant, count: int) -> list[tuple[acb, acb]]:
    """The moments of F2 and of its inner F1, as the inner order goes down from that of `top`."""
    orders, sigmas = list(top.orders), [sigma.value for sigma in top.singulants]
    moments = {(j, j): level1.moment(orders[j], top.singulants[j]) for j in (0, 1)} | {(0, 1): top.moment()}
    run = [(moments[0, 1], moments[1, 1])]
    for _ in range(count - 1):
        orders[1] -= 1
        moments = lower_moments(moments, orders, sigmas, 1)
        run.append((moments[0, 1], moments[1, 1]))
    return run


def solve_multipliers(order: int) -> Multipliers:
    """K01, K12 and K02 from the late coefficients a_order, a_(order+2) and a_(order+4). Truncation is not bounded."""
    root, share = arb(2).sqrt(), (2**0.5 - 1) / (2 * 2**0.5 - 1)
    a = base_coefficients(order + 5)
    first, second = (exponential_coefficients(which, order // 2 + 5) for which in (1, 2))
    rows = []
    for n0 in (order, order + 2, order + 4):
        n1, n2 = round(2 * share * n0), round(share * n0)
        moments = _moments_downwards(_inner_terminant(acb(n0 - n1 + 2 - root), n1), n2)
        rows.append([
            total(acb(first[n] * (n0 + 1 - root - n).gamma()) for n in range(n1)),
            total(second[n] * moments[n][0] for n in range(n2)) / (2 * pi_i()),
            total(acb(second[n] * arb(n0 - 0.5 - n).gamma() / root ** (n0 - 0.5 - n)) for n in range(n2)),
        ])  # fmt: skip
    solution = acb_mat(rows).solve(acb_mat([[2 * pi_i() * a[order + k]] for k in (0, 2, 4)]), nonstop=True)
    return Multipliers(solution[0, 0], solution[1, 0] / solution[0, 0], solution[2, 0])


@lru_cache
def multipliers(order: int = LOWEST_LATE_ORDER) -> Multipliers:
    """The multipliers at a somewhat higher order, with their change since `order` as the estimated error."""
    with ctx.workprec(2 * order + 144):  # the solution cancels about 1.7 bits an order
        rough, fine = solve_multipliers(order), solve_multipliers(order + 30)
        return Multipliers(*(widen(value, abs(value - other)) for value, other in zip(fine, rough, strict=True)))


class Expansion:
    """The terms of (6.4), each times exp(sqrt(2) z) z^(3/2) / K02."""

    def __init__(self, n0: int, n1: int, n2: int, k: Multipliers) -> None:
        self.n0, self.k, self.root = n0, k, arb(2).sqrt()
        self._series = acb_poly([0, *base_coefficients(n0)])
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
        self._moments = self._moments or _moments_downwards(self._level2, len(self._second))
        for both, inner in self._moments[1:]:
            run.append((run[-1] + both + outer * inner) / z.value)  # the recurrence of special/ladder.py
        return self.k.k01 * self.k.k12 / (2 * pi_i()) * self._sum(self._second, run, z) * self._scale(z)

    def _sum(self, coefficients: list[arb], run: list[acb], z: Point) -> acb:
        return total(a * value for a, value in zip(coefficients, run, strict=True)) * z.power(-self.n0) / (2 * pi_i())

    def _scale(self, z: Point) -> acb:
        return (self.root * z.value + 1.5 * z.log).exp() / self.k.k02
