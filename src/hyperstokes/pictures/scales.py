"""The style's limits and labels of axes."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from hyperstokes.pictures.keys import AppliedStyle
from hyperstokes.pictures.sheet import STOKES_LABEL, Sheet
from hyperstokes.pictures.ticks import follow_limits

LEAST_FILL = {"x": 0.1, "y": 0.02}  # of an axis that the data take; a curve may fairly be flat, but not short
# Limits that leave this much of the axis empty, and keep this little of the data, are no zoom.
HALF_EMPTY, SLIVER = 0.5, 0.25


def set_scales(page: Sheet, keys: AppliedStyle) -> None:
    panels = [(sheet, panel) for sheet in page.leaves for panel in sheet.panels]
    apart = {panel for sheet in page.leaves for panel in sheet.own_heights}
    for name, labelled in (
        ("x", [sheet.with_strip(panel)[-1] for sheet, panel in panels]),
        ("y", [panel for _, panel in panels]),
    ):
        labels = [getattr(axes, f"get_{name}label")() for axes in labelled]
        alike = _like_the_first(labels)
        axises = [getattr(panel, f"{name}axis") for _, panel in panels]
        if not isinstance(keys.style.get(f"{name}lim"), list):
            axises = [axises[k] for k in alike if axises[k].get_scale() == axises[0].get_scale()]
            axises = axises[:1] + [axis for axis in axises[1:] if name == "x" or axis.axes not in apart]
        _limits(axises, [panel for _, panel in panels], f"{name}lim", keys)
        if not isinstance(keys.style.get(f"{name}label"), list):  # panels that share a label go on sharing it
            labelled = [labelled[k] for k in alike if labels[k]] or [labelled[k] for k in alike]
        for axes, text in keys.each(f"{name}label", labelled, "panels"):
            getattr(axes, f"set_{name}label")(text)
    if keys.style.get("xlim"):
        for sheet in page.leaves:
            _forget_hidden_lines(sheet)


def _like_the_first(labels: list[str]) -> list[int]:
    """The panels whose axis shows the first one's quantity: a label names it up to a comma, or leaves it the same."""
    quantities: list[str] = []
    for label in labels:
        quantities.append(label.partition(", ")[0] or (quantities[-1] if quantities else ""))
    return [k for k, quantity in enumerate(quantities) if quantity == quantities[0]]


def _limits(axises: list[Any], panels: list[Axes], key: str, keys: AppliedStyle) -> None:
    """The key is applied to all of them, or to none."""
    chosen = {axis: _ends(axis, given["ends"]) for axis, given in keys.each(key, axises, "panels")}
    names = {panel: f"the axis in panel {k} of {len(panels)}" for k, panel in enumerate(panels, 1) if len(panels) > 1}
    for axis, (low, high) in chosen.items():
        if fault := _impossible(axis, low, high):
            keys.refuse(key, f"{names.get(axis.axes, 'the axis')} {fault}")
            return
    for axis, (low, high) in chosen.items():
        before = axis.get_view_interval().copy()
        getattr(axis.axes, f"set_{key}")(low, high)
        follow_limits(axis)
        if fault := _hiding(axis, before):
            keys.doubt(key, f"{names.get(axis.axes, 'the axis')} runs from {low:.4g} to {high:.4g}, {fault}")


def _ends(axis: Any, given: list[float | None]) -> list[float]:
    return [old if new is None else new for old, new in zip(axis.get_view_interval(), given, strict=True)]


def _impossible(axis: Any, low: float, high: float) -> str:
    if axis.get_scale() == "log" and min(low, high) <= 0:
        return "is logarithmic; write positive ends, or auto for one"
    return f"would run from {low:.4g} down to {high:.4g}; give both ends" if low >= high else ""


def _hiding(axis: Any, before: Any) -> str:
    """How the limits lose the data; nothing, if they only zoom in or leave a margin."""
    box, name = getattr(axis.axes, "xy_dataLim", axis.axes.dataLim), axis.axis_name
    first, last = getattr(box, f"interval{name}")
    if axis.get_scale() == "log":
        first = max(first, getattr(box, f"minpos{name}"))
    if not -np.inf < first <= last < np.inf:
        return ""
    start, stop, low, high, *old = axis.get_transform().transform([first, last, *axis.get_view_interval(), *before])
    seen, data = min(stop, high) - max(start, low), f"the data, which run from {first:.4g} to {last:.4g}"
    if seen < 0 or (seen < HALF_EMPTY * (high - low) and seen < SLIVER * min(stop - start, abs(old[1] - old[0]))):
        return f"and hides {'all' if seen <= 0 else 'most'} of {data}"
    if axis.axes.name == "3d" and seen < stop - start:
        return f"but a surface is not cut to its box; narrow the figure's own range, now {first:.4g} to {last:.4g}"
    least = LEAST_FILL[name]
    if seen < least * (high - low) and stop - start > 2 * least * abs(old[1] - old[0]):
        return f"and squeezes {data}, into {seen / (high - low):.1%} of it"
    return ""


def _forget_hidden_lines(sheet: Sheet) -> None:
    """A Stokes line that is now outside every panel leaves the legend."""
    shown: dict[str, bool] = {}
    for panel in sheet.panels:
        low, high = panel.get_xlim()
        for line in panel.lines:
            if (label := str(line.get_label())).startswith(STOKES_LABEL):
                places = np.asarray(line.get_xdata())
                is_hidden = places.size > 0 and ((places < low).all() or (places > high).all())
                shown[label] = shown.get(label, False) or not is_hidden
    for request in sheet.legends:
        request.entries = [entry for entry in request.entries if shown.get(entry.handle.get_label(), True)]
