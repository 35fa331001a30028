"""The sectors of a nonlinear equation's transseries, as a family of series."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import combinations_with_replacement

import numpy as np
from flint import acb, ctx

from hyperstokes.kinds.nonlinear.adjacency import SectorAdjacency
from hyperstokes.kinds.nonlinear.cuts import BorelPlane
from hyperstokes.kinds.nonlinear.hierarchy import Index
from hyperstokes.kinds.nonlinear.normal_form import NormalForm
from hyperstokes.kinds.nonlinear.sectors import Sectors
from hyperstokes.numerics.balls import chopped
from hyperstokes.resurgence.family import Family, check_powers
from hyperstokes.resurgence.presentation import Label

# Coefficients are found to more terms and bits than are asked for. The finer run then has them too, and late terms
# survive where each loses over a bit more than the one before.
HEADROOM = 1.25


class Transseries(Family):
    """It lists the first series, the sectors with one or two exponentials, and the modes that are mere powers."""

    adjacency: SectorAdjacency
    has_known_growth = False
    depth = 12

    def __init__(self, form: NormalForm, variable: str) -> None:
        super().__init__(variable)
        self.sectors, self.rank, self._exponentials = Sectors(form), form.rank, len(form.exponents)
        self.borel_plane, self.singulant = cache(self._borel_plane), self.sectors.singulant
        self._sharp: dict[int, Sectors] = {}
        self._sharp_coefficients: dict[Index, tuple[int, list[acb]]] = {}
        pairs = combinations_with_replacement(range(self._exponentials), 2)
        wanted = [self.sectors.first, *map(self.single, range(self._exponentials))]
        wanted += [tuple(map(pair.count, range(form.order))) for pair in pairs]
        wanted += map(self.single, range(self._exponentials, form.order))
        # First, since the search for a logarithm takes as many terms as the powers differ by.
        check_powers([self.sectors.factor(self.single(mode)).power for mode in range(form.order)])
        logarithmic = list(filter(self.sectors.has_logarithm, wanted))
        self.indices = [n for n in wanted if n not in logarithmic and not self.sectors.is_absent(n)]
        self.exponents = [self.sectors.factor(index).exponent for index in self.indices]
        self.powers = list(map(self.sectors.power, self.indices))
        self.amplitudes = list(map(self.sectors.amplitude, self.indices))
        self._finish()
        self.adjacency = SectorAdjacency(self)
        self._present(logarithmic)
        # A listed sector can lie near another without being adjacent to it, and one that is adjacent may be unlisted.
        self.plane.clearance = [self.borel_plane(index).clearance for index in self.indices]

    def _present(self, logarithmic: list[Index]) -> None:
        self.presentation.labels = [
            Label("sector", self.label(index), is_shown=self._exponentials <= 2 or sum(index) < 2)
            for index in self.indices
        ]
        self.presentation.mapped = 1 + self._exponentials
        self.presentation.note_change_of_variable(self.rank)
        for beta in self.sectors.betas[self._exponentials :]:
            if (r := (-beta).unique_fmpz()) is not None and r > 0 and self.coefficients(0, int(r) + 1)[-1].is_zero():
                self.presentation.notes.append(f"The equation leaves T_{r} of series 0 free; it is taken as 0.")
        if logarithmic:
            self.presentation.notes.append(
                f"Sectors with a logarithm are not listed: {', '.join(map(str, map(self.label, logarithmic)))}."
            )

    # The sectors, by their indices

    def single(self, mode: int) -> Index:
        return tuple(int(i == mode) for i in range(len(self.sectors.first)))

    def label(self, index: Index) -> Index:
        """Without its entries for the modes that are mere powers, where those are 0."""
        return index if any(index[self._exponentials :]) else index[: self._exponentials]

    def _borel_plane(self, index: Index) -> BorelPlane:
        with ctx.workprec(self.precision):
            return BorelPlane(self.sectors.exponents, index)

    @cached_property
    def least_modulus(self) -> float:
        """Of a z at which a Laplace integral is tried. The first terms show where the nonlinear ones take over."""
        early = enumerate(self.coefficients(0, 5))
        return 2 * max(self.singular_radius, *(math.pow(abs(complex(c)), 1 / r) for r, c in early if r))

    @cached_property
    def singular_radius(self) -> float:
        """The largest |z| at which a coefficient of the highest derivative vanishes; 0 if there is none."""
        form = self.sectors.form
        highest = (part.polynomial for orders, part in form.terms.items() if form.order in orders)
        roots = (np.roots([complex(c) for c in polynomial.coeffs()]) for polynomial in highest)
        return max(float(np.abs(each).max(initial=0)) for each in roots)

    def sharp_sectors(self, bits: int) -> Sectors:
        """With at least so many bits."""
        if not (enough := [precision for precision in self._sharp if bits <= precision <= 2 * bits + 256]):
            enough = [64 * (int(HEADROOM * bits) // 64 + 4)]
            family = self.sharper(enough[0])
            assert isinstance(family, Transseries)
            with ctx.workprec(enough[0]):
                self._sharp[enough[0]] = Sectors(family.sectors.form)
        return self._sharp[min(enough)]

    def sharp_coefficients(self, index: Index, count: int, bits: int) -> list[acb]:
        """At least so many, worked out with at least so many bits."""
        precision, known = self._sharp_coefficients.get(index, (0, []))
        if precision < bits or len(known) < count:
            sectors = self.sharp_sectors(bits)
            known = sectors.coefficients(index, int(HEADROOM * count))
            self._sharp_coefficients[index] = sectors.precision, known
        return known

    # What a Family gives

    def _coefficients(self, k: int) -> Iterator[acb]:
        """A part that cannot be told from zero is zero, for as long as the others keep half the precision."""
        done, count, is_sharp = 0, 16, True
        while True:
            for value in self.sectors.coefficients(self.indices[k], count)[done:]:
                is_sharp = is_sharp and (value.contains(0) or value.rel_accuracy_bits() > self.precision // 2)
                yield chopped(value) if is_sharp else value
            done, count = count, count * 3 // 2

    def terminates(self, k: int) -> bool:
        return k == 0 and self.sectors.form.terminates
