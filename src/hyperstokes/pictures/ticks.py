"""Ticks at multiples of pi and at powers of ten; and any ticks made legible, however narrow their range."""

import copy
import math
from fractions import Fraction
from itertools import pairwise, product
from typing import Any
from weakref import WeakSet

from matplotlib.axes import Axes
from matplotlib.ticker import (
    AutoLocator,
    FixedFormatter,
    FixedLocator,
    MaxNLocator,
    NullFormatter,
    NullLocator,
    ScalarFormatter,
)
from matplotlib.transforms import Bbox

from hyperstokes.pictures.labels import pi_multiple
from hyperstokes.pictures.sheet import POINTS_PER_INCH

PI_DENOMINATORS = (1, 2, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024)
ENOUGH_TICKS, MOST_TICKS = 5, 7
LARGEST_TERM = 24  # a fraction with both terms over this, such as 191/384, is harder to read than decimals
MOST_DECADES = 12
LABEL_GAP = {"x": 0.5, "y": 0.05}  # between neighbours, in sizes of the font
CORNER_OVERLAP = 0.75  # likewise: the boxes of short labels share this width at a corner, and their ink none
NARROW_RANGE = 0.1  # over its larger end: in less, a logarithmic axis is all but linear, and its own labels repeat
LEAST_RANGE = 1e-12  # likewise: in less, the rounding of doubles shows in the labels
SURFACE_DIGITS = 3  # for which matplotlib leaves room beside a surface
SURFACE_MARGIN = 0.1  # of an axis, at each end
_IN_PI: WeakSet[Any] = WeakSet()  # the tickers of the axes that are marked so; shared axes have one


def ticks_in_pi(axis: Any, low: float, high: float) -> None:
    """Ticks at the finest round multiples of pi that do not crowd the axis; or decimals, if there are none."""
    chosen: list[float] = []
    for step in (4.0, 2.0, *(1 / denominator for denominator in PI_DENOMINATORS)):
        first, last = math.ceil(low / math.pi / step - 1e-4), math.floor(high / math.pi / step + 1e-4)
        if last - first + 1 > MOST_TICKS:
            break
        chosen = [k * step * math.pi for k in range(first, last + 1)]
        if len(chosen) >= ENOUGH_TICKS:
            break
    labels = [pi_multiple(tick, PI_DENOMINATORS[-1]) for tick in chosen]
    fractions = [Fraction(tick / math.pi).limit_denominator(PI_DENOMINATORS[-1]) for tick in chosen]
    is_simple = all(min(abs(each.numerator), each.denominator) <= LARGEST_TERM for each in fractions)
    if len(chosen) >= 2 and is_simple and all(labels):
        axis.set_ticks(chosen, [f"${label}$" for label in labels])
    else:
        _in_decimals(axis)
    _IN_PI.add(axis.major)


def _in_decimals(axis: Any) -> None:
    axis.set(major_locator=AutoLocator(), major_formatter=ScalarFormatter(useOffset=False))


def follow_limits(axis: Any) -> None:
    """Choose an axis's multiples of pi again, after its limits have changed."""
    if axis.major in _IN_PI:
        ticks_in_pi(axis, *axis.get_view_interval())


def decades(strip: Axes, low: float, high: float) -> None:
    """A logarithmic scale with three or four ticks, which spans the values, down to MOST_DECADES under the top."""
    top = math.ceil(math.log10(high) + 0.05)
    step = max(1, math.ceil(min(top - math.log10(low), MOST_DECADES) / 3))
    ticks = range(top, max(math.floor(math.log10(low)), top - MOST_DECADES) - step, -step)
    strip.set_yscale("log")
    strip.set_ylim(10.0 ** ticks[-1], 3 * 10.0**top)
    strip.set_yticks([10.0**tick for tick in ticks], [f"$10^{{{tick}}}$" for tick in ticks])
    strip.minorticks_off()


def fit_ticks(axes: Axes) -> bool:
    """Make the labels differ and stand apart; say whether anything changed.

    Each label keeps all its digits. An offset would be shorter, but is easily misread, and matplotlib rounds it.
    """
    if axes.name == "3d":
        return _clear_edges(axes)
    if not has_ticks(axes):
        return False
    changes = [_widen(axes)]
    axes.apply_aspect()
    changes += [step(axis) for axis in (axes.xaxis, axes.yaxis) for step in (_choose_labels, _thin)]
    return _clear_corner(axes) or any(changes)


def has_ticks(axes: Axes) -> bool:
    return axes.name == "rectilinear" and axes.axison and axes.get_visible()


def _widen(axes: Axes) -> bool:
    """A range that doubles cannot divide. With equal scales the other axis grows by as much."""
    limits: dict[Any, Any] = {axes.set_xlim: axes.get_xlim(), axes.set_ylim: axes.get_ylim()}
    is_changed = False
    for set_limits, (start, stop) in limits.items():
        sizes = (start, stop) if axes.get_aspect() == "auto" else (*axes.get_xlim(), *axes.get_ylim())
        if abs(stop - start) < (least := LEAST_RANGE * max(map(abs, sizes))):
            margin, is_changed = math.copysign(least, stop - start), True
            set_limits(start - margin, stop + margin, auto=None)
    return is_changed


def _choose_labels(axis: Any) -> bool:
    """A short logarithmic axis is read from its minor labels; where those repeat or crowd, it gets decimals."""
    if isinstance(formatter := axis.get_major_formatter(), ScalarFormatter):
        formatter.set_useOffset(False)
        return False
    if axis.get_scale() == "linear" or isinstance(axis.get_major_locator(), FixedLocator | NullLocator):
        return False
    (start, stop), major, minor = axis.get_view_interval(), _shown(axis), _shown(axis, minor=True)
    is_narrow = abs(stop - start) < NARROW_RANGE * abs(stop)
    is_crowded = bool(minor) and _is_crowded(axis, dict(sorted((major | minor).items())))
    if is_crowded and len(major) >= 2:
        axis.set_minor_formatter(NullFormatter())
    elif is_narrow or is_crowded or (axis.get_ticklabels() and len(major | minor) < 2):
        axis.set_minor_locator(NullLocator())
        _in_decimals(axis)
    else:
        return False
    return True


def _thin(axis: Any) -> bool:
    """Take longer steps, or keep every second tick, or every third, until the labels stand apart."""
    if not _is_crowded(axis, labels := _shown(axis)):
        return False
    if isinstance(locator := axis.get_major_locator(), MaxNLocator):  # so that the ticks still follow the limits
        for bins in range(len(labels), 0, -1):
            axis.set_major_locator(locator := copy.copy(locator))
            locator.set_params(nbins=bins)
            if not _is_crowded(axis, labels := _shown(axis)):
                return True
    kept = _spaced(axis, labels)
    axis.set_major_locator(FixedLocator(kept))
    if isinstance(axis.get_major_formatter(), FixedFormatter):  # its labels go by their count
        axis.set_major_formatter(FixedFormatter([labels[place].get_text() for place in kept]))
    if axis.axis_name == "x" and _is_crowded(axis, _shown(axis)):  # even two are too long to stand side by side
        axis.set_tick_params(rotation=90)
    return True


def _spaced(axis: Any, labels: dict[float, Any]) -> list[float]:
    """A tick at 0 is kept."""
    places = list(labels)
    start = next((k for k, place in enumerate(places) if abs(place) < 1e-9 * max(map(abs, places))), 0)
    for step in range(2, len(places)):
        for kept in (places[start % step :: step], places[::step]):
            if len(kept) >= 2 and not _is_crowded(axis, {place: labels[place] for place in kept}):
                return kept
    return [places[0], places[-1]]


def _clear_corner(axes: Any) -> bool:
    """Lower the labels of the horizontal axis if a long one reaches under those of the other, and meets the lowest."""
    for across, up in product(list(_shown(axes.xaxis).values())[:1], _shown(axes.yaxis).values()):
        shared, em = Bbox.intersection(across.get_window_extent(), up.get_window_extent()), _em(across)
        if shared and shared.width > CORNER_OVERLAP * em:
            lower = (shared.height + LABEL_GAP["y"] * em) * POINTS_PER_INCH / axes.figure.dpi
            axes.tick_params("x", pad=axes.xaxis.get_major_ticks()[0].get_pad() + lower)
            return True
    return False


def _clear_edges(axes: Any) -> bool:
    """A surface's labels cannot be measured before it is drawn. Long ones leave the corners, and are given room."""
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        labels, (low, high) = _shown(axis), sorted(axis.get_view_interval())
        excess = max((sum(map(str.isdigit, text.get_text())) for text in labels.values()), default=0) - SURFACE_DIGITS
        inner = [at for at in labels if min(at - low, high - at) > SURFACE_MARGIN * (high - low)]
        if excess > 0 and len(inner) >= 2 and isinstance(axis.get_major_locator(), MaxNLocator):
            axis.set_major_locator(FixedLocator(inner))
            axis.labelpad += excess * labels[inner[0]].get_fontsize() / 5  # about half a digit, as labels are centred
    return False  # the layout takes no account of them


def _shown(axis: Any, minor: bool = False) -> dict[float, Any]:
    """The labels within the limits, by their places."""
    low, high = sorted(axis.get_view_interval())
    slack = 1e-9 * (high - low)
    labels = dict(zip(map(float, axis.get_ticklocs(minor=minor)), axis.get_ticklabels(minor=minor), strict=False))
    return {at: labels[at] for at in sorted(labels) if low - slack <= at <= high + slack and labels[at].get_text()}


def _is_crowded(axis: Any, labels: dict[float, Any]) -> bool:
    boxes = [label.get_window_extent().padded(LABEL_GAP[axis.axis_name] * _em(label) / 2) for label in labels.values()]
    return any(first.overlaps(second) for first, second in pairwise(boxes))


def _em(label: Any) -> float:
    """In pixels."""
    return float(label.get_fontsize() * label.figure.dpi / POINTS_PER_INCH)
