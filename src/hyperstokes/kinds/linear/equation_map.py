"""The map of a linear equation with equal exponents. Series that share an exponent share all their lines."""

from itertools import pairwise, permutations, product

import numpy as np

from hyperstokes.numerics.zero_curves import Found, Roots, matched
from hyperstokes.resurgence.family import Family
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.stokes_map import StokesMap


def sharing(family: Family) -> list[list[int]]:
    """The series, in groups with one exponent."""
    groups = ([j for j, offset in enumerate(row) if not offset] for row in family.plane.offsets)
    return [group for k, group in enumerate(groups) if group[0] == k]


class SharedExponentsMap(StokesMap):
    """It has a mark for each group, and a line is active if it is so for any of the group's series."""

    @property
    def remarks(self) -> list[str]:
        groups = [list(map(str, group)) for group in sharing(self.problem.family) if len(group) > 1]
        return super().remarks or [
            f"Series {', '.join(others)} and {last} share an exponent; in a label, {others[0]} stands for them all."
            for *others, last in groups
        ]

    def marks(self, family: Family) -> Roots:
        return np.array([complex(family.exponents[group[0]]) for group in sharing(family)])

    def _series_of(self, marks: list[int]) -> tuple[int, ...]:
        return tuple(sharing(self.problem.family)[mark][0] for mark in marks)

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
