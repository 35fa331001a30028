"""Levels 3 and 4: shuffle identities, connection formulae and nested quadrature."""

from itertools import combinations, product

import numpy as np
import pytest
from flint import acb, arb, ctx
from mpmath import mp

from hyperstokes import hyperterminant, hyperterminant_ball, polar
from hyperstokes.numerics.surface import Point
from hyperstokes.second_opinion import definitions
from hyperstokes.special.hyperterminants import function
from hyperstokes.special.hyperterminants.chain import Chain
from hyperstokes.special.hyperterminants.ladder_plan import plan_for
from hyperstokes.special.hyperterminants.segments import Segments
from hyperstokes.special.hyperterminants.trapezoid import RuleCache, Trapezoid

from support import assert_close, log_of

ENTRIES = [(4.5, 1), (3 + 1j, 1.25j), (2, -0.75 + 0.25j), (6.25, 0.5 - 1j)]


def value(z, entries, side=None):
    return hyperterminant(z, [a for a, _ in entries], [sigma for _, sigma in entries], side)


def shuffles(left, right):
    for places in combinations(range(len(left) + len(right)), len(left)):
        first, second = iter(left), iter(right)
        yield [next(first if k in places else second) for k in range(len(left) + len(right))]


@pytest.mark.parametrize(("level", "cut", "digits"), [(3, 1, 15), (3, 2, 30), (3, 1, 100), (4, 1, 30), (4, 2, 15)])
@pytest.mark.parametrize("z", [3 + 2j, 1e-12 + 1e-12j])
def test_shuffle(level, cut, digits, z):
    mp.dps, left, right = digits, ENTRIES[:cut], ENTRIES[cut:level]
    terms = [value(z, entries) for entries in shuffles(left, right)]
    assert abs(sum(terms) - value(z, left) * value(z, right)) <= 10 * mp.eps * max(map(abs, terms))


@pytest.mark.parametrize("off_node", [0, 1e-20, 0.03j])
def test_the_shared_rule_holds_every_prefix_and_moment_also_with_z_on_a_node(off_node):
    with ctx.workprec(80):
        sigmas = [Point.polar(arb(size), -angle) for size, angle in ((1, -1), (2, 1), (0.5, 2.5), (3, 6))]
        chain = Chain((acb(9.5), acb(7, 1), acb(8), acb(11)), tuple(sigmas))
        rules = RuleCache(chain, Segments, 80)
        with rules.serving(Point.polar(arb(3), 1 - np.pi)) as first:
            node = min(first.nodes, key=lambda node: abs(abs(complex(node)) - 3))
        z = Point.principal(node.mid() * (1 + acb(off_node))).nearest_to(1 - np.pi)
        with rules.serving(z) as segments:
            assert segments is first
            prefixes, moments = segments.later_prefixes_at(z.value), segments.moments()
    with ctx.workprec(130):
        pairs = [(ball, Trapezoid(chain.part(0, stop)).at(z)) for stop, ball in enumerate(prefixes, 2)]
        pairs += [(ball, Trapezoid(chain.part(i, j + 1)).moment()) for (i, j), ball in moments.items()]
    assert len(pairs) == 9 and all(ball.contains(finer) and ball.rel_accuracy_bits() > 40 for ball, finer in pairs)


@pytest.mark.parametrize(
    ("z", "singulants"),
    [
        (200 + 170j, [-0.7 - 0.7j, 0.7 - 0.7j, -0.7 + 0.7j]),  # the rungs gain most of the digits
        (-30 - 40j, [-8, -4.5 + 3.5j, 1]),  # F_0 at a large sigma z
        (25 + 25j, [1 + 1j, 2 + 2j, 3 + 3j]),  # diagonal factors, which widen a ball most
        (6 - 5j, [-5 + 8j, 0.1 + 0.2j, -5 + 7j]),
        (40, [1, -1, 1]),
    ],
)
def test_the_ladders_first_plan_suffices_and_holds_the_plain_rules_value(monkeypatch, z, singulants):
    plans = []
    monkeypatch.setattr(function, "plan_for", lambda *arguments: plans.append(plan_for(*arguments)) or plans[-1])
    mp.dps, orders = 60, [9.5, 10 + 1j, 9]
    ball = hyperterminant_ball(z, orders, singulants)
    assert len(plans) == 1 and min(plans[0].rises) > 0
    mp.dps = 70
    monkeypatch.setattr(function, "has_low_order", lambda chain: False)
    assert ball.contains(hyperterminant_ball(z, orders, singulants))


def test_shuffle_at_300_digits():
    mp.dps, entries = 300, [(90.5, 1), (80, 1.25j), (70.25, -1 + 0.25j)]
    terms = [value(60 + 5j, order) for order in shuffles(entries[:1], entries[1:])]
    assert abs(sum(terms) - value(60 + 5j, entries[:1]) * value(60 + 5j, entries[1:])) <= 10 * mp.eps * max(
        map(abs, terms)
    )


@pytest.mark.parametrize("sides", [(1, 1), (1, -1), (-1, 1), (-1, -1), (1, -1, -1)])
def test_collinear_on_the_stokes_line_against_nested_quadrature(sides):
    mp.dps, orders, sizes = 12, [22, 25.5, 20, 24][: len(sides) + 1], [1, 1.25, 0.75, 1][: len(sides) + 1]
    expected = definitions.nested(
        log_of(21, mp.pi), list(map(mp.mpf, orders)), [log_of(size, 0) for size in sizes], sides
    )
    assert_close(hyperterminant(-21, orders, sizes, list(sides)), expected, 1e-10)


def test_across_the_stokes_line_against_nested_quadrature():
    mp.dps, orders, sigmas = 12, [20, 24.5, 22], [1, 1j, 1 - 1j]
    expected = definitions.nested(log_of(20, 4), list(map(mp.mpf, orders)), list(map(mp.log, sigmas)), [1, 1])
    assert_close(hyperterminant(polar(20, 4), orders, sigmas), expected, 1e-10)


@pytest.mark.parametrize("level", [3, 4])
def test_jump_across_the_line_in_z(level):
    mp.dps, entries = 30, ENTRIES[:level]
    jump = value(mp.mpc(-4, 1e-40), entries) - value(mp.mpc(-4, -1e-40), entries)
    assert_close(jump, 2j * mp.pi * mp.exp(-4) * mp.mpc(-4) ** 3.5 * value(-4, entries[1:]), 1e-25)


@pytest.mark.parametrize(("pair", "gap"), list(product(range(3), [0, 0.25, -0.25])))
def test_jump_between_sides(pair, gap):
    mp.dps, z, orders = 25, polar(5, 1), [6.5, 7, 5.25, 8]
    angles = [0.5 * k - (0.5 - gap) * (k > pair) for k in range(4)]
    entries = [(a, mp.expj(angle) * (1 + k / 4)) for k, (a, angle) in enumerate(zip(orders, angles, strict=True))]
    merged = [
        *entries[:pair],
        (orders[pair] + orders[pair + 1] - 1, entries[pair][1] + entries[pair + 1][1]),
        *entries[pair + 2 :],
    ]
    minus = value(z, entries, [-1 if k == pair else 1 for k in range(3)])
    assert_close(minus - value(z, entries, 1), 2j * mp.pi * value(z, merged, 1), 1e-19)


@pytest.mark.parametrize("sides", [(1, 1), (1, -1), (-1, -1)])
def test_a_side_is_analytic_through_collinear_singulants(sides):
    """The mean over a circle of sigma_1, half of which is past each of the two lines, is the value at its centre."""
    mp.dps = 20
    circle = [value(6, [(8, 1), (7.5, 1.25 + point / 20), (9, 0.75)], list(sides)) for point in mp.unitroots(20)]
    assert_close(mp.fsum(circle) / 20, value(6, [(8, 1), (7.5, 1.25), (9, 0.75)], list(sides)), 1e-16)
