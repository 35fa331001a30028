"""`Problem.follow`: the same problem at other values of its parameters, with its series in the same order."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from flint import ctx

from hyperstokes.errors import RefusalError
from hyperstokes.library.contours import ContourIntegral
from hyperstokes.library.evaluation import is_array
from hyperstokes.library.numbers import Number
from hyperstokes.library.problem_values import kept_parameter, named_parameters, parameter_balls
from hyperstokes.library.problems import Problem
from hyperstokes.numerics.balls import exclusively
from hyperstokes.resurgence.following import FOLLOWING_BITS, arrived, first_station
from hyperstokes.resurgence.renumbering import Renumbered
from hyperstokes.resurgence.solver import Solver


class FollowedIntegral(ContourIntegral):
    """The integral does not depend on the order of its series, so the plain problem gives it."""

    def __init__(self, definition: Renumbered, parameters: Mapping[str, Any], keys: Mapping[str, Any]) -> None:
        super().__init__(definition, parameters, keys)
        self._order, self._plain = definition, ContourIntegral(definition.plain, parameters, keys)

    def value(self, z: Any) -> Any:
        return self._plain.value(z)

    def hyperasymptotic(self, z: Any, level: int) -> Any:
        return self._plain.hyperasymptotic(z, level)

    def contributions(self, z: Number) -> dict[int, int]:
        weights, order = self._plain.contributions(z), self._order
        return {k: order.signs[k] * weights[own] for k, own in enumerate(order.numbers) if own in weights}


def follow(problem: Problem, paths: Mapping[str, Any]) -> list[Problem]:
    definition = problem.core.definition
    plain = definition.plain if isinstance(definition, Renumbered) else definition
    kind = FollowedIntegral if isinstance(problem, ContourIntegral) else Problem
    found: list[Problem] = []
    with exclusively():
        ctx.prec = FOLLOWING_BITS
        station = replace(first_station(problem.core), problem=Solver(plain, problem.core.parameters))
        for values in _points(problem, named_parameters(paths)):
            goal = partial(parameter_balls, values)
            station = arrived(station, goal)
            found.append(kind(Renumbered.at(station, problem.core.family), values, problem._keys))
    return found


def _points(problem: Problem, paths: Mapping[str, Any]) -> list[dict[str, Any]]:
    """All the parameters, at each point."""
    letters = ", ".join(problem.parameters) or "none here"
    if not paths or paths.keys() - problem.parameters.keys():
        raise RefusalError(f"name one or more of the parameters, which are {letters}, each with a list of values")
    for name, values in paths.items():
        if not is_array(values):
            raise RefusalError(f"{name} must be a list of values; for one value, write [value]")
    if len({len(values) for values in paths.values()}) > 1:
        raise RefusalError(f"{' and '.join(paths)} move together, so they must have as many values")
    rows = (dict(zip(paths, map(kept_parameter, row), strict=True)) for row in zip(*paths.values(), strict=True))
    return [problem.parameters | row for row in rows]
