"""The keys are those of a block under `problems:`."""

from hyperstokes.kit.parameters import ProblemKeys, Refusal, RefusalError, Resolution, canonical_key, settle_problem
from hyperstokes.kit.problems import map_of, parameter_name

VIEW = "map"
NEEDS = "map"


class Parameters(ProblemKeys):
    """The Stokes geometry in a parameter's complex plane, or in the plane of two real ones."""


def settle(figure: Resolution) -> None:
    typed = figure.values["map"]
    names = [canonical_key(name) for name in (typed if isinstance(typed, list) else [typed])]
    path = ["along"] if set(map(canonical_key, figure.values["along"])) & set(names) else []
    problem = settle_problem(figure, "map", "arg_z", "centre", "radius", "cells", "pairs", "triples", *path)
    values, given = figure.values, figure.values["parameters"]
    if not set(names) <= given.keys():
        remedy = {"map": next(iter(given))} if given else None
        raise Refusal("map", "must name one of the `parameters`, or two", remedy, advise=bool(given))
    if len(set(names)) < len(names):
        raise Refusal("map", "the two axes must have different parameters", {"map": names[0]})
    values["map"] = names if len(names) == 2 else names[0]
    try:
        numbered = map_of(problem, list(map(parameter_name, names)), 0).numbered()
    except RefusalError as error:
        raise Refusal("map parameters", str(error), {"map": names[0]}) from error
    for key in ("pairs", "triples"):
        if isinstance(values[key], list) and not {k for group in values[key] for k in group} <= set(numbered):
            raise Refusal(key, f"the lines are those of the series {', '.join(map(str, numbered))}", {key: "all"})
    presentation = problem.family.presentation
    lines = 0.01 * presentation.mapped**4 + 4 * presentation.seconds_per_sum
    figure.seconds = (0.0002 * values["cells"] ** 2 + lines) * (2.5 if "path" in values else 1)
