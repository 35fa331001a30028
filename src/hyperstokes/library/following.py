"""`Problem.follow`: the same problem at other values of its parameters, with its series in the same order."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from flint import ctx

from hyperstokes.errors import RefusalError
from hyperstokes.library.evaluation import is_array
from hyperstokes.library.problem_values import kept_parameter, named_parameters, parameter_balls
from hyperstokes.numerics.balls import exclusively
from hyperstokes.resurgence.following import FOLLOWING_BITS, arrived, first_station
from hyperstokes.resurgence.renumbering import Renumbered
from hyperstokes.resurgence.solver import Solver


def followed(
    core: Solver, parameters: Mapping[str, Any], paths: Mapping[str, Any]
) -> list[tuple[Renumbered, dict[str, Any]]]:
    """The definition and all the parameters, at each point."""
    definition = core.definition
    plain = definition.plain if isinstance(definition, Renumbered) else definition
    found = []
    with exclusively():
        ctx.prec = FOLLOWING_BITS
        station = replace(first_station(core), problem=Solver(plain, core.parameters))
        for values in _points(parameters, named_parameters(paths)):
            goal = partial(parameter_balls, values)
            station = arrived(station, goal)
            found.append((Renumbered.at(station, core.family), values))
    return found


def _points(parameters: Mapping[str, Any], paths: Mapping[str, Any]) -> list[dict[str, Any]]:
    """All the parameters, at each point."""
    letters = ", ".join(parameters) or "none here"
    if not paths or paths.keys() - parameters.keys():
        raise RefusalError(f"name one or more of the parameters, which are {letters}, each with a list of values")
    for name, values in paths.items():
        if not is_array(values):
            raise RefusalError(f"{name} must be a list of values; for one value, write [value]")
    if len({len(values) for values in paths.values()}) > 1:
        raise RefusalError(f"{' and '.join(paths)} move together, so they must have as many values")
    rows = (dict(zip(paths, map(kept_parameter, row), strict=True)) for row in zip(*paths.values(), strict=True))
    return [{**parameters, **row} for row in rows]
