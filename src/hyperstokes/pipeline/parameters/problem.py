"""The keys of a block under `problems:`, which all of a problem's pictures share."""

from __future__ import annotations

import json
import math
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any

from flint import arb, ctx

from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.notation.numbers import ball_of, evaluate, tree_of
from hyperstokes.pipeline.parameters import checks
from hyperstokes.pipeline.parameters.along import Along, path_of
from hyperstokes.pipeline.parameters.keys import NUMBER_SCHEMA, Angles, Key, Keys, Real, Whole, exact
from hyperstokes.pipeline.parameters.maps import TWO_NUMBERS, Centre, Selection, names, radii
from hyperstokes.pipeline.parameters.resolution import Refusal, Resolution

if TYPE_CHECKING:
    from hyperstokes.resurgence.definition import Definition
    from hyperstokes.resurgence.solver import Solver

DEFINING = ("equation", "f", "g", "parameters")
OPTIONAL = ("small", "leading", "path", "coefficients")  # defining too, but stored only where they are given
PARTNERS = {"small": "equation", "leading": "equation", "g": "f", "path": "f"}  # each key goes with that one
# What a block gives its views, by the first of these keys that it has: a `family` of series with their multipliers, the
# `terms` of one series, the `coefficients` as they were typed, or the Stokes `graph` in the plane of its variable.
PROVIDES = {
    "small": {"terms", "graph"},
    "equation": {"family"},
    "f": {"family"},
    "coefficients": {"terms", "coefficients"},
}
# A problem has just one of these keys, each with those that go with it.
KINDS = {kind: [key for key in PARTNERS if PARTNERS[key] == kind] for kind in PROVIDES if kind not in PARTNERS}
TYPICAL_ORDER = 15  # |lambda z| for the nearest two exponents, when abs_z is `auto`
MOST_TERMS = 600
LAST_SERIES = 99
SECONDS_TO_SOLVE = 0.05  # at each point of a path, beside its sums
OUTSIDE = 4  # where `auto` would fall within a finite singular point, it goes so many times as far out
ROUNDING = 1.06  # more than `auto` can gain by being cut to two digits


def _text(value: object) -> str:
    if not isinstance(value, str | None):
        raise RefusalError("expected text here; put a formula that starts with a bracket on the next line, after >-")
    return " ".join((value or "").split())


def _texts(value: object) -> list[str]:
    if not isinstance(value, list | None):
        raise RefusalError("expected a list, such as [-inf, 0, i inf]")
    return [_text(entry) for entry in value or []]


def _named_numbers(value: object) -> dict[str, str]:
    """They stay as typed: 1/3 rounded to decimals would turn a zero multiplier into a tiny one."""
    if not isinstance(value, dict | None):
        raise RefusalError("expected names with their values; write them as {x: 1, y: 1+i}")
    for name, text in (value or {}).items():
        checks.part_of(name, checks.number, text)
    return {name: _text(text) for name, text in (value or {}).items()}


def _list_or_file(value: object) -> str | list[str]:
    if isinstance(value, str | None):
        return value or ""
    if isinstance(value, list) and all(isinstance(entry, str) for entry in value):
        return value
    if isinstance(value, dict):
        raise RefusalError("YAML takes { } for a mapping; write the list in [ ], or put it in quotes")
    raise RefusalError("expected a list of numbers, or the name of a file")


class Coefficients(Key[Any]):
    """Settled, it holds the numbers themselves, so that a job is rebuilt when they change and never opens the file."""

    schema = {"type": ["string", "array"]}
    read = staticmethod(_list_or_file)


class Text(Key[str]):
    schema = {"type": ["string", "number"]}
    read = staticmethod(_text)


class Texts(Key[list[str]]):
    schema = {"type": "array", "items": Text.schema}
    read = staticmethod(_texts)


class NamedNumbers(Key[dict[str, str]]):
    schema = {"type": "object", "additionalProperties": NUMBER_SCHEMA}
    read = staticmethod(_named_numbers)


class AutoPositive(Key[arb | None]):
    schema = {"anyOf": [{"const": "auto"}, NUMBER_SCHEMA]}
    read = staticmethod(checks.or_word("auto", checks.positive))

    def value(self, settled: str) -> arb | None:
        return None if settled == "auto" else exact(settled).real


class Names(Text):
    """Its value is one name, or a list of two."""

    schema = {"type": ["string", "array"]}
    read: Any = staticmethod(names)


class AutoRadii(AutoPositive):
    """Its value may also be a list, with one for each axis."""

    schema: dict[str, Any] = {"anyOf": [{"const": "auto"}, NUMBER_SCHEMA, TWO_NUMBERS]}
    read = staticmethod(checks.or_word("auto", radii))

    def value(self, settled: str | list[str]) -> Any:
        return [exact(text).real for text in settled] if isinstance(settled, list) else super().value(settled)


class AutoIndex(Key[int | None]):
    schema = AutoPositive.schema
    read = staticmethod(checks.or_word("auto", checks.whole(0, LAST_SERIES)))

    def value(self, settled: int | str) -> int | None:
        return None if settled == "auto" else int(settled)


class ProblemKeys(Keys):
    """The keys of a block under `problems:`. The Parameters of a folder with a VIEW subclass it."""

    equation = Text("", "A differential equation")
    small = Text("", "Its small parameter, for series in that; the variable then has a value under `parameters`")
    leading = Text("", "Of a nonlinear equation: the first term of its power series. With `small`, a number near it")
    f = Text("", "Or, for the integral of exp(-z f(t)) g(t), the function f")
    g = Text("1", "And the function g")
    path = Texts([], "And the corners of its path, for the whole integral")
    coefficients = Coefficients("", "Or a series' coefficients, as a list or the name of a file")
    parameters = NamedNumbers({}, "The value of each other letter")
    series = AutoIndex("auto", "Which series to expand, from 0; auto looks for three exponents in a line")
    target = AutoIndex("auto", "The series whose switching on the smoothing shows")
    abs_z = AutoPositive(
        "auto", f"Modulus of z; auto is where abs(lambda z) is {TYPICAL_ORDER}, or past any singular point"
    )
    arg_z = Real("0", "Argument of z, for the terms, the map and the path `along`", (-math.pi, math.pi))
    levels = Whole("3", "The highest level of the expansion", (0, 6))
    theta = Angles({"points": 161}, "arg(lambda z) - pi, across the Stokes line")
    along = Along({}, "A parameter and its path, as {x: {from, to, points}} or {x: [values]}, for the smoothing there")
    map = Names("", "A parameter, in whose complex plane the Stokes geometry is drawn; or two real ones, as [x, y]")
    centre = Centre("0", "The middle of the map, as a complex number or as [x, y]")
    radius = AutoRadii("auto", "Half the map's width, or [across, up]; auto takes in the turning points")
    pairs = Selection(2, "The series whose Stokes lines the map has: all, none, or as [[0, 1], [1, 2]]")
    triples = Selection(3, "Likewise, of its higher-order lines")
    cells = Whole("80", "Across the map's grid", (10, 400))

    @property
    def problem(self) -> Solver:
        """What they define."""
        return problem_of(self.settled)


def kind_of(given: Collection[str]) -> str:
    """Of a block with these keys filled in. With none of the kinds' keys it is a faulty equation."""
    return next((key for key in PROVIDES if key in given), "equation")


def has_view(needs: str, given: Collection[str]) -> bool:
    """Whether a block with these keys filled in has a view. Each word of its NEEDS is a key, or is in PROVIDES.

    A view that names nothing in PROVIDES needs a family.
    """
    wanted = set(needs.split())
    if all(map(wanted.isdisjoint, PROVIDES.values())):
        wanted.add("family")
    return wanted <= {*PROVIDES[kind_of(given)], *given}


def defining(values: Mapping[str, Any]) -> dict[str, Any]:
    """The keys that say what the problem is."""
    return {key: values[key] for key in DEFINING} | {key: values[key] for key in OPTIONAL if values.get(key)}


@contextmanager
def blaming(keys: str, values: Mapping[str, Any]) -> Iterator[None]:
    """A refusal from within is put down to the key that it names itself, or else to these."""
    try:
        yield
    except (RefusalError, AccuracyError) as error:
        key = error.argument if isinstance(error, RefusalError) else ""
        blamed = key if values.get(key) else keys
        raise Refusal(blamed, str(error).removeprefix(f"`{blamed}`: "), advise=False) from error


def problem_of(values: Mapping[str, Any]) -> Solver:
    return _problem(json.dumps(defining(values)))


def definition_of(values: Mapping[str, Any]) -> Definition[Any]:
    """The text as it is read, with nothing solved. Raises MissingValues or UnusedValues for the parameters."""
    # Most runs have no problem, and are spared these imports.
    from hyperstokes.kinds.choice import definition_for
    from hyperstokes.notation.names import parameter_names

    return definition_for(defining(values), parameter_names(values["parameters"]))


@lru_cache(maxsize=16)
def _problem(block: str) -> Solver:
    from hyperstokes.notation.reading import parameter_name
    from hyperstokes.resurgence.solver import Solver

    values = json.loads(block)
    trees = {parameter_name(name): tree_of(text) for name, text in values["parameters"].items()}
    with ctx.workprec(64):
        return Solver(definition_of(values), lambda: {name: ball_of(tree) for name, tree in trees.items()})


class _Singulants(Mapping[str, complex]):
    """Of the series that the pictures show. Choosing it takes multipliers, so that waits until someone looks."""

    def __init__(self, problem: Solver, series: int | None) -> None:
        self._problem, self._series = problem, series

    @cached_property
    def _named(self) -> dict[str, complex]:
        from hyperstokes.resurgence.smoothing import chosen_series

        with ctx.workprec(64):
            k, differences = chosen_series(self._problem, self._series), self._problem.family.plane.differences
        return {f"λ{j} − λ{k}": complex(difference) for j, difference in enumerate(differences[k]) if j != k}

    def __getitem__(self, name: str) -> complex:
        return self._named[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._named)

    def __len__(self) -> int:
        return len(self._named)


def require_one_kind(values: Mapping[str, Any]) -> None:
    given = [key for key in KINDS if values[key]]
    if len(given) != 1:
        reason = "a problem has either an `equation`, or an `f` with an optional `g`, or `coefficients`"
        raise Refusal("equation f coefficients", reason, {"equation": "z^2 w'' + z w' - (z^2 + 1/9) w = 0"})
    for key, partner in PARTNERS.items():
        if values[key] and values[key] != ProblemKeys.declared()[key].default and partner not in given:
            raise Refusal(key, f"goes with `{partner}`, and this problem has `{given[0]}`; remove it", advise=False)


def settle_problem(figure: Resolution, *used: str) -> Solver:
    """Read the problem, and keep only the keys that this picture uses, so that the others do not rebuild it."""
    values = figure.values
    require_one_kind(values)
    with blaming("equation f", values):
        problem = problem_of(values)
    for key in ("series", "target"):
        if values[key] != "auto" and values[key] >= problem.count:
            raise Refusal(key, f"the series are numbered from 0 to {problem.count - 1}", {key: "auto"})
    if values["target"] == values["series"] != "auto":
        raise Refusal("target series", "a series does not switch itself on", {"target": "auto"})
    if "along" in used and values["along"].keys() - values["parameters"].keys():
        letters = ", ".join(values["parameters"]) or "none here"
        raise Refusal("along", f"must name one of the `parameters`, which are {letters}", advise=False)
    figure.singulants = _Singulants(problem, None if values["series"] == "auto" else values["series"])
    if "abs_z" in used:
        _settle_modulus(figure, problem)
    figure.values = defining(values) | {key: values[key] for key in used}
    return problem


def settle_path(figure: Resolution) -> Solver:
    """For a picture of a whole integral, which has no expansion to limit abs_z."""
    from hyperstokes.kinds.integral.whole import point_at, whole_of

    modulus = figure.values["abs_z"]
    problem = settle_problem(figure, "arg_z")
    figure.values["abs_z"] = _typical_modulus(problem) if modulus == "auto" else modulus
    try:
        with ctx.workprec(64):
            z, slack = point_at(*(exact(str(figure.values[key])).real for key in ("abs_z", "arg_z")))
            whole_of(problem).require_convergence(z, slack)
    except ValueError as error:
        raise Refusal("arg_z path", str(error), advise=False) from error
    return problem


def settle_along(figure: Resolution) -> Solver:
    """The series are followed from corner to corner, so that a turning point on the path is refused at once."""
    from hyperstokes.resurgence.path_smoothing import stations_along

    problem = settle_problem(figure, "series", "target", "abs_z", "arg_z", "along")
    path = path_of(figure.values["along"])
    assert path is not None, "the view needs the key"
    try:
        stations_along(problem, replace(path, steps=1).parameters(problem.parameters))
    except RefusalError as error:
        raise Refusal("along", str(error), advise=False) from error
    figure.seconds = (SECONDS_TO_SOLVE + 3 * problem.family.presentation.seconds_per_sum) * path.count
    return problem


def _typical_modulus(problem: Solver) -> Any:
    closest = min(problem.family.plane.clearance)
    return evaluate(f"{TYPICAL_ORDER / closest if closest < math.inf else 10:.2g}")


def _settle_modulus(figure: Resolution, problem: Solver) -> None:
    closest = min(problem.family.plane.clearance)
    singular = problem.family.growth
    if figure.values["abs_z"] == "auto":
        figure.values["abs_z"] = _typical_modulus(problem)
        if figure.real("abs_z") <= singular:
            affordable = MOST_TERMS / closest / (figure.values["levels"] + 1) / ROUNDING
            figure.values["abs_z"] = evaluate(f"{min(OUTSIDE * singular, affordable or math.inf):.2g}")
    size = figure.real("abs_z") * closest
    if MOST_TERMS < size * (figure.values["levels"] + 1) < math.inf:
        raise Refusal("abs_z levels", f"the expansion would start with over {MOST_TERMS} terms", {"abs_z": "auto"})
    if size < 3:
        reason = f"abs(lambda z) is {size:.2g} for the closest exponents, and the expansions are for large values"
        figure.warn("abs_z is small", reason, {"abs_z": "auto"})
    elif figure.real("abs_z") <= singular:
        reason = f"the equation has one at abs(z) = {singular:.4g}, and its series describe only what lies outside"
        figure.warn("abs_z is within a singular point", reason, {"abs_z": f"{OUTSIDE * singular:.2g}"})
