"""Drawing one panel of a figure into axes that belong to the caller."""

import math
import warnings
from typing import Any

import numpy as np
from matplotlib import rc_context, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from hyperstokes.errors import FigureError
from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.keys import AppliedStyle
from hyperstokes.pictures.layout import Layout
from hyperstokes.pictures.palette import colour_of
from hyperstokes.pictures.restyling import EQUATION_NUMBER, draw_labels_in, letter, restyle
from hyperstokes.pictures.sheet import STOKES_LABEL, Entry, LegendRequest, Sheet, frame_size, is_colour_bar
from hyperstokes.pictures.style import FONTS, Settings
from hyperstokes.pictures.ticks import follow_limits

USUAL_FRAME = 220  # the shorter side of a figure's own panel, in points
NEAREST_LABELS = 0.55  # of their usual distance from their points, in a smaller panel


class HiddenFigure(Figure):
    """A figure that is never shown. It hands out the caller's axes in place of one of its own panels."""

    def __init__(self, host: Axes, panel: int) -> None:
        super().__init__()
        self.host, self.panel, self.made = host, panel, 0
        self.earlier, self.earlier_legend = set(host.get_children()), host.get_legend()
        self.earlier_labels = {text: text.get_text() for text in (host.title, host.xaxis.label, host.yaxis.label)}
        self.earlier_views = {
            axis: (axis.get_scale(), *sorted(axis.get_view_interval()))
            for axis in (host.xaxis, host.yaxis)
            if host.has_data() and host.name == "rectilinear"
        }

    def subplots(self, *arguments: Any, **options: Any) -> Any:
        """With nothing shared, since that would tie the caller's axes to ours and take their labels."""
        options |= {"sharex": False, "sharey": False}
        return super().subplots(*arguments, **options)

    def add_subplot(self, *arguments: Any, **options: Any) -> Any:
        self.made += 1
        if self.made != self.panel + 1:
            return super().add_subplot(*arguments, **options)
        if (projection := options.get("projection") or "rectilinear") != self.host.name:
            how = "with no projection" if projection == "rectilinear" else f"with projection={projection!r}"
            raise FigureError(f"this figure needs axes that were made {how}")
        if "computed_zorder" in options:
            self.host.computed_zorder = options["computed_zorder"]  # type: ignore[attr-defined]
        return self.host

    def colorbar(self, mappable: Any, cax: Any = None, ax: Any = None, *_: Any, **options: Any) -> Any:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Adding colorbar to a different Figure")
            if self.host in np.ravel(np.array(ax, dtype=object)):
                return self.host.figure.colorbar(mappable, ax=self.host, **options)
            return super().colorbar(mappable, cax, ax, **options)


def finish_in_host(canvas: Canvas, style: Settings, given: Settings) -> AppliedStyle:
    """Give the panel what it shared with the others, and apply the style. `given` has the keys of this very call."""
    host, strips, earlier = canvas.figure.host, canvas.sheet.strips, canvas.figure.earlier
    panels = canvas.figure.made - len(strips)
    if canvas.figure.panel >= panels:
        raise FigureError(f"there is no panel {canvas.figure.panel}; this figure has {panels}, numbered from 0")
    if host in strips:
        host.set_xlabel(strips[host].get_xlabel())
    if not host.get_ylabel() and canvas.figure.panel > 0:
        host.set_ylabel(canvas.figure.axes[0].get_ylabel())
    if (title := given.get("title")) is not None:
        host.set_title(canvas.figure.get_suptitle() if title is True else title or "", fontsize="medium")
    _keep_in_view(canvas.figure.earlier_views)
    labelled = [Entry(*pair) for pair in zip(*host.get_legend_handles_labels(), strict=True)]
    own = _once_each([entry for entry in labelled if entry.handle not in earlier])
    request = LegendRequest(list(own), 2, host, place="best")
    sheet = Sheet(host.figure, canvas.size, legends=[request], briefs=canvas.sheet.briefs, host=host, spared=earlier)
    applied = AppliedStyle(style | {"title": True, "width": None, "height": None, "panel_letters": False})
    restyle(sheet, applied)
    nearer = float(np.clip(min(frame_size(host)) / USUAL_FRAME, NEAREST_LABELS, 1))
    draw_labels_in([text for text in host.texts if text not in earlier], nearer)
    for entry in own:  # for the legend of a later call, or the caller's own
        entry.handle.set_label(entry.label)
    request.entries = _once_each([entry for entry in labelled if entry.handle in earlier] + request.entries)
    _clear_legend(host, None if sheet.legends else canvas.figure.earlier_legend)
    if given.get("panel_letters"):
        _letter(host, applied)
    sheet.spared = {text for text, was in canvas.figure.earlier_labels.items() if text.get_text() == was}
    with rc_context(_set_type(host, given)):
        _lay_out(sheet, host, may_move_legend=style.get("legend", True) is True)
    if canvas.notes and style.get("show_warnings", True):
        warnings.warn("; ".join(canvas.notes), stacklevel=4)
    return applied


def _keep_in_view(views: dict[Any, tuple[str, float, float]]) -> None:
    """What the axes showed before."""
    for axis, (scale, low, high) in views.items():
        start, stop = axis.get_view_interval()
        if scale == axis.get_scale() and start < stop and (low < start or high > stop):
            getattr(axis.axes, f"set_{axis.axis_name}lim")(min(low, start), max(high, stop), auto=None)
            follow_limits(axis)


def _once_each(entries: list[Entry]) -> list[Entry]:
    """Curves with one label and two colours are two entries. Stokes lines come last."""
    distinct = {(entry.label, colour_of(entry.handle)): entry for entry in entries}
    return sorted(distinct.values(), key=lambda entry: entry.label.startswith(STOKES_LABEL))


def _clear_legend(host: Axes, kept: Any) -> None:
    """Leave only this legend, which a figure's own call of matplotlib may have displaced."""
    if (present := host.get_legend()) is not kept:
        if present:
            present.remove()
        if kept:
            host.add_artist(kept).set_clip_on(False)


def _lay_out(sheet: Sheet, host: Axes, may_move_legend: bool) -> None:
    """A legend that finds no clear place in the panel goes under it, if the caller's layout will make room there."""
    layout = Layout(sheet, math.inf, rcParams["font.size"])
    layout.run(place_panels=host.apply_aspect)
    has_layout = host.get_figure(root=True).get_layout_engine() is not None  # type: ignore[union-attr]
    for request in sheet.legends:
        if request.drawn and has_layout and may_move_legend and _covers(request.drawn, host):
            request.place = "below"
            layout.run(place_panels=host.apply_aspect)


def _covers(legend: Any, host: Axes) -> bool:
    box = legend.get_window_extent()
    curves = [line for line in host.lines if line.get_transform() == host.transData]
    marks: list[Any] = [*curves, *host.patches]
    paths = [mark.get_transform().transform_path(mark.get_path()) for mark in marks]
    return bool(
        box.width > host.bbox.width
        or any(path.intersects_bbox(box, filled=False) for path in paths if len(path))
        or any(text.get_window_extent().overlaps(box) for text in host.texts)
    )


def _letter(host: Axes, applied: AppliedStyle) -> None:
    """By the order in which the caller made the panels. Twins count once, and colour bars not at all."""
    everyone = host.get_figure(root=True).axes  # type: ignore[union-attr]
    cells = {axes: axes.get_subplotspec() or axes for axes in everyone if not is_colour_bar(axes)}
    if host not in cells:
        applied.doubt("panel_letters", "an inset has no letter; write title='(a)'")
        return
    own = letter(list(dict.fromkeys(cells.values())).index(cells[host]))
    title = "" if EQUATION_NUMBER.search(host.get_title()) else host.get_title().removeprefix(own).strip()
    host.set_title(f"{own} {title}".strip(), fontsize="medium", x=0, ha="left")


def _set_type(host: Axes, given: Settings) -> dict[Any, Any]:
    """The caller's own font is kept, unless the call names one. Returns the settings for text that is made later."""
    settings: dict[Any, Any] = {}
    if "font_size" in given:
        size = float(given["font_size"])
        settings |= {"font.size": size, "legend.fontsize": size}
        host.tick_params(labelsize=size)
        for text in host.findobj(Text):
            text.set_fontsize(size)
    if "font" in given:
        settings |= FONTS[given["font"]]
        for text in host.findobj(Text):
            text.set(fontfamily=settings["font.family"], math_fontfamily=settings["mathtext.fontset"])
    return settings
