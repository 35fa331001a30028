"""A block under `problems:` with the key `small`."""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from flint import ctx

from hyperstokes.errors import RefusalError, blamed_on
from hyperstokes.notation.numbers import ball_of, evaluate, tree_of
from hyperstokes.notation.trees import VARIABLE, nodes
from hyperstokes.pipeline.parameters.along import path_of
from hyperstokes.pipeline.parameters.problem import blaming, defining, require_one_kind
from hyperstokes.pipeline.parameters.resolution import Refusal, Resolution

if TYPE_CHECKING:
    from hyperstokes.kinds.perturbed.definition import PosedEquation

TRIED_TERMS = 24  # a series that has nothing in the second half of these is taken to end
SECONDS_A_POINT = 0.03  # of a path
MARGIN = 1.2  # of a graph's window, about x and the path


def posed_of(values: Mapping[str, Any]) -> PosedEquation:
    return _posed(json.dumps(defining(values)))


@lru_cache(maxsize=16)
def _posed(block: str) -> PosedEquation:
    # Most runs have no such problem, and are spared these imports.
    from hyperstokes.kinds.perturbed.definition import PosedEquation
    from hyperstokes.notation.names import parameter_name, parameter_names

    values = json.loads(block)
    trees = dict(zip(parameter_names(values["parameters"]), map(tree_of, values["parameters"].values()), strict=True))
    try:
        small = parameter_name(values["small"])
    except RefusalError as refusal:
        raise refusal.blaming("small") from None
    if small in trees:
        raise RefusalError(
            f"{small} is the small parameter, so it takes no value; 1/{small} is set by `abs_z` and `arg_z`"
        ).blaming("parameters")
    with blamed_on("leading"):
        leading = _number(values["leading"]) if "leading" in values else None
    with ctx.workprec(64):
        return PosedEquation(
            values["equation"], small, lambda: {name: ball_of(tree) for name, tree in trees.items()}, leading
        )


def _number(text: str) -> complex:
    try:
        return complex(evaluate(text))
    except RefusalError as refusal:
        raise RefusalError(f"with `small` it is a number, near the first term of the series: {refusal}") from None


def settle_perturbed(figure: Resolution, *used: str) -> PosedEquation:
    """Read the equation, and keep only the keys that this picture uses, so that the others do not rebuild it."""
    from hyperstokes.notation.names import parameter_name

    values = figure.values
    require_one_kind(values)
    with blaming("equation", values):
        posed = posed_of(values)
    for key in ("map", "along"):
        if key in used and values[key]:
            names = [values[key]] if isinstance(values[key], str) else values[key]
            with blaming(key, {}):
                if list(map(parameter_name, names)) != [posed.variable]:
                    raise RefusalError(f"with `small` it must name the variable, which is {posed.variable}")
    figure.values = defining(values) | {key: values[key] for key in used}
    return posed


def settle_series_at_x(figure: Resolution) -> None:
    posed = settle_perturbed(figure)
    if not posed.has_x:
        reason = f"the series is taken at a value of the variable; give it one here, such as {{{posed.variable}: 1+i}}"
        raise Refusal("parameters", reason, advise=False)
    with ctx.workprec(64):
        try:
            terms = posed.first_terms(TRIED_TERMS)
        except RefusalError as refusal:
            raise Refusal(_culprit(refusal, "parameters"), str(refusal), advise=False) from refusal
    if all(term.is_zero() for term in terms[TRIED_TERMS // 2 :]):
        raise Refusal("equation", "its series ends, so it has no late terms and no Stokes phenomenon", advise=False)
    if _is_featureless(posed):
        reason = "its exponentials are the same everywhere and it has no singular point, so no Borel singularity"
        raise Refusal("equation", reason, advise=False)
    figure.seconds = 2 if posed.equation.is_linear else 5


def _is_featureless(posed: PosedEquation) -> bool:
    with suppress(RefusalError), ctx.workprec(64):  # the terms need no graph
        points, trees = posed.points, posed.equation.characteristic
        is_uniform = VARIABLE not in nodes(*trees.values()) and not any(degree for _, degree in trees)
        return is_uniform and not (points.singular or points.poles_of_y0)
    return False


def settle_graph(figure: Resolution) -> None:
    from hyperstokes.kinds.perturbed.graph import natural_radius, window_for

    values, path = figure.values, ["along"] if figure.values["along"] else []
    posed = settle_perturbed(figure, "map", "arg_z", "centre", "radius", "pairs", "triples", *path)
    figure.values.pop("leading", None)  # the graph is that of all the series
    if isinstance(values["radius"], list):
        raise Refusal("radius", "a Stokes graph covers a square", {"radius": "auto"})
    for key in ("pairs", "triples"):
        if isinstance(values[key], list):
            raise Refusal(key, "the series of a Stokes graph have no numbers, so it is `all` or `none`", {key: "all"})
    with ctx.workprec(64):
        with blaming("map", values):
            points = posed.points
        centre = figure.number("centre")
        if values["radius"] == "auto":
            marked = [complex(posed.x())] if posed.has_x else []
            marked += route.points if (route := path_of(values["along"])) else []
            radius = max([natural_radius(points, centre), *(MARGIN * abs(x - centre) for x in marked)])
            figure.values["radius"] = evaluate(f"{radius:.2g}")
        with blaming("radius", values):
            window_for(posed.equation, points, centre, figure.real("radius"))
    figure.seconds = posed.equation.order**2 / 3


def settle_route(figure: Resolution) -> None:
    """The series is followed along the path, so that a turning point on it is refused at once."""
    from hyperstokes.kinds.perturbed.passages import Route
    from hyperstokes.kinds.perturbed.stepping import require_explicit

    values, posed = figure.values, settle_perturbed(figure, "abs_z", "arg_z", "along")
    path = path_of(values["along"])
    assert path is not None, "the view needs the key"
    if len(set(path.points)) < 2:
        raise Refusal("along", "the path must have two different points", advise=False)
    with ctx.workprec(64):
        try:
            require_explicit(posed.equation)
            Route(posed, path.points)
        except RefusalError as refusal:
            raise Refusal(_culprit(refusal, "along"), str(refusal), advise=False) from refusal
    figure.seconds = posed.equation.order + SECONDS_A_POINT * path.count


def _culprit(refusal: RefusalError, otherwise: str) -> str:
    return "leading" if "`leading`" in str(refusal) else otherwise
