"""Applying the style's keys to a picture that is already drawn, so that no figure's `draw` needs to know them."""

import re
from string import ascii_lowercase
from typing import Any

from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch
from matplotlib.text import Annotation

from hyperstokes.pictures import palette
from hyperstokes.pictures.grid import PanelGrid
from hyperstokes.pictures.keys import AppliedStyle
from hyperstokes.pictures.scales import set_scales
from hyperstokes.pictures.sheet import STRIP_EXTRA, Entry, LegendRequest, Sheet, entries_of
from hyperstokes.pictures.style import USUAL_FONT_SIZE, Settings, is_fitted

EQUATION_NUMBER = re.compile(r"\([0-9A-C]+\.[0-9]+\)")
LEGEND_COLUMNS = 4  # at most, for a legend that the figure made without saying


def restyle(page: Sheet, keys: AppliedStyle) -> None:
    for sheet in page.leaves:
        if not keys.style.get("error_strip", True):
            _remove_strips(sheet, float(keys.style["size"][1]))
    _absent_colours(page, keys)
    for sheet in page.leaves:
        _legends_and_curves(sheet, keys)
    set_scales(page, keys)
    _headings(page, keys)


def _remove_strips(sheet: Sheet, unit_height: float) -> None:
    if not sheet.strips:
        return
    for panel, strip in sheet.strips.items():
        panel.set_xlabel(strip.get_xlabel())
        panel.tick_params(labelbottom=True)
        strip.remove()
    sheet.strips.clear()
    for request in sheet.legends:
        request.under = None
        left = {entry.label: entry for entry in entries_of([request.panel] if request.panel else sheet.axes)}
        request.entries = [left[entry.label] for entry in request.entries if entry.label in left]
    sheet.size = sheet.size[0], sheet.size[1] - STRIP_EXTRA * unit_height
    grid = PanelGrid(sheet)
    grid.arrange(grid.columns)


def _marks(sheet: Sheet) -> list[Any]:
    return [mark for axes in sheet.axes for mark in palette.marks_of(axes) if mark not in sheet.spared]


def _absent_colours(page: Sheet, keys: AppliedStyle) -> None:
    if isinstance(colours := keys.style.get("colours"), dict):
        present = {colour for mark in _marks(page) for colour in palette.colours_of(mark)}
        names = [name for name in palette.LINES if present & palette.replacements({name: name}).keys()]
        for old in colours:
            if not present & palette.replacements({old: old}).keys():
                advice = f"it has {', '.join(names)}" if names else "write a list of colours"
                keys.doubt("colours", f"nothing is {old}; {advice}")


def letter(index: int) -> str:
    return f"({ascii_lowercase[index % 26] * (1 + index // 26)})"


def _headings(page: Sheet, keys: AppliedStyle) -> None:
    style = keys.style
    title = style.get("title", True)
    if title is not True:
        page.figure.suptitle(title or "", fontsize="medium", parse_math=True).set_in_layout(bool(title))
    panels = [panel for sheet in page.leaves for panel in sheet.panels]
    if style.get("panel_letters"):
        for panel in panels:
            if EQUATION_NUMBER.search(panel.get_title()):
                panel.title.set_text("")
    for panel, text in keys.each("panel_titles", panels, "panels"):
        panel.set_title(text, fontsize="medium")
    if style.get("panel_letters") and len(panels) > 1:
        for index, panel in enumerate(panels):
            panel.set_title(f"{letter(index)} {panel.get_title()}".strip(), fontsize="medium", x=0, ha="left")


def _legends_and_curves(sheet: Sheet, keys: AppliedStyle) -> None:
    style = keys.style
    place, colours = style.get("legend", True), style.get("colours")
    changes_curves = style.get("palette") == "safe" or any(map(style.get, ("labels", "colours", "line_width")))
    if place is True and not changes_curves and not is_fitted(style):
        return
    if sheet.host is None:
        _adopt_legends(sheet, "below" if is_fitted(style) else "best")
    if isinstance(place, str) and not sheet.legends:
        sheet.legends.append(LegendRequest(entries_of(sheet.axes), LEGEND_COLUMNS))
    marks = _marks(sheet)
    curves = _curves(sheet, marks)
    if isinstance(place, str) and not curves:
        keys.doubt("legend", "it does nothing, since there are no entries in the legend")
    if place is False and style.get("labels"):
        keys.doubt("labels", "it does nothing, since `legend` is false")
    _scale_marks(sheet, marks, style)
    if isinstance(style.get("line_width"), list):
        for (_, artists), width in keys.each("line_width", curves, "entries in the legend"):
            for line in artists:
                if isinstance(line, Line2D):
                    line.set_linewidth(width)
    chosen: dict[Any, dict[str, str]] = {}
    if not isinstance(colours, dict):
        for (entry, artists), colour in keys.each("colours", curves, "entries in the legend"):
            if isinstance(colours, list) or _shows_data(entry.handle):
                chosen |= {artist: {palette.colour_of(entry.handle) or "": colour} for artist in artists}
    changes = palette.replacements(palette.SAFE if style.get("palette") == "safe" else {})
    changes |= palette.replacements(colours if isinstance(colours, dict) else {})
    for artist in marks:
        palette.recolour(artist, chosen.get(artist, changes))
    for (entry, _), label in keys.each("labels", curves, "entries in the legend"):
        entry.label = label
    for request in sheet.legends:
        request.place = place if isinstance(place, str) else request.place
    if place is False:
        sheet.legends.clear()


def _adopt_legends(sheet: Sheet, place: str) -> None:
    """Take over the legends that a figure made with matplotlib's own calls. A panel's goes to this place."""
    has_ours = bool(sheet.legends)
    owners: list[tuple[Any, Any]] = [(None, legend) for legend in sheet.figure.legends]
    for axes, legend in owners + [(axes, axes.get_legend()) for axes in sheet.axes]:
        if legend is not None:
            labelled = {entry.label: entry.handle for entry in entries_of([axes] if axes else sheet.axes)}
            labels = [text.get_text() for text in legend.texts]
            pairs = zip(legend.legend_handles, labels, strict=True)
            entries = [Entry(labelled.get(label, handle), label) for handle, label in pairs]
            sheet.legends.append(
                LegendRequest(entries, LEGEND_COLUMNS, axes, sheet.strips.get(axes), place if axes else "below")
            )
            legend.remove()
    if place == "below" and not has_ours and len(sheet.legends) == 1:
        sheet.legends[0].panel = None  # the only legend may have the page's whole width


def _curves(sheet: Sheet, all_marks: list[Any]) -> list[tuple[Entry, list[Any]]]:
    """Each entry of the legends, with all that it stands for.

    That is what has its label, and what has its colour and no label: its error in the strip, or its arrowheads.
    """
    found: list[tuple[Entry, list[Any]]] = []
    for request in sheet.legends or [LegendRequest(entries_of(sheet.axes), 1)]:
        panels = sheet.with_strip(request.panel) if request.panel else sheet.axes
        marks = [artist for artist in all_marks if artist.axes in panels]
        unlabelled = [artist for artist in marks if not artist.get_label() or artist.get_label().startswith("_")]
        for entry in request.entries:
            alike = [artist for artist in unlabelled if palette.colour_of(artist) == palette.colour_of(entry.handle)]
            unlabelled = [artist for artist in unlabelled if artist not in alike]
            found.append((entry, [artist for artist in marks if artist.get_label() == entry.label] + alike))
    return found


def _shows_data(artist: Any) -> bool:
    """As against a line across the whole panel, such as a Stokes line."""
    return not isinstance(artist, Line2D) or artist.axes is None or artist.get_transform() == artist.axes.transData


def _scale_marks(sheet: Sheet, marks: list[Any], style: Settings) -> None:
    """On a page of given size, lines and markers shrink with the type. A broad curve stays broader than the rest."""
    scale = min(1, float(style["font_size"]) / USUAL_FONT_SIZE) if is_fitted(style) else 1
    width = style.get("line_width")
    curve_scale = width / palette.LINE_WIDTH if isinstance(width, float) else scale
    for mark in marks:
        if isinstance(mark, Line2D):
            mark.set_linewidth(mark.get_linewidth() * (curve_scale if _shows_data(mark) else scale))
            mark.set_markersize(mark.get_markersize() * scale)
        elif isinstance(mark, FancyArrowPatch):
            mark.set_mutation_scale(mark.get_mutation_scale() * scale)
    draw_labels_in([text for axes in sheet.axes for text in axes.texts], scale)


def draw_labels_in(texts: list[Any], scale: float) -> None:
    """Bring those that name a point nearer to it."""
    for text in texts:
        if isinstance(text, Annotation) and text.anncoords == "offset points":
            text.xyann = text.xyann[0] * scale, text.xyann[1] * scale
