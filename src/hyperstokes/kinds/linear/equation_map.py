"""The map of a linear equation with equal exponents. Series that share an exponent share all their lines."""

from contextlib import suppress
from itertools import pairwise, permutations, product

import numpy as np
from flint import acb, ctx

from hyperstokes.numerics.zero_curves import Found, Roots, matched
from hyperstokes.resurgence.family import Family
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.stokes_map import StokesMap

ASIDE = 0.0137 + 0.0291j  # of the parameter's size: a value at which exponents are equal only if they always are


def sharing(family: Family) -> list[list[int]]:
    """The series, in groups with one exponent."""
    groups = ([j for j, offset in enumerate(row) if not offset] for row in family.plane.offsets)
    return [group for k, group in enumerate(groups) if group[0] == k]


class SharedExponentsMap(StokesMap):
    """It has a mark for each group, and a line is active if it is so for any of the group's series."""

    def __init__(self, problem: Solver, name: str, arg_z: float) -> None:
        super().__init__(problem, name, arg_z)
        self.groups = sharing(problem.family)
        self.count = len(self.groups)
        with ctx.workprec(128), suppress(ValueError):
            aside = self._others | {name: acb(self.here + ASIDE * (abs(self.here) or 1))}
            self.count = self._sample(aside).shape[1]
        if self.count != len(self.groups):
            self.remarks.append("The parameter's own value is a turning point, so the lines have no numbers.")
            return
        for *others, last in (group for group in self.groups if len(group) > 1):
            listed = f"{', '.join(map(str, others))} and {last}"
            self.remarks.append(f"Series {listed} share an exponent; in a label, {others[0]} stands for them all.")

    def marks(self, family: Family) -> Roots:
        return np.array([complex(family.exponents[group[0]]) for group in sharing(family)])

    def _series_at(self, found: Found) -> tuple[int, ...]:
        if self.count != len(self.groups):
            return ()
        return tuple(self.groups[mark][0] for mark in super()._series_at(found))

    def _judged(self, problem: Solver, found: Found) -> int:
        groups, offsets = sharing(problem.family), problem.family.plane.offsets
        own = [groups[mark] for mark in matched(found.roots, self.marks(problem.family))]
        if len(own) == 3:
            in_line = max(permutations(own), key=lambda order: abs(offsets[order[0][0]][order[2][0]]))
            walks = [*product(*in_line), *product(*in_line[::-1])]
        else:
            is_larger = (offsets[own[0][0]][own[1][0]] * self.heading).real > 0
            walks = list(product(*(own if is_larger else own[::-1])))
        return 1 if any(all(problem.seems_adjacent(*step) for step in pairwise(walk)) for walk in walks) else 0
