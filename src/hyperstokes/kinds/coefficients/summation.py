"""The Borel sum, by several continuations of the Borel transform, of which the one with the least error is taken.

A continuation is a Pade approximant in t itself, or in the variable of a `SlitMap`. Its error is how far it lies from
approximants of lower order, and from those to terms perturbed by their errors. Those in t itself can all agree on a
wrong sheet, beyond a line of their poles; so a sum that differs from the conformal one by more than their errors is not
believed.
"""

from __future__ import annotations

import logging
import math
import sys
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.kinds.coefficients.singularities import Measured, undetermined
from hyperstokes.kinds.coefficients.slit_map import SlitMap
from hyperstokes.kinds.coefficients.terms import GivenTerms
from hyperstokes.numerics.balls import dot
from hyperstokes.numerics.legendre import gauss_legendre
from hyperstokes.numerics.pade import ContinuedFraction, Convergent

MOST_SUMMED = 400  # terms
SAFETY = 3  # an error is this many differences; benchmarks/coefficients.py measures what that covers
PERTURBATIONS = 3  # with random signs, one alone may cancel
WITHOUT_A_DIGIT = 1 / 3  # approximants that differ by this share may all fall short, if the transform grows fast
UNCHECKED = 1e-4  # the relative error that a plain sum may have if no conformal one bears it out
SPARE_BITS = 20  # worked with, beyond those that the first term holds
NEAR_THE_ROUNDING = 3  # bits; a sum so close to the first term's error needs no more terms
FEW_TERMS = 10  # a rational transform is best found from few, since more only bring their rounding
ROUGH_NODES = 8  # on a panel, for the differences between approximants, of which one digit is enough
PANEL_RATIO = 1.5  # of its ends' distances from 0
LONGEST_PANEL = 12  # in z t
MOST_PANELS = 400

log = logging.getLogger(__name__)


class PadeApproximants(NamedTuple):
    best: Convergent
    lower_orders: list[Convergent]
    perturbed: list[Convergent]


class Continuation:
    """Of B(t) = sum of T_(r + shift) t^r / (r + power)!.

    The series from T_shift on is z^(1 - shift + power) times the Laplace transform of t^power B(t). So a `power` takes
    so many terms out of the Borel transform, and divides the rest by t^power, which slows its growth.
    """

    def __init__(
        self, terms: GivenTerms, shift: int, tips: Sequence[acb], radius: arb, goal_bits: int, power: int = 0
    ) -> None:
        self.terms, self.shift, self.power = terms, shift, power
        self.goal_bits = goal_bits = min(goal_bits, _held_bits(terms) + SPARE_BITS)
        self.lead = min(r for r in terms.nonzero if r >= shift) - shift
        self.step = math.ceil(terms.stride / 2)  # lower orders must go without some terms that are not 0
        with ctx.workprec(2 * goal_bits):
            self.map = SlitMap(tips, radius)
        self._approximants: dict[int, PadeApproximants] = {}

    def approximants(self, count: int) -> PadeApproximants:
        """From the first `count` terms, not counting the zeros in front."""
        if count not in self._approximants:
            most = 4 * self.step
            drops = sorted({*range(self.step, most + 1, self.step), max(most, count // 16), max(most, count // 10)})
            full = self._fraction(count, 0)
            best, *lower = full.convergents([full.matched - drop for drop in (0, *drops)])
            seeds = () if self.terms.is_exact else range(1, PERTURBATIONS + 1)
            perturbed = [self._fraction(count, seed).convergents([full.matched])[0] for seed in seeds]
            self._approximants[count] = PadeApproximants(best, lower, perturbed)
        return self._approximants[count]

    def _fraction(self, count: int, seed: int) -> ContinuedFraction:
        length = min(self.lead + count, self.terms.end - self.shift)
        for bits_for_each_term in (7, 14, 28):
            with ctx.workprec(2 * self.goal_bits + bits_for_each_term * count):
                values = self.terms.values(range(self.shift + self.lead, self.shift + length), seed)
                borel = [acb(0)] * self.lead
                borel += [value / arb.fac_ui(r) for r, value in enumerate(values, self.lead + self.power)]
                fraction = ContinuedFraction(self.map.composed(borel), length, self.goal_bits)
            if not fraction.is_exhausted:
                break
        return fraction


class ContinuedIntegral:
    """The Laplace integral of one continuation, along the ray in the direction of the unit number `direction`."""

    def __init__(self, continuation: Continuation, z: acb, direction: acb, radius: arb) -> None:
        self.continuation, self.z = continuation, z
        decay = (z * direction).real
        end = (0.7 * continuation.goal_bits + 20 + 3 * (continuation.lead + continuation.power)) / decay
        distances = [(radius / 3).min(LONGEST_PANEL / abs(z)).mid()]
        while distances[-1] < end:
            step = (distances[-1] * (PANEL_RATIO - 1)).min(LONGEST_PANEL / abs(z))
            distances.append((distances[-1] + step).mid())
        corners = [acb(0), *continuation.map.followed([direction * distance for distance in distances])]
        self.panels = list(pairwise(corners))
        self._rough = [self._nodes(*panel, ROUGH_NODES) for panel in self.panels]
        self.factor = z ** (1 - continuation.shift + continuation.power)

    def _nodes(self, start: acb, end: acb, count: int) -> list[tuple[acb, acb]]:
        """Gauss-Legendre nodes in w, and weights that hold t^power exp(-z t) dt."""
        found, half = [], (end - start) / 2
        for x, weight in gauss_legendre(count):
            w = (start + half * (1 + x)).mid()
            t, slope = self.continuation.map(w)
            found.append((w, (t**self.continuation.power * (-self.z * t).exp() * slope * half * weight).mid()))
        return found

    def error(self, count: int) -> tuple[arb, arb]:
        """Of the approximant to `count` terms; and the size of the integral."""
        best, lower, perturbed = self.continuation.approximants(count)
        nodes = [node for panel in self._rough for node in panel]
        points, weights = [w for w, _ in nodes], [weight for _, weight in nodes]
        values = _values(best, points)
        integral = dot(values, weights)
        changes = [abs(dot(_values(other, points), weights) - integral).mid() for other in lower + perturbed]
        error = SAFETY * max(changes[: len(lower)])
        sizes = [abs(value * weight) for value, weight in zip(values, weights, strict=True)]
        size = sum(sizes, arb(0))
        # The last panel stands for the path beyond it, which counts where the transform grows like a high power.
        error += sum(sizes[-ROUGH_NODES:], arb(0))
        # B(0) is given, and if it is large it would hide that nothing else is known.
        (given,) = _values(best, [acb(0)])
        sought = sum((abs((value - given) * weight) for value, weight in zip(values, weights, strict=True)), arb(0))
        if not error < WITHOUT_A_DIGIT * sought.min(size) + size * arb((1, -self.continuation.goal_bits)):
            error = arb.pos_inf()
        error += SAFETY * max(changes[len(lower) :], default=arb(0))
        return (error * abs(self.factor)).mid(), (size * abs(self.factor)).mid()

    def value(self, count: int, tolerance: arb) -> Measured:
        """With the error of the quadrature alone."""
        best = self.continuation.approximants(count).best
        allowed = tolerance / abs(self.factor) / len(self.panels)

        def rule(nodes: list[tuple[acb, acb]]) -> acb:
            return acb(dot(_values(best, [w for w, _ in nodes]), (weight for _, weight in nodes)))

        total, error, done = acb(0), arb(0), 0
        waiting = [(*panel, rule(rough)) for panel, rough in zip(self.panels, self._rough, strict=True)]
        while waiting:
            start, end, value = waiting.pop(0)
            done += 1
            for nodes in (14, 24, 36, 36 + self.continuation.goal_bits // 8):
                before, value = value, rule(self._nodes(start, end, nodes))
                if abs(value - before) < allowed:
                    break
            if abs(value - before) < allowed or done + len(waiting) > MOST_PANELS:
                total, error = total + value, error + abs(value - before)
            else:
                halves = pairwise((start, ((start + end) / 2).mid(), end))
                waiting += [(*half, rule(self._nodes(*half, ROUGH_NODES))) for half in halves]
        return Measured((total * self.factor).mid(), (error * abs(self.factor)).mid())


class Attempt(NamedTuple):
    """An integral whose error is known, before its value is worked out."""

    integral: ContinuedIntegral
    length: int  # how many terms it uses
    error: arb
    size: arb


def summed(continuations: Sequence[Continuation], z: acb, direction: acb, radius: arb) -> Measured:
    """The best is held against the sharpest other one that has cuts, or else against the first."""
    terms, goal_bits = continuations[0].terms, continuations[0].goal_bits
    counts = list(_counts(terms))
    with ctx.workprec(goal_bits + 64 + 2 * counts[-1]):
        integrals = [ContinuedIntegral(continuation, z, direction, radius) for continuation in continuations]
        attempts = _attempts(integrals, counts, arb((1, -min(goal_bits, _held_bits(terms) - NEAR_THE_ROUNDING))))
        best = min(attempts, key=lambda attempt: attempt.error)
        if not best.error.is_finite():
            return undetermined()
        found, chosen = _finished(best, z), best.integral.continuation
        log.debug("summed %d terms from T_%d, with %d cuts", best.length, chosen.shift, len(chosen.map.corners))
        trusted = [attempts[0], *(each for each in attempts[1:] if _has_cuts_or_power(each.integral.continuation))]
        if others := [each for each in trusted if each is not best and each.error.is_finite()]:
            check = _finished(min(others, key=lambda attempt: attempt.error), z)
            if abs(found.value - check.value) > found.error + check.error:
                log.debug("another continuation disagrees, so the error covers both")
                kept = found if best is attempts[0] else check
                return Measured(kept.value, check.error + abs(found.value - check.value))
        elif not any(best is each for each in trusted) and best.error > UNCHECKED * best.size:
            return undetermined()
        return found


def _has_cuts_or_power(continuation: Continuation) -> bool:
    return bool(continuation.map.corners or continuation.power)


def _attempts(integrals: list[ContinuedIntegral], counts: list[int], floor: arb) -> list[Attempt]:
    """The best of each, with more and more terms until one is good enough."""
    best: dict[int, Attempt] = {}
    if not integrals[0].continuation.terms.is_exact:
        k, plain = next((k, each) for k, each in enumerate(integrals) if not each.continuation.map.corners)
        few = FEW_TERMS * plain.continuation.step
        best[k] = Attempt(plain, few, *plain.error(few))
    for count in counts:
        for k, integral in enumerate(integrals):
            attempt = Attempt(integral, count, *integral.error(count))
            if k not in best or attempt.error < best[k].error:
                best[k] = attempt
            if any(each.error < floor * each.size for each in best.values()):
                return [best[k] for k in sorted(best)]
        if not integrals[0].continuation.terms.is_exact and all(each.length < count for each in best.values()):
            break
    return [best[k] for k in sorted(best)]


def _finished(attempt: Attempt, z: acb) -> Measured:
    continuation = attempt.integral.continuation
    terms, floor = continuation.terms, attempt.size * arb((1, -continuation.goal_bits))
    value, error = attempt.integral.value(attempt.length, attempt.error / 30 + floor)
    for r in range(terms.first, continuation.shift):
        value += terms.values([r])[0] / z**r
    # The perturbations move neither those nor a 0 in front, and in them the first term's move may cancel the next's.
    for r in range(terms.first, continuation.shift + continuation.lead + 1):
        error += 2 * arb(terms.term(r).error) / abs(z) ** r
    error += attempt.error + floor + abs(value) * arb((1, -continuation.goal_bits))
    return Measured(value.mid(), error.mid() if error.is_finite() else arb.pos_inf())


def _held_bits(terms: GivenTerms) -> int:
    """Of the first term. The sum is no better."""
    real, imag, error = terms.term(terms.nonzero[0])
    if not error or terms.first < 0:
        return sys.maxsize
    return ((abs(real) + abs(imag)) / error).floor().bit_length()


def _counts(terms: GivenTerms) -> Iterator[int]:
    """Rounded terms stop helping at about eight for each digit."""
    most = int(min(terms.end - terms.nonzero[0], MOST_SUMMED, 40 + 8 * max(0, terms.digits)))
    least = 48 if terms.is_exact else min(48, 14 + max(0, terms.digits))
    least = max(least, FEW_TERMS * terms.stride / 2)
    doublings = max(0, int(math.log2(most / least)))
    yield from (round(most / 2**k) for k in range(doublings, -1, -1))


def _values(convergent: Convergent, points: list[acb]) -> list[acb]:
    tops, bottoms = (part.evaluate(points, algorithm="iter") for part in convergent)
    return [top.mid() / bottom.mid() for top, bottom in zip(tops, bottoms, strict=True)]
