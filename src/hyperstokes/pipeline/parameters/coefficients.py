"""The key `coefficients` of a block under `problems:`."""

from __future__ import annotations

import json
from collections.abc import Callable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from hyperstokes.errors import RefusalError
from hyperstokes.files import carried_project
from hyperstokes.pipeline.parameters.perturbed import settle_series_at_x
from hyperstokes.pipeline.parameters.problem import kind_of, require_one_kind
from hyperstokes.pipeline.parameters.resolution import Refusal, Resolution

if TYPE_CHECKING:
    from hyperstokes.kinds.coefficients.analysis import Analysis


def file_named(name: str) -> Path:
    """From the working directory. An example that is not there is the package's own."""
    path = Path(name).expanduser()
    is_example = path.parts[:-1] == ("examples",) and not path.exists() and (carried_project() / path).is_file()
    return carried_project() / path if is_example else path


def _listed(given: str | list[str]) -> tuple[list[str], int | None]:
    from hyperstokes.notation.lists.files import read_file
    from hyperstokes.notation.lists.text import is_pasted, read_text

    if isinstance(given, list):
        return given, 0
    return read_text(given) if is_pasted(given) else read_file(file_named(given))


def analysis_of(settled: Mapping[str, Any], goal_bits: int | None = None) -> Analysis:
    """Of the settled value of the key."""
    return _analysis(json.dumps([settled["numbers"], settled["first"]]), goal_bits)


@lru_cache(maxsize=8)
def _analysis(listing: str, goal_bits: int | None) -> Analysis:
    # Most runs have no such problem, and are spared these imports.
    from hyperstokes.kinds.coefficients.analysis import LEAST_GOAL_BITS, Analysis
    from hyperstokes.kinds.coefficients.terms import terms_of

    return Analysis(terms_of(*json.loads(listing)), goal_bits or LEAST_GOAL_BITS)


def settle_terms(figure: Resolution) -> None:
    """For a view that NEEDS terms, whether they are typed or come from an equation."""
    figure.seconds = 2
    settlers: dict[str, Callable[[Resolution], object]] = {
        "coefficients": settle_coefficients,
        "small": settle_series_at_x,
    }
    settlers[kind_of([key for key, value in figure.values.items() if value])](figure)


def settle_coefficients(figure: Resolution, *used: str) -> Analysis:
    """Read the numbers, and keep only the keys that this picture uses, so that the others do not rebuild it."""
    require_one_kind(figure.values)
    if figure.values["parameters"]:
        raise Refusal("parameters", "a list of coefficients has no letters; remove it", advise=False)
    given = figure.values["coefficients"]
    try:
        numbers, first = _listed(given)
        settled = {"first": first or 0, "numbers": numbers}
        analysis = analysis_of(settled)
    except RefusalError as error:
        raise Refusal("coefficients", str(error), advise=False) from error
    figure.singulants = {f"λ{j}": -complex(cut.tip) for j, cut in enumerate(analysis.cuts, 1) if cut.is_dominant}
    figure.values = {"coefficients": settled} | {key: figure.values[key] for key in used}
    return analysis
