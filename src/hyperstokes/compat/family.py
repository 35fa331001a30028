"""What the views of versions 0.2.0 and 0.3.0 read from a `Family`, before it was split in three."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

FORWARDED = {
    "notes": lambda family: family.presentation.notes,
    "mapped": lambda family: family.presentation.mapped,
    "kind": lambda family: lambda k: family.presentation.labels[k].kind,
    "index": lambda family: lambda k: family.presentation.labels[k].name,
    "place": lambda family: lambda k: family.presentation.labels[k].point,
    "is_shown": lambda family: lambda k: family.presentation.labels[k].is_shown,
    "is_complete": lambda family: family.adjacency.is_finite,
    "is_apart": lambda family: family.adjacency.is_apart,
    "is_listed": lambda family: family.adjacency.is_needed,
    "refusal": lambda family: family.adjacency.refusal,
    "highest_level": lambda family: lambda k: family.adjacency.levels(k).highest,
    "level_refusal": lambda family: lambda k: family.adjacency.levels(k).refusal,
}


class ReleasedNames:
    # Hidden from mypy, so that the package's own code cannot use them.
    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> Any:
            if name not in FORWARDED:
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            return FORWARDED[name](self)
