"""The key `along`: a path of one parameter. Its numbers stay as typed, as those under `parameters` do."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

from flint import acb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.notation.numbers import ball_of, tree_of
from hyperstokes.numerics.balls import chopped
from hyperstokes.pipeline.parameters import checks
from hyperstokes.pipeline.parameters.keys import NUMBERS_SCHEMA, RANGE_SCHEMA, Key

USUAL_POINTS = 41
MOST_POINTS = 2001
FORM = "write one parameter with its path, as {x: {from: 1, to: i, points: 41}} or {x: [1, 1+i, i]}"

Balls = Callable[[], Mapping[str, acb]]
_tree = lru_cache(maxsize=2 * MOST_POINTS)(tree_of)


@dataclass(frozen=True)
class ParameterPath:
    """Straight from each corner to the next, in `steps` equal steps."""

    name: str  # as it is spelt under `parameters`
    corners: tuple[str, ...]
    steps: int

    @property
    def count(self) -> int:
        return (len(self.corners) - 1) * self.steps + 1

    def ball(self, index: int) -> acb:
        """One of its points, at the present precision."""
        corner, step = divmod(index, self.steps)
        start = ball_of(_tree(self.corners[corner]))
        if not step:
            return start
        return chopped((start * (self.steps - step) + ball_of(_tree(self.corners[corner + 1])) * step) / self.steps)

    def parameters(self, others: Balls) -> list[Balls]:
        """All the parameters of a problem, at each point."""
        from hyperstokes.notation.reading import parameter_name  # most runs have no problem

        def at(index: int) -> dict[str, acb]:
            return {**others(), parameter_name(self.name): self.ball(index)}

        return [partial(at, index) for index in range(self.count)]

    @property
    def points(self) -> list[complex]:
        with ctx.workprec(128):
            return [complex(self.ball(index)) for index in range(self.count)]


def _read(value: object) -> dict[str, Any]:
    if not value:
        return {}
    if not isinstance(value, dict) or len(value) > 1 or "from" in value:
        raise RefusalError(FORM)
    ((name, path),) = value.items()
    return {name: checks.part_of(name, _path, path)}


def _path(value: object) -> dict[str, Any] | list[str]:
    if not value or not isinstance(value, list | dict):
        raise RefusalError(FORM)
    sweep = checks.sweep(checks.number, MOST_POINTS)(value)
    if isinstance(value, list):
        return [" ".join(text.split()) for text in value]
    assert isinstance(sweep, checks.Range)
    if sweep.start is None:
        raise RefusalError("write both `from` and `to`")
    return {end: " ".join(value[end].split()) for end in ("from", "to")} | {"points": sweep.points or USUAL_POINTS}


def path_of(settled: dict[str, Any]) -> ParameterPath | None:
    """From the key's settled value, as a table's parameters have it."""
    if not settled:
        return None
    ((name, path),) = settled.items()
    if isinstance(path, list):
        return ParameterPath(name, tuple(path), 1)
    return ParameterPath(name, (path["from"], path["to"]), path["points"] - 1)


class Along(Key[ParameterPath | None]):
    schema = {"type": "object", "maxProperties": 1, "additionalProperties": {"anyOf": [NUMBERS_SCHEMA, RANGE_SCHEMA]}}
    read = staticmethod(_read)

    def value(self, settled: dict[str, Any]) -> ParameterPath | None:
        return path_of(settled)
