"""Truncations that the caller chooses, as for a printed table."""

from collections.abc import Mapping
from typing import Any

from hyperstokes.errors import RefusalError
from hyperstokes.library.evaluation import as_list
from hyperstokes.library.numbers import echoed
from hyperstokes.library.problem_values import whole
from hyperstokes.resurgence.remainders import Kept
from hyperstokes.resurgence.solver import Solver
from hyperstokes.resurgence.truncation import MOST_BRANCHES, MOST_TERMS


def chosen_truncations(problem: Solver, k: int, level: int, given: Any) -> Kept:
    """The walks from series k, each before those that continue it. A branch with no terms is left out."""
    kept = _by_walk(problem, k, level, given) if isinstance(given, Mapping) else _by_level(problem, k, level, given)
    if not kept.get((k,)):
        raise RefusalError(f"truncations must keep at least one term of series {k} itself, at the walk ({k},)")
    for walk in filter(lambda walk: len(walk) > 1, kept):
        if walk[:-1] not in kept:
            raise RefusalError(f"the walk {walk} has terms, but {walk[:-1]}, whose remainder it expands, has none")
        # The order of the last term's hyperterminant.
        powers = problem.family.powers
        order = kept[walk[:-1]] - kept[walk] + 1 + (powers[walk[-1]] - powers[walk[-2]]).real
        if not order > 0:
            raise RefusalError(
                f"with {kept[walk]} terms at the walk {walk}, after {kept[walk[:-1]]} at {walk[:-1]}, a hyperterminant "
                f"has the order {float(order):.3g}, and diverges; keep fewer terms there, or more before"
            )
    return kept


def _by_level(problem: Solver, k: int, level: int, given: Any) -> Kept:
    counts = [whole(count, "a truncation", 0, MOST_TERMS) for count in as_list(given, "truncations")]
    if len(counts) != level + 1:
        raise RefusalError(f"level {level} needs {level + 1} truncations, N0 first, and there are {len(counts)}")
    kept = Kept()

    def grow(walk: tuple[int, ...]) -> None:
        if len(kept) >= MOST_BRANCHES:
            raise RefusalError(f"level {level} has over {MOST_BRANCHES} branches, the limit; take a lower level")
        if count := counts[len(walk) - 1]:
            kept[walk] = count
        if any(counts[len(walk) :]):
            for j in problem.adjacent(walk[-1], level + 1 - len(walk)):
                grow((*walk, j))

    grow((k,))
    return kept


def _by_walk(problem: Solver, k: int, level: int, given: Mapping[Any, Any]) -> Kept:
    kept = Kept()
    for key, count in given.items():
        if not isinstance(key, tuple) or not 1 <= len(key) <= level + 1:
            raise RefusalError(
                f"at level {level} a walk is a tuple of up to {level + 1} series' numbers, such as ({k},), "
                f"and not {echoed(key)}"
            )
        walk = tuple(whole(number, "a series' number", 0, problem.count - 1) for number in key)
        if walk[0] == k and whole(count, "a truncation", 0, MOST_TERMS):
            if len(walk) > 1 and problem.multiplier(*walk[-2:]).is_zero():
                raise RefusalError(f"the walk {walk} has no terms, since {walk[-1]} is not adjacent to {walk[-2]}")
            kept[walk] = int(count)
    return dict(sorted(kept.items()))
