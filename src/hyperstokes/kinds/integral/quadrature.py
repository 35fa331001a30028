"""The integral of exp(-z (f - f_0)) g dt along a line of corners, by Gauss-Legendre rules on chords.

A chord may replace the corners between its ends if they lie in an ellipse about it that holds no singular point. With
M the integrand's largest modulus on the ellipse of parameter rho, a rule of n + 1 nodes on a chord of half-length h
errs by at most (64/15) h M rho^(-2n) / (rho^2 - 1) (Trefethen, SIAM Review 50 (2008), theorem 4.5). M is sampled in
doubles, so this is an estimate. It picks n for each z, and the nodes are kept for the next.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from operator import mul
from typing import Any

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.kinds.integral.landscape import Angles, Landscape, Mark
from hyperstokes.kinds.integral.local_series import tail
from hyperstokes.kinds.integral.tracing import Trace
from hyperstokes.numerics.balls import LN2, total, widen
from hyperstokes.numerics.legendre import gauss_legendre
from hyperstokes.numerics.work import spend

BLOCK = 32  # corners under one tree of chords
SAMPLES = 32  # on each ellipse
NARROWEST, WIDEST = 2.5, 60.0  # the parameter of the ellipse through the nearest singular point
SHARES = np.array([0, 0.2, 0.35, 0.5, 0.63, 0.75])  # the sampled ellipses' parameters are these powers of it
SHORT_RULE = 16  # a chord is halved if it needs more nodes than this, and one for each e^2 of accuracy
MARGIN = 5  # a step is left out, with all beyond it, if it is e to this power below the error allowed
SHORTEST_CHORD = 1e-14  # of its distance from the origin; doubles cannot halve a shorter one
HEAD_RISE = 0.05  # of z f, over the stretch from a singular mark that is integrated term by term
SHORTEST_STEP = 1e-6  # of the way from a piece's start, so that it keeps ten digits
LOOK_AHEAD = 10 * BLOCK  # a path that spirals is followed so far, in case g grows on it
_CIRCLE = np.exp(2j * np.pi * (np.arange(SAMPLES) + 0.5) / SAMPLES)
_PLACES, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def _rounded_up(count: float) -> int:
    """To 4, 6, 8, 12, 16, 24, ..., so that nearby z share their rules."""
    power = 1 << math.ceil(math.log2(max(count, 4)))
    return power * 3 // 4 if power > 4 and count <= power * 3 // 4 else power


def _overshoot(values: Any) -> Any:
    """How far a smooth periodic function can rise between its samples."""
    return np.abs(np.roll(values, 1, -1) - 2 * values + np.roll(values, -1, -1)).max(-1) / 4


class Chord:
    """Its ends are offsets from the line's first point. It stands for the corners from `first` to `last`."""

    def __init__(self, line: Polyline, first: int, last: int, start: complex, stop: complex) -> None:
        self.line, self.first, self.last, self.start, self.stop = line, first, last, start, stop
        self._parts: list[Chord] = []
        self._rules: dict[tuple[int, int], tuple[list[acb], list[acb]]] = {}
        self._half, self._middle = (stop - start) / 2, (stop + start) / 2
        free = min([WIDEST, *self._parameters(line.singular)]) if start != stop else 0
        self.is_usable = free >= NARROWEST
        if self.is_usable and last > first + 1:
            self.is_usable = max(self._parameters(np.array(line.offsets[first + 1 : last]))) < math.sqrt(free)
        if self.is_usable:
            self._survey(free**SHARES)

    def _parameters(self, points: Any) -> Any:
        scaled = (points - self._middle) / self._half
        axis = (np.abs(scaled - 1) + np.abs(scaled + 1)) / 2
        return axis * (1 + np.sqrt(np.maximum(0, 1 - 1 / axis / axis)))

    def _survey(self, rho: Any) -> None:
        line, circles = self.line, rho[:, None] * _CIRCLE
        steps = self._half * (circles + 1 / circles) / 2
        with np.errstate(all="ignore"):
            middle = line.rise_near(self.first, self._middle)
            self._rises = middle + line.rise_along(self._middle, steps)
            self._sizes = line.log_weight(self._middle + steps) + line.twist_near(self.first, self._middle, steps)
            self._rise_overshoot, self._log_rho = _overshoot(self._rises), np.log(rho[1:])
            self._sizes += np.minimum(_overshoot(self._sizes), 3)[:, None] + math.log(abs(self._half))
            self._sizes[1:] += np.log(64 / 15 / (rho[1:, None] ** 2 - 1))

    def parts(self) -> list[Chord]:
        if not self._parts:
            spend(600, "the quadrature along the path")
            line, first, last = self.line, self.first, self.last
            if last > first + 1:
                cut = (first + last) // 2
                spans = [(first, cut, self.start, line.offsets[cut]), (cut, last, line.offsets[cut], self.stop)]
            elif abs(self._half) > SHORTEST_CHORD * abs(self._middle):
                spans = [(first, last, self.start, self._middle), (first, last, self._middle, self.stop)]
            else:
                raise AccuracyError(
                    "the quadrature along a steepest descent path does not converge, as it passes too near to a "
                    "singular point for doubles; shift the variable so that this point is 0, or take a larger |z|"
                )
            self._parts = [Chord(line, *span) for span in spans]
        return self._parts

    def choice(self, z: complex, size: float, allowed: float) -> tuple[int, float] | None:
        """The number of nodes, and the log of their error; None if the chord must be split."""
        if not self.is_usable:
            return None
        with np.errstate(all="ignore"):  # a chord whose ellipses overflow is split
            peaks = (self._sizes - (z * self._rises).real).max(1) + abs(z) * self._rise_overshoot
        if peaks[0] < allowed:
            return 0, float(peaks[0]) + 1
        needed = 1 + float(((peaks[1:] - allowed) / self._log_rho).min()) / 2
        if not needed <= SHORT_RULE + (size - allowed) / 2:
            return None
        count = _rounded_up(needed)
        return count, float((peaks[1:] - 2 * (count - 1) * self._log_rho).min())

    def rule(self, count: int) -> tuple[list[acb], list[acb]]:
        """The rises of f at the nodes, and the weights."""
        if (key := (count, ctx.prec)) not in self._rules:
            spend(25 * count, "the quadrature along the path")
            line, rises, weights = self.line, [], []
            landscape, origin, weight = line.landscape, line.origin, line.landscape.integrand.weight
            is_last = self.last == len(line.offsets) - 1 and self.stop == line.offsets[-1]
            stop = line.end - origin.x if is_last and line.end is not None else acb(self.stop)
            half = (stop - self.start) / 2
            middle, top, under, angles = origin.x + self.start + half, weight.free, weight.under, origin.angles
            has_powers = bool(landscape.integrand.exponents)
            for place, share in gauss_legendre(count):
                x = middle + half * place
                if landscape.has_sheets or has_powers:
                    angles = line.angles_near(self.first, self._middle + self._half * float(place))
                rises.append(landscape.height(x, angles) - origin.height)
                weights.append(half * share * top(x) / under(x))
                if has_powers:
                    weights[-1] *= landscape.powers(x, angles)
            self._rules[key] = rises, weights
        return self._rules[key]


class Polyline:
    """Corners, of which the first is the origin. f is measured from its value there."""

    def __init__(self, landscape: Landscape, origin: Mark, end: acb | None = None) -> None:
        """`end` is the point that the last corner stands for, if the line must reach one exactly."""
        self.landscape, self.origin, self.end = landscape, origin, end
        self._slope = landscape.slope._replace(roots=[(r - origin.at, n) for r, n in landscape.slope.roots])
        self._weight_roots = [(root - origin.at, complex(order)) for root, order in landscape.weight.roots]
        poles = [root for root, order in (*self._slope.roots, *self._weight_roots) if order.real < 0]
        self._log_lead = math.log(abs(landscape.weight.lead))
        self._exponents = np.zeros(len(landscape.arguments), dtype=complex)
        for n, (log, argument) in enumerate(zip(landscape.integrand.logarithms, landscape.arguments, strict=True)):
            if n in landscape.integrand.exponents:
                self._exponents[n] = exponent = complex(landscape.integrand.exponents[n])
                self._weight_roots += [(root - origin.at, order * exponent) for root, order in argument.roots]
                self._log_lead += exponent.real * math.log(abs(argument.lead))
            if self._exponents[n] or not log.coefficient.is_zero():  # one that only keeps track of t is no singularity
                poles += [root - origin.at for root, _ in argument.roots]
        self.singular = np.array(poles, dtype=complex)
        self.offsets: list[complex] = []
        self._trees: dict[tuple[int, int], Chord] = {}

    def measure(self, corners: list[complex], angles: list[Angles], rises: Sequence[complex]) -> None:
        """Take in the corners so far, at which f has risen by so much."""
        self.corners, self.angles = corners, angles
        self.offsets = [corner - self.origin.at for corner in corners]
        self.rises, offsets = np.array(rises), np.array(self.offsets)
        self._sizes = self.log_weight(offsets[1:]) + np.log(np.abs(np.diff(offsets))) + self.twist(self.angles[1:])

    def log_weight(self, offsets: Any) -> Any:
        """log |g dx/dx|, but for the twist."""
        sizes = np.full(np.shape(offsets), self._log_lead)
        for root, order in self._weight_roots:
            sizes += order.real * np.log(np.abs(offsets - root) + 1e-300)
        return sizes

    def twist(self, angles: Angles | list[Angles]) -> Any:
        """What the angles add to log |g|, through exponents that are not real."""
        return -np.array(angles) @ self._exponents.imag if self._exponents.imag.any() else 0.0

    def twist_near(self, corner: int, offset: complex, steps: Any) -> Any:
        if not self._exponents.imag.any():
            return 0.0
        turned = (
            order.imag * np.angle(1 + steps / (offset - root)) for root, order in self._weight_roots if order.imag
        )
        return self.twist(self.angles_near(corner, offset)) - sum(turned)

    def rise_along(self, start: complex, steps: Any) -> Any:
        """From f', since the values of f would cancel."""
        places = start + np.multiply.outer(steps, (_PLACES + 1) / 2)
        return steps * (self._slope(places) * _WEIGHTS).sum(-1) / 2

    def rise_near(self, corner: int, offset: complex) -> complex:
        with ctx.workprec(self.landscape.precision):
            value = self.landscape.height(self.origin.x + offset, self.angles_near(corner, offset))
            return complex(value - self.origin.height)

    def angles_near(self, corner: int, offset: complex) -> Angles:
        if not corner and self.origin.is_singular:
            return self.angles[1]  # the first step is straight and short
        return self.landscape.moved(self.angles[corner], self.corners[corner], self.origin.at + offset)

    def sizes(self, z: complex) -> Any:
        """For each step from corner to corner, about the log of the integrand at its end times its length."""
        return self._sizes - (z * self.rises[1:]).real

    def integral(self, z: acb, size: float, bits: int, last: int, way: float = 0) -> acb:
        """As far as that corner, with an error of about exp(size) / 2^bits. `way` is the first step's argument."""
        rough, minus_z, value, error = complex(z), -z, acb(0), arb(0)
        for chord, count, bound in self._chords(rough, size, size - bits * LN2, last):
            if self._is_head(chord, rough):
                y, landscape = acb(chord.stop), self.landscape
                rise = landscape.height(self.origin.x + y, self.angles[1]) - self.origin.height
                value -= tail(landscape, self.origin, y, self.angles[1], z, bits, way) * (minus_z * rise).exp()
                continue
            error += arb(bound).exp()
            if count:
                spend(5 * count, "the quadrature along the path")
                rises, weights = chord.rule(count)
                value += total(map(mul, weights, map(acb.exp, map(minus_z.__mul__, rises))))
        return widen(value, error)

    def _is_head(self, chord: Chord, z: complex) -> bool:
        """Whether it starts at a singular origin, and is so short that a power series gives its integral quickly."""
        if chord.start or chord.last > 1 or not self.origin.is_singular:
            return False
        return bool(abs(z * self.rises[1]) * abs(chord.stop / self.offsets[1]) ** self.origin.order < HEAD_RISE)

    def _chords(self, z: complex, size: float, allowed: float, last: int) -> Iterator[tuple[Chord, int, float]]:
        waiting = []
        for first in range(0, last, BLOCK):
            end = min(first + BLOCK, len(self.offsets) - 1)
            if (first, end) not in self._trees:
                self._trees[first, end] = Chord(self, first, end, self.offsets[first], self.offsets[end])
            waiting.append(self._trees[first, end])
        while waiting:
            chord = waiting.pop()
            if chord.first < last:
                spend(40, "the quadrature along the path")
                if self._is_head(chord, z):
                    yield chord, 0, -math.inf
                elif choice := chord.choice(z, size, allowed):
                    yield chord, *choice
                else:
                    waiting += chord.parts()


class Pieces:
    """A line of corners, cut wherever a step would be lost in the rounding of its offset, as on the way into 0."""

    def __init__(self, landscape: Landscape, origin: Mark, end: acb | None = None) -> None:
        self.lines, self._firsts, self._seen = [Polyline(landscape, origin, end)], [0], 1

    def measure(self, corners: list[complex], angles: list[Angles], rises: Sequence[complex]) -> None:
        """Take in the corners so far, at which f has risen by so much."""
        for n in range(self._seen, len(corners) - 1):
            line, own = self.lines[-1], slice(self._firsts[-1], n + 1)
            if abs(corners[n + 1] - corners[n]) < SHORTEST_STEP * abs(corners[n] - line.origin.at):
                joint = Mark("endpoint", acb(corners[n]), corners[n], angles[n], line.origin.height, 0, 1, acb(1))
                self.lines[-1] = Polyline(line.landscape, line.origin, joint.x)
                self.lines[-1].measure(corners[own], angles[own], rises[own])
                self.lines.append(Polyline(line.landscape, joint, line.end))
                self._firsts.append(n)
        self._seen, first = len(corners) - 1, self._firsts[-1]
        self.lines[-1].measure(corners[first:], angles[first:], rises[first:])

    def sizes(self, z: complex) -> Any:
        return np.concatenate([line.sizes(z) for line in self.lines])

    def integral(self, z: acb, size: float, bits: int, last: int, way: float = 0) -> acb:
        return total(
            line.integral(z, size, bits, min(last - first, len(line.offsets) - 1), way)
            for first, line in zip(self._firsts, self.lines, strict=True)
        )


class Descent:
    """The integral along a steepest descent path, for z near the direction that it was traced for."""

    def __init__(self, trace: Trace) -> None:
        self.trace, self.line = trace, Pieces(trace.landscape, trace.start)
        self._extend()

    def _is_in_logarithm(self) -> bool:
        return self.trace.trapped is not None and self.trace.trapped.order == 1

    def _extend(self) -> None:
        trace = self.trace
        blocks = (len(trace.corners) - 1) // BLOCK
        goal = (blocks + 1 + blocks // 4) * BLOCK + 1  # in growing strides, since each is measured afresh
        while len(trace.corners) < goal and not self._is_in_logarithm():
            trace.advance()
        self.line.measure(trace.corners, trace.angles, [rise * trace.direction for rise in trace.rises])

    def _size(self, z: complex) -> float:
        """About the log of the integral of the modulus. For a large z it all comes from within the first step."""
        line, order = self.line.lines[0], self.trace.start.order
        offset = line.offsets[1] * min(1, abs(z * line.rises[1]) ** (-1 / order))
        first = float(line.log_weight(offset) + line.twist(line.angles[1])) + math.log(abs(offset)) - 1
        return max(first, float(self.line.sizes(z).max()))

    def integral(self, z: acb, bits: int) -> acb:
        """Where it diverges at a logarithm, it is continued analytically from larger |z|."""
        rough, trace = complex(z), self.trace
        while True:
            size, sizes = self._size(rough), self.line.sizes(rough)
            allowed = size - bits * LN2
            last = int(np.flatnonzero(sizes > allowed - MARGIN).max(initial=-1)) + 2
            has_died = last + 2 < len(sizes) and sizes[-1] < sizes[-2]
            if self._is_in_logarithm() or (has_died and (trace.is_settled() or len(sizes) >= LOOK_AHEAD)):
                break
            self._extend()
        if (point := trace.trapped) and point.order == 1:
            decay = -(rough * complex(point.lead)).real
            # Where g all but cancels the decay, steps that are each negligible can add up.
            if not has_died or decay < 2 * (float(point.pole.real) - 1) or not point.pole.imag.is_zero():
                x, angles = self.line.lines[-1].origin.x + self.line.lines[-1].offsets[-1], trace.angles[-1]
                rest = tail(trace.landscape, point, point.exact_local(x), angles, z, bits)
                rest *= (z * (trace.start.height - trace.landscape.height(x, angles))).exp()
                return self.line.integral(z, size, bits, len(sizes), trace.way) + rest
        return widen(self.line.integral(z, size, bits, last, trace.way), arb(allowed).exp())
