"""Hyperterminants of any level, on any sheet and side: the entry point to this package's methods.

The connection formulae (4.2) and (4.1) reduce every case to integrals as written. Those come from Arb's own function
at level 1, and otherwise from the trapezoid rule, helped by the ladder at low orders and by `near_zero` at tiny z.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

from flint import acb

from hyperstokes.numerics.balls import pi_i, total
from hyperstokes.numerics.surface import TURN, Point
from hyperstokes.special.hyperterminants import level1
from hyperstokes.special.hyperterminants.chain import ON_LINE, Chain, turns_of_side
from hyperstokes.special.hyperterminants.ladder import Ladder, largest_scale
from hyperstokes.special.hyperterminants.ladder_plan import has_low_order, plan_for
from hyperstokes.special.hyperterminants.near_zero import NearZero, matching_radius
from hyperstokes.special.hyperterminants.trapezoid import Trapezoid

LARGE_ORDER = 300  # past it, the series about z = 0 may cost more than the ladder
TERMS_PER_LOST_BIT = 10  # how many terms of that series cost as much as one bit that the ladder loses
SWEEP_HALF_WIDTH = 0.5  # in log|z|, to either side
POINT_HALF_WIDTH = 0.01  # the same for the first ladder, which may have only one z to serve
TINY = -3.0  # log|z / z1|, of near_zero.py, below which the ladder loses too many digits


class Hyperterminant:
    """F(z; orders; singulants) as a function of z. Its values share their work, so keep it for a sweep.

    `turns` has an entry for each neighbouring pair; see `chain.py`. An instance belongs to the precision at which
    it was made.
    """

    def __init__(self, orders: Sequence[acb], singulants: Sequence[Point], turns: Sequence[int] = ()) -> None:
        self.orders, self.singulants, self.turns = orders, singulants, turns

    @cached_property
    def _terms(self) -> list[tuple[acb, _AsWritten]]:
        phase, chain = Chain.with_turns(self.orders, self.singulants, self.turns)
        return [(phase * weight, _AsWritten(part)) for weight, part in chain.as_written()]

    def __call__(self, z: Point) -> acb:
        """The value on the sheet that z names."""
        if not self.turns and (value := level1.by_expint(z, self.orders[0], self.singulants[0])) is not None:
            return value  # F1 on its principal sheet needs no bookkeeping
        return total(weight * part.on_sheet(z, 0, {}) for weight, part in self._terms)

    def moment(self) -> acb:
        """The limit of z F(z) as z grows on the principal sheet."""
        return total(weight * part.moment() for weight, part in self._terms)

    def at_zero(self) -> acb:
        """The value at z = 0, which needs Re orders[0] > 1."""
        return -Hyperterminant([self.orders[0] - 1, *self.orders[1:]], self.singulants, self.turns).moment()


def f1(order: acb, sigma: Point) -> Hyperterminant:
    """F1 of (3.2)."""
    return Hyperterminant([order], [sigma])


def f2(order0: acb, sigma0: Point, order1: acb, sigma1: Point, side: int) -> Hyperterminant:
    """F2 of (3.7), continued from the given side."""
    return Hyperterminant([order0, order1], [sigma0, sigma1], [turns_of_side(side)])


def f1_run(z: Point, top: Hyperterminant, count: int) -> list[acb]:
    """F1 at the order of `top` and the count - 1 orders below it, by (3.3)."""
    (order,), (sigma,) = top.orders, top.singulants
    values, moment, inverse = [top(z)], level1.moment(order, sigma), 1 / z.value
    for n in range(1, count):
        moment *= sigma.value / (n - order)
        values.append((values[-1] + moment) * inverse)
    return values[:count]


class _AsWritten:
    """A chain whose rays have not crossed, on every sheet of z."""

    def __init__(self, chain: Chain) -> None:
        self.chain = chain
        self._ladders: dict[float, Ladder] = {}  # by the least log|z| that each serves

    def on_sheet(self, z: Point, turn: int, known: dict[int, tuple[acb, dict[int, acb]]]) -> acb:
        """The value at z turned `turn` times, by (4.1). `known` keeps each level's principal value and residue sums."""
        chain, level = self.chain, self.chain.level
        home = self._home(z)
        if level not in known:
            known[level] = self._principal(z.turned(home)), {home: acb(0)}
        principal, sums = known[level]
        if turn == home:
            return principal
        # The residues' common exponential is taken out, so that the phases of a half-integer order cancel exactly.
        step = 1 if turn > home else -1
        for sheet in range(home + step, turn + step, step):
            if sheet not in sums:
                upper = max(sheet, sheet - step)
                inner = self._inner.on_sheet(z, upper, known) if level > 1 else 1
                sums[sheet] = sums[sheet - step] + step * (2 * upper * chain.orders[0]).exp_pi_i() * inner
        exponent = chain.singulants[0].value * z.value + (chain.orders[0] - 1) * z.log
        return principal + 2 * pi_i() * exponent.exp() * sums[turn]

    def moment(self) -> acb:
        if self.chain.level == 1:
            return level1.moment(self.chain.orders[0], self.chain.singulants[0])
        if has_low_order(self.chain):
            return self._ladder(None).moment(0, self.chain.level - 1)
        return self._trapezoid.moment()

    def _home(self, z: Point) -> int:
        """The turns that bring z to the principal sheet."""
        if self.chain.level == 1:
            return level1.turns_to_principal(z, self.chain.singulants[0])
        lead = self.chain.lead_over(z)
        return 0 if -ON_LINE <= lead <= TURN + ON_LINE else math.floor(lead / TURN)

    def _principal(self, z: Point) -> acb:
        orders, sigmas = self.chain
        if self.chain.level == 1 and (value := level1.by_expint(z, orders[0], sigmas[0])) is not None:
            return value
        if not has_low_order(self.chain):
            return self._trapezoid.at(z)
        if float(z.log.real) + largest_scale(self.chain) < TINY + math.log(matching_radius()) and self._suits_near_zero(
            z
        ):
            return self._near_zero.at(z)
        return self._ladder(z).prefixes_at(z)[-1]

    def _suits_near_zero(self, z: Point) -> bool:
        """Its series is as long as the orders are large, so with a large one the ladder's lost digits are cheaper."""
        largest = max(abs(complex(order)) for order in self.chain.orders)
        return largest < LARGE_ORDER or largest < TERMS_PER_LOST_BIT * plan_for(self.chain, float(z.log.real)).lost_bits

    def _ladder(self, z: Point | None) -> Ladder:
        """A ladder serves every larger z, though at more than the least cost."""
        log_z = math.inf if z is None else float(z.log.real)
        for least, ladder in self._ladders.items():
            if z is None or least <= log_z <= least + 2 * SWEEP_HALF_WIDTH:
                return ladder
        least = log_z - (SWEEP_HALF_WIDTH if self._ladders else POINT_HALF_WIDTH)
        return self._ladders.setdefault(least, Ladder(self.chain, plan_for(self.chain, least)))

    @cached_property
    def _trapezoid(self) -> Trapezoid:
        return Trapezoid(self.chain)

    @cached_property
    def _near_zero(self) -> NearZero:
        return NearZero(self.chain)

    @cached_property
    def _inner(self) -> _AsWritten:
        return _AsWritten(self.chain.part(1))
