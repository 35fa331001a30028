"""Hyperterminants, the convolved erfc, and the figures of *Smoothing of the higher-order Stokes phenomenon*."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hyperstokes.errors import AccuracyError, TableError

if TYPE_CHECKING:
    from hyperstokes import approximations
    from hyperstokes.library.convolved import convolved_erfc, convolved_erfc_ball
    from hyperstokes.library.hyperterminants import hyperterminant, hyperterminant_ball
    from hyperstokes.library.numbers import polar
    from hyperstokes.library.tables import read_table

__version__ = "0.1.0"
__all__ = [
    "AccuracyError",
    "TableError",
    "approximations",
    "convolved_erfc",
    "convolved_erfc_ball",
    "hyperterminant",
    "hyperterminant_ball",
    "polar",
    "read_table",
]

# Loaded on first use, so that a plot job never imports flint or mpmath, nor a compute job pandas.
_HOMES = {
    "convolved_erfc": "convolved",
    "convolved_erfc_ball": "convolved",
    "hyperterminant": "hyperterminants",
    "hyperterminant_ball": "hyperterminants",
    "polar": "numbers",
    "read_table": "tables",
}


def __getattr__(name: str) -> Any:
    if name == "approximations":
        return import_module(f"{__name__}.approximations")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.library.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
