"""A problem at any precision: multipliers and Borel sums as balls with estimated radii, and their continuation."""

import logging
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.notation.doubts import doubts
from hyperstokes.notation.small_parameters import advising_on_small
from hyperstokes.numerics.balls import unknown, whole_bits, widen
from hyperstokes.numerics.surface import Point
from hyperstokes.resurgence.continuation import Continuation, continuation_of
from hyperstokes.resurgence.definition import Definition, Method, Sides
from hyperstokes.resurgence.family import Family
from hyperstokes.resurgence.heights import are_low
from hyperstokes.resurgence.scales import hidden_bits, natural_size
from hyperstokes.resurgence.series_sums import SeriesSums

log = logging.getLogger(__name__)

Parameters = Callable[[], Mapping[str, acb]]  # at the precision of the moment
LEAST_FAMILY_BITS = 512
CHECKING_BITS = 2048
ZERO_RADIUS = 1e-300  # a ball at that precision is far narrower, and this is still a double
GUARD_BITS = (24, 48)  # of the two runs
EXACT = arb(0)
MOST_HIDDEN_BITS = 1500  # a search deeper than this for a tiny multiplier would take minutes


class Zero(NamedTuple):
    """A multiplier that no run could tell from zero."""

    bound: arb  # on its modulus; 0 if it is zero exactly
    bits: float  # the working precision up to which that bound is enough
    is_decided: bool = True  # the bound is far below the least size that the multiplier could have


class Solver:
    """A problem at any precision. It keeps a family and two methods for each, and the multipliers found."""

    def __init__(self, definition: Definition[Any], parameters: Parameters, checks_zeros: bool = True) -> None:
        """A map, which solves thousands of problems in doubles, has no use for `checks_zeros`."""
        self.definition, self.parameters = definition, parameters
        self._least_bits = LEAST_FAMILY_BITS
        self.zero_radius = 0.0  # a number that is under it may have been taken for 0
        self._forget()
        with advising_on_small(definition.reading):
            if checks_zeros:
                self._check_zeros()
            self.count = len(self.family.exponents)

    def _check_zeros(self) -> None:
        """A family takes a ball that holds 0 for 0. Unless its numbers are simple, a finer one must bear that out."""
        with ctx.workprec(CHECKING_BITS):
            if are_low(self.definition.reading.trees, self.parameters()):
                return
        self.zero_radius, fine = ZERO_RADIUS, self._family_at(CHECKING_BITS - 1)
        with suppress(RefusalError):
            if self._family_at(0).agrees_with(fine):
                return
        self._least_bits = CHECKING_BITS

    def _forget(self) -> None:
        self._families: dict[int, Family] = {}
        self._traced: dict[tuple[int, int], bool] = {}
        self._methods: dict[tuple[int, int], Method] = {}
        self._series_sums = SeriesSums(self._family_at)
        self._multipliers: dict[tuple[int, int, int], acb] = {}
        self._found: dict[tuple[int, int], acb] = {}  # the Stokes constants that are not 0, at any precision
        self._zeros: dict[tuple[int, int], Zero] = {}

    def __getstate__(self) -> dict[str, Any]:
        """Balls cannot be pickled, so a copy works everything out again."""
        return {
            name: getattr(self, name) for name in ("definition", "parameters", "count", "zero_radius", "_least_bits")
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._forget()

    @property
    def family(self) -> Family:
        """The series, to at least twice the present precision."""
        return self._family_at(2 * ctx.prec + 64)

    @property
    def continuation(self) -> Continuation:
        return continuation_of(self)

    source = family  # as the scripts of version 0.2.0 know it

    def _family_at(self, least_bits: int) -> Family:
        bits = max(self._least_bits, 1 << least_bits.bit_length())
        if bits not in self._families:
            with ctx.workprec(bits):
                self._families[bits] = self.definition.family(self.parameters())
            self._families[bits].sharper = self._family_at
            self._families[bits].presentation.notes += doubts(self.definition.reading)
        return self._families[bits]

    def twice(self, compute: Callable[[Method], acb]) -> acb:
        """The finer of two runs, with their difference for its radius."""
        values, family, bits = [], self.family, whole_bits(ctx.prec)
        for run, guard in enumerate(GUARD_BITS):
            with ctx.workprec(bits + guard):
                if (bits, run) not in self._methods:
                    self._methods[bits, run] = self.definition.method(family, run)
                values.append(compute(self._methods[bits, run]).mid())
        rough, fine = values
        return widen(fine, abs(fine - rough) + abs(fine) * arb(2) ** -bits) if fine.is_finite() else unknown()

    def multiplier(self, k: int, j: int) -> acb:
        """K_kj of (2.5). With an exponent between the two, it is that of a path which passes on its left."""
        key = k, j, whole_bits(ctx.prec)
        if key not in self._multipliers:
            adjacency = self.family.adjacency
            if reason := adjacency.refusal(k, j):
                raise RefusalError(reason)
            self._multipliers[key] = self._remembered(k, j) if adjacency.may_be_adjacent(k, j) else acb(0)
        return self._multipliers[key]

    def _remembered(self, k: int, j: int) -> acb:
        """A whole Stokes constant is counted once, for all precisions."""
        family = self.family
        is_whole = family.adjacency.has_whole_constants
        with ctx.workprec(family.precision):
            ratio = family.amplitudes[j] / family.amplitudes[k]
        if not (is_whole and (k, j) in self._found):
            if (value := self._multiplier(k, j)).is_zero():
                return value
            self._found[k, j] = value / ratio
            if not is_whole:
                return value
        with ctx.workprec(family.precision):
            return round(float(self._found[k, j].real)) * ratio

    def stokes_constant(self, k: int, j: int) -> acb:
        """K_kj between the series with their amplitudes, which is the number that papers print."""
        return self.multiplier(k, j) * self.family.amplitudes[k] / self.family.amplitudes[j]

    @property
    def shown(self) -> list[int]:
        """The series that the summary and the pictures show."""
        return [k for k, label in enumerate(self.family.presentation.labels) if label.is_shown]

    def offered(self, k: int) -> list[int]:
        """The j whose K_kj can be asked for."""
        return [j for j in range(self.count) if not self.family.adjacency.refusal(k, j)]

    def listed(self, k: int) -> list[int]:
        """The j whose K_kj the summary and the tables have."""
        return [j for j in self.offered(k) if self.family.adjacency.is_needed(k, j)]

    @property
    def has_all_multipliers(self) -> bool:
        """Whether every series of the problem is listed, with its multipliers to all the others."""
        return self.family.adjacency.is_finite and all(len(self.listed(k)) == self.count for k in range(self.count))

    def seems_adjacent(self, k: int, j: int) -> bool:
        """For a map, which asks at many points. Where paths are traced, one run decides, and for both directions."""
        family, adjacency = self.family, self.family.adjacency
        if not adjacency.has_exact_multipliers or not adjacency.may_be_adjacent(k, j) or family.plane.between(k, j):
            return not self.multiplier(k, j).is_zero()
        pair = (k, j) if adjacency.is_apart(j, k) else (min(k, j), max(k, j))
        if pair not in self._traced:
            self._traced[pair] = not self.definition.method(family, 0).multiplier(k, j).is_zero()
        return self._traced[pair]

    def _multiplier(self, k: int, j: int) -> acb:
        """It is zero if it stays lost in rounding far below the least size that it could have."""
        family, bits, zero = self.family, whole_bits(ctx.prec), self._zeros.get((k, j))
        if zero and zero.bits >= bits:
            return acb(0)
        value = self._run_twice(k, j, bits)
        if _is_found(value):
            return value
        if (family.adjacency.has_exact_multipliers and value.is_zero()) or family.terminates(k):
            self._zeros[k, j] = Zero(arb(0), math.inf)
            return acb(0)
        hidden, wanted = hidden_bits(family, k, j), bits if zero else 2 * bits
        depth = wanted + min(hidden, MOST_HIDDEN_BITS)
        bound = natural_size(family, k, j) * arb(2) ** -depth
        # Even an exact 0 at a lower precision proves nothing: rounding may have made a series end.
        for precision in (depth + 32, 2 * depth + 256, 4 * depth + 1024):
            value = self._run_twice(k, j, precision)
            if _is_found(value):
                return value
            if abs(value) < bound:
                self._zeros[k, j] = Zero(bound.upper(), wanted, is_decided=hidden <= MOST_HIDDEN_BITS)
                return acb(0)
        raise AccuracyError(f"the multiplier from {k} to {j} is lost in rounding; the powers of z may be too large")

    def _run_twice(self, k: int, j: int, precision: int) -> acb:
        with ctx.workprec(precision):
            return self.twice(lambda method: method.multiplier(k, j))

    def zero(self, k: int, j: int) -> Zero:
        """What is known of a multiplier that came out as 0."""
        return self._zeros.get((k, j), Zero(arb(0), math.inf))

    def adjacent(self, k: int, steps: int | None = None) -> list[int]:
        """The j whose K_kj is offered and is not 0; with `steps`, only those that so many levels can reach."""
        limit = math.inf if steps is None else self.family.adjacency.nearest_unexpanded(k, steps)
        offsets = self.family.plane.offsets[k]
        return [j for j in self.offered(k) if abs(offsets[j]) < limit and self.is_adjacent(k, j)]

    def is_adjacent(self, k: int, j: int) -> bool:
        """A multiplier that was told from 0 at one precision need not be found at another for this."""
        return (k, j) in self._found or not self.multiplier(k, j).is_zero()

    def exponential(self, k: int, j: int, z: Point) -> acb:
        """exp(lambda_jk z) z^mu_jk."""
        family = self.family
        return (family.plane.differences[k][j] * z.value + (family.powers[j] - family.powers[k]) * z.log).exp()

    def borel_sum(self, k: int, z: Point, slack: arb = EXACT) -> acb:
        """T^(k) of (2.4), summed in the direction of z. Within `slack` of a Stokes line, z is on it.

        It then counts as below the line, or as above it if the slack is negative.
        """
        value = self._series_sums.borel_sum(self.family, k, z, slack)
        log.debug("the sum of series %d comes from %s", k, "its kind's method" if value is None else "its coefficients")
        return self.laplace_integral(k, z, slack) if value is None else value

    def laplace_integral(self, k: int, z: Point, slack: arb = EXACT) -> acb:
        """The same sum by the method that always applies, and takes ten times as long."""
        return self.twice(lambda method: method.borel_sum(k, z, slack))

    def continued(self, k: int, z: Point, start: arb = EXACT, slack: arb = EXACT) -> acb:
        """The Borel sum at arg z = start, continued analytically to z."""
        return self.continuation.sum(k, z, start, slack)

    def median(self, k: int, z: Point, start: arb, slack: arb = EXACT) -> acb:
        """Ecalle's median sum at arg z = start, continued to z. Off a Stokes line it is the Borel sum."""
        return self.continuation.median(k, z, start, self.sides(z, start, slack))

    def sides(self, z: Point, start: arb, slack: arb) -> Sides:
        """For the sum at arg z = start. An angle that is exactly on a line needs a margin to be seen to be above it."""
        scale = arb(1) if start.contains(0) else abs(start).min(1)
        margin = 4 * (start.rad() + z.log.imag.rad()) + scale * arb(2) ** -(self.family.precision // 2)
        return Sides(slack, -(slack + margin).upper())

    def weights(self, k: int, start: arb, stop: arb) -> dict[int, acb]:
        """Series k as summed at arg z = start, in terms of the listed series as summed at arg z = stop."""
        return self.continuation.weights(k, start, stop)


def _is_found(multiplier: acb) -> bool:
    return multiplier.rel_accuracy_bits() > 8 and not multiplier.is_zero()
