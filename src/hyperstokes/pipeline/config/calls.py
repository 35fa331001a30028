"""Parameters and styles given in a Python call, read as those of a config are. Each function raises ConfigError."""

import numbers
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from hyperstokes.errors import ConfigError
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.config.documents import Node
from hyperstokes.pipeline.config.reading import Reader
from hyperstokes.pipeline.config.style import OTHER_SPELLINGS, PictureStyle, Style, read_changes, settled_style
from hyperstokes.pipeline.figures.catalogue import Catalogue, Figure, problem_keys
from hyperstokes.pipeline.parameters.problem import PROVIDES, has_view

EMPTY = Node({}, "")
MOST_DIGITS = 70  # of a number from mpmath; more than a config keeps


def as_node(values: Mapping[str, Any]) -> Node:
    return documents.from_object(_as_text(values), "")


def settled(figure: Figure, parameters: Mapping[str, Any], block: Node = EMPTY) -> dict[str, Any]:
    """The parameters, laid over a block of the config."""
    names = {alias: key.name for key in figure.keys.values() for alias in (key.attribute, f"{key.name}_")}
    given = {names.get(name, name): value for name, value in parameters.items()}
    reader = Reader()
    if len(given) < len(parameters):
        reader.mistakes.append(f"{figure.name}: two of {', '.join(parameters)} are the same key; keep one")
    resolved = reader.figure(figure, block.under(as_node(given)), (figure.name,))
    reader.stop_on_mistakes()
    return resolved


def views_of(block: Node, figures: Catalogue) -> dict[str, Figure]:
    """Those that a problem's block has, by name."""
    filled = [key for key, child in Reader().entries(block, (), None).items() if child.value]
    return {figure.view: figure for figure in figures.values() if figure.view and has_view(figure.needs, filled)}


def settled_view(name: str, block: Node, figures: Catalogue) -> tuple[Figure, dict[str, Any]]:
    """A view takes its own keys from a problem's block, which may also hold those of the others."""
    reader, views = Reader(), views_of(block, figures)
    given = reader.entries(block, (name,), problem_keys(figures))
    reader.stop_on_mistakes()
    if name not in views:
        namesakes = [figure.needs for figure in figures.values() if figure.view == name]
        filled = [key for key, child in given.items() if child.value]
        keys = [key for key in problem_keys(figures) if key not in PROVIDES]
        lacking = [key for key in keys if any(has_view(needs, [*filled, key]) for needs in namesakes)]
        reason = f", which needs the key {lacking[0]}" if lacking else ""
        raise ConfigError(f"this problem has no view {name!r}{reason}; its views are {', '.join(views)}")
    own = replace(block, value={key: child for key, child in given.items() if key in views[name].keys})
    resolved = reader.figure(views[name], own, (name,))
    reader.stop_on_mistakes()
    return views[name], resolved


def require_known(style: Mapping[str, Any], other_keys: Collection[str]) -> None:
    """Check keywords that may be a style's or a block's, so that a misspelt one is compared with both kinds."""
    reader, known = Reader(), [*other_keys, *PictureStyle.declared(), *OTHER_SPELLINGS]
    reader.entries(as_node(dict.fromkeys(style)), (), known)
    reader.stop_on_mistakes()
    style_changes(style)


def style_changes(changes: Mapping[str, Any]) -> dict[str, Any]:
    """Only the keys that are given."""
    reader = Reader()
    style = read_changes(reader, as_node(changes), ("style",))
    reader.stop_on_mistakes()
    return style


def style_of(changes: Mapping[str, Any]) -> dict[str, Any]:
    """One picture's style: the defaults, with these changes."""
    return settled_style(Reader().block(Style.declared(), EMPTY, ()) or {}) | style_changes(changes)


def _as_text(value: Any) -> Any:
    """A float is taken as the decimal that it prints as, so that 30.3 means what it does in config.yaml."""
    if isinstance(value, Mapping):
        return {key: _as_text(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0:
        return [_as_text(entry) for entry in value]
    if hasattr(value, "theta") and hasattr(value, "r"):
        return f"({_as_text(value.r)})*exp(({_as_text(value.theta)})*i)"
    if hasattr(value, "_mpf_") and hasattr(value, "name"):
        return _as_text(value(dps=MOST_DIGITS))  # a constant of mpmath, which would print as a few digits
    if isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real):
        return f"({_as_text(value.real)})+({_as_text(value.imag)})*i"
    if hasattr(value, "_mpf_") and hasattr(value, "context"):
        return value.context.nstr(value, max(value.context.dps, min(MOST_DIGITS, value.bc * 3 // 10)))
    return value if value is None else str(value)
