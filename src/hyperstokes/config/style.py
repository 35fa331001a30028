"""The `style` block."""

from typing import Any

from hyperstokes.parameters import checks
from hyperstokes.parameters.keys import Flag, Key, Keys, Numbers, Real, Whole
from hyperstokes.parameters.resolution import plain

FORMATS = ("pdf", "png", "svg")


def _format(value: object) -> str:
    name = str(value).strip().lower().removeprefix(".")
    if name not in FORMATS:
        raise ValueError(f"must be one of {', '.join(FORMATS)}")
    return name


class _Formats(Key[list[str]]):
    schema = {"type": "array", "items": {"enum": list(FORMATS)}, "minItems": 1}
    read = staticmethod(checks.list_of(_format, 1, 3))


class Style(Keys):
    """Changing the style redraws the pictures and recomputes nothing."""

    formats = _Formats(["pdf", "png"], "Any of pdf, png and svg")
    size = Numbers([6, 4], "Width and height of a one-panel figure, in inches", (2, 2), checks.between(2, 20))
    dpi = Whole(200, "Dots per inch of the PNG", (30, 1200))
    font_size = Real(11, "In points", (4, 40))
    show_warnings = Flag("true", "Whether a picture says that its parameters drew a warning; false for publication")


def settled_style(values: dict[str, Any]) -> dict[str, Any]:
    return {**plain(values), "formats": sorted(set(values["formats"]))}
