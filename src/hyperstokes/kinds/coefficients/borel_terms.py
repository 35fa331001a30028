"""The Taylor coefficients of the Borel transform, without the zeros of a series in z^-2 or z^-3, and of size near 1."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from flint import acb, arb, ctx

from hyperstokes.kinds.coefficients.terms import IRREGULAR_START, GivenTerms
from hyperstokes.notation.lists.precision import NO_TERM, GivenTerm, as_fraction

DIP = 0.3  # in the logarithm; a smooth law puts no term so far below its neighbours
PREDICTION_SAFETY = 10  # two predictions may agree by chance in a term


class Growth(NamedTuple):
    rate: float  # the a for which the terms grow like (a r)!
    error: float  # its standard error


class BorelTerms:
    """u_n = scale^n T_r / r! with r = start + stride n. Their generating function is singular at chi^stride / scale."""

    def __init__(self, terms: GivenTerms, log2_scale: int | None = None) -> None:
        self.terms, nonzero = terms, terms.nonzero
        self.stride = terms.stride
        breaks = [r for r in nonzero[:IRREGULAR_START] if (nonzero[-1] - r) % self.stride]
        self.start = min(r for r in nonzero if r > max(breaks, default=-1))
        self.indices = range(self.start, terms.end, self.stride)
        with ctx.workprec(64):
            sizes = zip(nonzero, terms.values(nonzero), strict=True)
            self.log_sizes = {r: float(abs(value).log()) - math.lgamma(r + 1) for r, value in sizes if r >= self.start}
        self.late_peaks = late = self.peaks(len(self.log_sizes) // 2)
        slope = np.polyfit(late, [self.log_sizes[r] for r in late], 1)[0]
        self.log2_scale = round(-slope * self.stride / math.log(2)) if log2_scale is None else log2_scale
        self._cache: dict[int, tuple[int, list[acb]]] = {}

    def __len__(self) -> int:
        return len(self.indices)

    @property
    def offset(self) -> float:
        """Any value would serve the recurrences; this one keeps n + offset positive."""
        return float(self.start // self.stride + 1)

    def peaks(self, skipped: int) -> list[int]:
        """The indices after the first `skipped`, less those where an oscillation brings the term near 0."""
        indices, size = list(self.log_sizes)[skipped:], self.log_sizes
        for _ in range(2):
            triples = zip(indices, indices[1:], indices[2:], strict=False)
            dips = {b for a, b, c in triples if size[b] < size[a] + (size[c] - size[a]) * (b - a) / (c - a) - DIP}
            indices = [r for r in indices if r not in dips]
        return indices

    @cached_property
    def growth(self) -> Growth:
        """Of all but the first quarter of the terms."""
        return self._growth(self._envelope)

    @property
    def final_growth(self) -> Growth:
        """Of the later half of those."""
        return self._growth(self._envelope[-max(4, (len(self._envelope) + 1) // 2) :])

    @cached_property
    def _envelope(self) -> list[int]:
        skipped = len(self.log_sizes) // 4
        peaks = self.peaks(skipped)
        # If each term dips below its neighbours, they do not oscillate but grow ever faster.
        return peaks if len(peaks) > 2 else list(self.log_sizes)[skipped:]

    def _growth(self, late: list[int]) -> Growth:
        columns, sizes = np.array([[math.lgamma(r + 1), r, 1] for r in late]), [self.log_sizes[r] for r in late]
        inverse = np.linalg.pinv(columns)
        fit = inverse @ sizes
        scatter = np.linalg.norm(columns @ fit - sizes) / math.sqrt(len(late) - 3) if len(late) > 3 else math.inf
        return Growth(1 + float(fit[0]), float(scatter * np.linalg.norm(inverse[0])))

    def values(self, perturbation: int = 0) -> list[acb]:
        """To the working precision at least."""
        if self._cache.get(perturbation, (0,))[0] < ctx.prec:
            with ctx.workprec(2 * ctx.prec):
                given = zip(self.indices, self.terms.values(self.indices, perturbation), strict=True)
                scaled = [t * arb((1, self.log2_scale * n)) / arb.fac_ui(r) for n, (r, t) in enumerate(given)]
                self._cache[perturbation] = ctx.prec, [value.mid() for value in scaled]
        return self._cache[perturbation][1]

    def extended(self, predicted: Sequence[acb], second: Sequence[acb]) -> BorelTerms:
        """With the predicted u_n after its own. A second prediction gives their errors."""
        given = list(self.terms.given)
        for n in range(len(self), len(predicted)):
            r = self.start + self.stride * n
            factor = arb.fac_ui(r) * arb((1, -self.log2_scale * n))
            value, error = predicted[n] * factor, PREDICTION_SAFETY * abs(predicted[n] - second[n]) * factor
            given += [NO_TERM] * (r - self.terms.first - len(given))
            given.append(GivenTerm(*(as_fraction(part.mid()) for part in (value.real, value.imag, error))))
        return BorelTerms(GivenTerms(tuple(given), self.terms.first), self.log2_scale)

    def singular_points(self, place: acb) -> list[acb]:
        """The values of chi that a singularity of the u_n stands for."""
        power = place * arb((1, self.log2_scale))
        if self.stride == 1:
            return [power]
        root = power.sqrt() if self.stride == 2 else power.root(self.stride)
        return [(root * acb(arb(2 * k) / self.stride).exp_pi_i()).mid() for k in range(self.stride)]


def jittered(values: Sequence[acb], seed: int, used: int) -> list[acb]:
    """With the last `used` moved in their last bits. Terms that obey a short recurrence make a longer fit singular."""
    noise, unit = random.Random(seed), arb((1, 24 - ctx.prec))
    kept = max(0, len(values) - used)
    return [*values[:kept], *((v + (abs(v) or unit) * unit * noise.uniform(-1, 1)).mid() for v in values[kept:])]
