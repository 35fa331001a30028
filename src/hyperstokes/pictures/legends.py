"""Drawing a legend in as many of its columns as fit."""

from functools import partial
from typing import Any

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.transforms import Bbox, ScaledTranslation, blended_transform_factory

from hyperstokes.pictures.sheet import BESIDE, POINTS_PER_INCH, LegendRequest, Sheet
from hyperstokes.pictures.wrapping import wrapped

UNDER_PANELS: Any = "outside lower center"  # matplotlib's type hints omit the outside places
# In sizes of the font.
SURFACE_DEPTH = 2.6  # of the labels under a surface, which are placed only as it is drawn
HANDLE_WIDTH = 4  # with the space around it
SIDE_SHARE = 0.4  # of the room, for a legend on the right


def draw_legend(sheet: Sheet, request: LegendRequest, room: float) -> None:
    """`room` is a width in points. Entries that are wider even in one column are broken."""
    erase(request)
    entries = [entry for entry in request.entries if entry.label]
    handles, labels = [entry.handle for entry in entries], [entry.label for entry in entries]
    if not entries:
        return
    if request.place == "right":
        room *= SIDE_SHARE
    for columns in range(min(request.columns, len(entries)) if request.place == "below" else 1, 0, -1):
        request.drawn = _legend(sheet, request, handles, labels, columns)
        if request.drawn.get_window_extent().width * POINTS_PER_INCH / sheet.figure.dpi <= room:
            return
        erase(request)
    room -= HANDLE_WIDTH * rcParams["font.size"]
    font = FontProperties(size=rcParams["legend.fontsize"])
    labels = [wrapped(sheet.briefs.get(label, label), room, font) for label in labels]
    request.drawn = _legend(sheet, request, handles, labels, 1)


def erase(request: LegendRequest) -> None:
    if request.drawn is not None:
        request.drawn.remove()
        request.drawn = None


def _legend(sheet: Sheet, request: LegendRequest, handles: list[Any], labels: list[str], columns: int) -> Any:
    if request.place not in BESIDE:
        panel = request.panel or sheet.panels[0]
        place: Any = request.place.replace("centre", "center")
        return panel.legend(handles, labels, loc=place, frameon=True, edgecolor="none", borderpad=0.2)
    if request.panel is None:
        place = UNDER_PANELS if request.place == "below" else "outside right center"
        return sheet.figure.legend(handles, labels, loc=place, ncols=columns)
    if request.place == "right":
        return request.panel.legend(handles, labels, loc="center left", bbox_to_anchor=(1, 0.5))
    under = request.under or request.panel
    across = sheet.figure.transSubfigure if request.spans_page else under.transAxes
    below = blended_transform_factory(across, under.transAxes) + ScaledTranslation(
        0, -_depth(under), sheet.figure.dpi_scale_trans
    )
    legend = under.legend(
        handles, labels, loc="upper center", bbox_to_anchor=(0.5, 0), bbox_transform=below, ncols=columns
    )
    if request.spans_page:  # the layout must make room under the panel, and not narrow it
        legend.get_tightbbox = partial(_height_only, legend, under)  # type: ignore[method-assign]
    return legend


def _depth(axes: Any) -> float:
    """Of the labels under a panel, in inches."""
    if axes.name != "rectilinear":
        return float(SURFACE_DEPTH * rcParams["font.size"] / POINTS_PER_INCH)
    axes.apply_aspect()
    labels = axes.xaxis.get_tightbbox() or axes.bbox
    return float(max(0, axes.bbox.y0 - labels.y0) / axes.figure.dpi)


def _height_only(legend: Any, axes: Axes, renderer: Any = None) -> Bbox:
    box = legend.get_window_extent(renderer)
    return Bbox.from_extents(axes.bbox.x0, box.y0, axes.bbox.x1, box.y1)
