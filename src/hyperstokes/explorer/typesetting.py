"""Keeping typeset formulas from one picture to the next, which halves the time to draw one."""

from functools import cache, lru_cache
from typing import Any

from matplotlib.backends import backend_agg
from matplotlib.mathtext import MathTextParser


@cache
class _Remembering:
    def __init__(self, output: Any) -> None:
        self._parse = lru_cache(maxsize=2000)(MathTextParser(output).parse)

    def parse(self, text: str, dpi: float = 72, prop: Any = None, **options: Any) -> Any:
        return self._parse(text, dpi, prop and prop.copy(), **options)


def remember_formulas() -> None:
    """matplotlib gives each picture a parser of its own. This changes that for the whole process: a worker's."""
    vars(backend_agg)["MathTextParser"] = _Remembering
