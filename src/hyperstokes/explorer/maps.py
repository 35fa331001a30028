"""What the page needs to zoom a map, and to move the parameters by a click on it."""

from typing import Any

from matplotlib.axes import Axes

from hyperstokes.explorer.fields import LETTER
from hyperstokes.tables import StoredTable


def steering(table: StoredTable, axes: Axes) -> dict[str, Any] | None:
    """None for any other picture. A click snaps to one of the `points`; a turning point has no series to show."""
    if not (window := table.metadata.get("window")):
        return None
    strokes, values = list(table.columns["stroke"]), table.values("point")
    points = [
        {"at": [value.real, value.imag], "texts": list(point["parameters"].values())}
        for point in table.metadata["points"]
        for value in [complex(values[strokes.index(point["stroke"])])]
        if point["part"] != "turning_point"
    ]
    fields = [LETTER + name for name in window["names"]]
    return {"fields": fields, "limits": [list(axes.get_xlim()), list(axes.get_ylim())], "points": points}
