"""Parameters given in a Python call, read as those of a config are."""

import numbers
from collections.abc import Mapping
from typing import Any

from hyperstokes.config import documents
from hyperstokes.config.reading import Reader
from hyperstokes.config.style import Style, settled_style
from hyperstokes.figures.catalogue import Figure


def settled(figure: Figure, parameters: Mapping[str, Any]) -> dict[str, Any]:
    """Raises ConfigError."""
    names = {alias: key.name for key in figure.keys.values() for alias in (key.attribute, f"{key.name}_")}
    given = {names.get(name, name): _as_text(value) for name, value in parameters.items()}
    reader = Reader()
    if len(given) < len(parameters):
        reader.mistakes.append(f"{figure.name}: two of {', '.join(parameters)} are the same key; keep one")
    resolved = reader.figure(figure, documents.from_object(given, ""), (figure.name,))
    reader.stop_on_mistakes()
    return resolved


def style_of(changes: Mapping[str, Any]) -> dict[str, Any]:
    reader = Reader()
    values = reader.block(Style.declared(), documents.from_object(_as_text(changes), ""), ("style",))
    reader.stop_on_mistakes()
    return settled_style(values or {})


def _as_text(value: Any) -> Any:
    """A float is taken as the decimal that it prints as, so that 30.3 means what it does in config.yaml."""
    if isinstance(value, Mapping):
        return {key: _as_text(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0:
        return [_as_text(entry) for entry in value]
    if hasattr(value, "theta") and hasattr(value, "r"):
        return f"({_as_text(value.r)})*exp(({_as_text(value.theta)})*i)"
    if hasattr(value, "_mpf_") and hasattr(value, "name"):
        return _as_text(value(dps=70))  # a constant of mpmath, which would print as a few digits
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return f"({_as_text(value.real)})+({_as_text(value.imag)})*i"
    if hasattr(value, "_mpf_") and hasattr(value, "context"):
        return value.context.nstr(value, max(value.context.dps, min(70, value.bc * 3 // 10)))
    return value if value is None else str(value)
