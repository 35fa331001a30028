"""The curves' colours and dashes, and changing them in a picture that is already drawn."""

from collections.abc import Callable, Iterator
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import Collection
from matplotlib.colors import to_hex, to_rgba
from matplotlib.lines import Line2D
from matplotlib.text import Text

from hyperstokes.errors import RefusalError

LINE_WIDTH = 1.5  # of an ordinary curve, in points
# The captions' colours, with dashes that also tell them apart in grey.
LINES: dict[str, dict[str, Any]] = {
    "black": {"color": "black", "linestyle": "-"},
    "red": {"color": "#d40000", "linestyle": (0, (5, 1.6))},
    "blue": {"color": "#0040d0", "linestyle": (0, (6, 1.5, 1.2, 1.5))},
    "green": {"color": "#00913c", "linestyle": (0, (6, 1.5, 1.2, 1.5))},
    "magenta": {"color": "#e000d0", "linestyle": (0, (1.1, 1.3)), "linewidth": 2.1},
    "grey": {"color": "0.5", "linestyle": (0, (1.1, 1.3)), "linewidth": 1.8},
    "orange": {"color": "#c77700", "linestyle": (0, (2.5, 1.5))},
    "teal": {"color": "#007f8c", "linestyle": (0, (5, 1.3, 1.1, 1.3, 1.1, 1.3))},
}
DARK_MAGENTA = "#b800aa"  # for dots, and for a line over a pale band
# What else counts as each colour: matplotlib's own first four, which a curve gets if it is given none.
SHADES = {"blue": ["C0"], "orange": ["C1"], "green": ["C2"], "red": ["C3"], "magenta": [DARK_MAGENTA]}
# With black, the first four are over 10 apart in lightness (CIE L*: 0, 25, 47, 61, 74), and neighbours in lightness
# alternate between blue and yellow-red, the axis that readers with no red or no green cones keep.
SAFE = {
    "blue": "#003a85",
    "red": "#c2410c",
    "magenta": "#4a9bd8",
    "green": "#e3ad1f",
    "orange": "#6e4f00",
    "teal": "#a5c8f0",
}


def line_style(colour: str, **changes: Any) -> dict[str, Any]:
    """The keywords of matplotlib's `plot` for one of the colours of LINES, with these changes."""
    if colour not in LINES:
        raise RefusalError(f"{colour!r} is none of {', '.join(LINES)}; for another colour add color=...")
    return {"linewidth": LINE_WIDTH} | LINES[colour] | changes


def replacements(changes: dict[str, str]) -> dict[str, str]:
    """By hexadecimal code. A name of LINES stands for our shade of it as well as matplotlib's."""
    found: dict[str, str] = {}
    for old, new in changes.items():
        ours = [LINES[old]["color"], *SHADES.get(old, [])] if old in LINES else []
        found |= dict.fromkeys(map(to_hex, [old, *ours]), new)
    return found


def marks_of(axes: Axes) -> Iterator[Any]:
    """What shows data or points to it, as against the frame, the ticks and black text."""
    yield from (*axes.lines, *axes.patches, *axes.artists)
    yield from (marks for marks in axes.collections if marks.get_array() is None and len(marks.get_facecolor()) <= 1)
    yield from (text for text in axes.texts if to_hex(text.get_color()) != "#000000")


def colours_of(artist: Any) -> list[str]:
    return [to_hex(colour) for colour, _ in _colours(artist)]


def colour_of(artist: Any) -> str | None:
    return next(iter(colours_of(artist)), None)


def recolour(artist: Any, changes: dict[str, str]) -> None:
    """Its opacity is kept."""
    for colour, set_colour in list(_colours(artist)):
        if new := changes.get(to_hex(colour)):
            set_colour(to_rgba(new, to_rgba(colour)[3]))


def _colours(artist: Any) -> Iterator[tuple[Any, Callable[[Any], Any]]]:
    """Each colour that it shows, and how to set that."""
    if isinstance(artist, Line2D):
        parts = ["color", "markerfacecolor", "markeredgecolor"]
    elif isinstance(artist, Text):
        parts = ["color"]
    else:
        parts = ["facecolor", "edgecolor"] if hasattr(artist, "get_edgecolor") else []
    for part in parts:
        colour = getattr(artist, f"get_{part}")()
        if isinstance(artist, Collection):
            colour = colour[0] if len(colour) == 1 else "none"
        if to_rgba(colour)[3] > 0:
            yield colour, getattr(artist, f"set_{part}")
