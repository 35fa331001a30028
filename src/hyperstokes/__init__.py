"""Hyperterminants, the convolved erfc, and the figures of *Smoothing of the higher-order Stokes phenomenon*."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from hyperstokes import compat
from hyperstokes.errors import AccuracyError, ConfigError, FigureError, RefusalError, TableError

if TYPE_CHECKING:
    from hyperstokes import approximations
    from hyperstokes.library.coefficients import from_coefficients, quartic_oscillator
    from hyperstokes.library.contours import contour_integral, saddle_integral
    from hyperstokes.library.convolved import convolved_erfc, convolved_erfc_ball
    from hyperstokes.library.hyperterminants import hyperterminant, hyperterminant_ball
    from hyperstokes.library.laws import smoothing_law, smoothing_law_ball
    from hyperstokes.library.linear import linear_ode
    from hyperstokes.library.nonlinear import nonlinear_ode
    from hyperstokes.library.numbers import polar
    from hyperstokes.library.perturbed import perturbed_ode
    from hyperstokes.pipeline.interactive import figure
    from hyperstokes.tables.frames import read_table, write_table

__version__ = "0.4.0"
__all__ = [
    "AccuracyError",
    "ConfigError",
    "FigureError",
    "RefusalError",
    "TableError",
    "approximations",
    "contour_integral",
    "convolved_erfc",
    "convolved_erfc_ball",
    "figure",
    "from_coefficients",
    "hyperterminant",
    "hyperterminant_ball",
    "linear_ode",
    "nonlinear_ode",
    "perturbed_ode",
    "polar",
    "quartic_oscillator",
    "read_table",
    "saddle_integral",
    "smoothing_law",
    "smoothing_law_ball",
    "write_table",
]

# Loaded on first use, so that a plot job never imports flint or mpmath, nor a compute job pandas.
HOMES = {
    "contour_integral": "library.contours",
    "convolved_erfc": "library.convolved",
    "convolved_erfc_ball": "library.convolved",
    "hyperterminant": "library.hyperterminants",
    "hyperterminant_ball": "library.hyperterminants",
    "from_coefficients": "library.coefficients",
    "quartic_oscillator": "library.coefficients",
    "linear_ode": "library.linear",
    "nonlinear_ode": "library.nonlinear",
    "perturbed_ode": "library.perturbed",
    "saddle_integral": "library.contours",
    "smoothing_law": "library.laws",
    "smoothing_law_ball": "library.laws",
    "polar": "library.numbers",
    "read_table": "tables.frames",
    "write_table": "tables.frames",
    "figure": "pipeline.interactive",
}

compat.install()


def __getattr__(name: str) -> Any:
    if name == "approximations":
        return import_module(f"{__name__}.approximations")
    if name not in HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"{__name__}.{HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
