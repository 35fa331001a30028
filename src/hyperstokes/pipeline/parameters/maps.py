"""The keys of a map that take more than one number or name."""

import re
from typing import Any

from hyperstokes.errors import RefusalError
from hyperstokes.notation.numbers import Exact
from hyperstokes.pipeline.parameters import checks
from hyperstokes.pipeline.parameters.keys import NUMBER_SCHEMA, Complex, Key

TWO_NUMBERS = {"type": "array", "items": NUMBER_SCHEMA, "minItems": 2, "maxItems": 2}
MOST_SERIES = 99


def names(value: object) -> str | list[str]:
    """One name, or a list of two. A field of the explorer gives the list as text."""
    if isinstance(value, str) and "," in value:
        value = re.sub(r"^\s*\[(.*)\]\s*$", r"\1", value).split(",")
    given = value if isinstance(value, list) else [value or ""]
    if not all(isinstance(name, str) for name in given) or len(given) > 2:
        raise RefusalError("expected one parameter for its complex plane, or two real ones, as [x, y]")
    found = [" ".join(str(name).split()) for name in given]
    return found if len(found) == 2 else "".join(found)


class Centre(Complex):
    schema = {"anyOf": [NUMBER_SCHEMA, TWO_NUMBERS]}

    @staticmethod
    def read(value: object) -> Exact:
        if not isinstance(value, list):
            return checks.number(value)
        across, up = checks.list_of(checks.real, 2, 2)(value)
        return Exact(across.real, up.real)


def radii(value: object) -> Any:
    return checks.list_of(checks.positive, 2, 2)(value) if isinstance(value, list) else checks.positive(value)


class Selection(Key[list[set[int]] | None]):
    """`all`, `none`, or a list of sets of so many series. Its value is None for all."""

    schema = {"anyOf": [{"enum": ["all", "none"]}, {"type": "array"}]}

    def __init__(self, size: int, description: str) -> None:
        super().__init__("all", description)
        self.size, self.read = size, self._read

    def _read(self, value: object) -> str | list[list[int]]:
        if isinstance(value, str) and value.strip().lower() in ("all", "none"):
            return value.strip().lower()
        if not isinstance(value, list):
            raise RefusalError(f"expected `all`, `none`, or a list such as {self._example()}")
        groups = value if any(isinstance(entry, list) for entry in value) or not value else [value]
        return [checks.part_of(index, self._group, group) for index, group in enumerate(groups)] or "none"

    def _group(self, value: object) -> list[int]:
        numbers = list(map(checks.whole(0, MOST_SERIES), value)) if isinstance(value, list) else []
        if not len(numbers) == len(set(numbers)) == self.size:
            raise RefusalError(f"each entry is a list of {self.size} different series, as in {self._example()}")
        return sorted(numbers)

    def _example(self) -> str:
        return str([list(range(first, first + self.size)) for first in (0, 1)])

    def value(self, settled: str | list[list[int]]) -> list[set[int]] | None:
        if isinstance(settled, str):
            return None if settled == "all" else []
        return list(map(set, settled))
