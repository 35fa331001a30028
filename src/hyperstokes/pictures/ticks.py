"""Ticks at multiples of pi and at powers of ten; and any ticks made legible, however narrow their range."""

import copy
import math
from collections.abc import Callable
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
LEAST_RANGE = 1e-13  # likewise: doubles hold round places to a hundredth of a step down to here
_IN_PI: WeakSet[Any] = WeakSet()  # the axes' axises that are marked so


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
    fractions = [Fraction(tick / math.pi).limit_denominator(PI_DENOMINATORS[-1]) for tick in chosen]
    labels = [pi_multiple(tick, PI_DENOMINATORS[-1]) for tick in chosen]
    is_simple = all(min(abs(each.numerator), each.denominator) <= LARGEST_TERM for each in fractions)
    if len(chosen) >= 2 and is_simple and all(labels):
        axis.set_ticks(chosen, [f"${label}$" for label in labels])
    else:
        _in_decimals(axis)
    _IN_PI.add(axis)


def _in_decimals(axis: Any) -> None:
    axis.set_major_locator(AutoLocator())
    axis.set_major_formatter(ScalarFormatter(useOffset=False))


def follow_limits(axis: Any) -> None:
    """Choose an axis's multiples of pi again, after its limits have changed."""
    if axis in _IN_PI or any(other in _IN_PI and other.major is axis.major for other in list(_IN_PI)):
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
    if not _has_ticks(axes):
        return False
    axes.apply_aspect()
    changes = [step(axis) for axis in (axes.xaxis, axes.yaxis) for step in (_resolve, _thin)]
    changes += [_turn(axes.xaxis), _clear_corner(axes)]
    return any(changes)


def restorer(all_axes: list[Axes]) -> Callable[[], None]:
    """What undoes the thinning and turning of their labels, for a try with other panels."""
    saved: list[Any] = [
        (axis, axis.get_major_locator(), axis.get_major_formatter(), axis.get_tick_params().get("rotation", 0))
        for axes in filter(_has_ticks, all_axes)
        for axis in (axes.xaxis, axes.yaxis)
    ]

    def restore() -> None:
        for axis, locator, formatter, rotation in saved:
            axis.set(major_locator=locator, major_formatter=formatter)
            if axis.get_tick_params().get("rotation", 0) != rotation:
                axis.set_tick_params(which="both", rotation=rotation)

    return restore


def _has_ticks(axes: Axes) -> bool:
    return axes.name == "rectilinear" and axes.axison and axes.get_visible()


def _resolve(axis: Any) -> bool:
    """Give a narrow range ticks that tell its ends apart, unless they were chosen by hand."""
    start, stop = axis.get_view_interval()
    size, locator, formatter = max(abs(start), abs(stop)), axis.get_major_locator(), axis.get_major_formatter()
    if isinstance(locator, FixedLocator | NullLocator):
        return False
    if isinstance(formatter, ScalarFormatter):
        formatter.set_useOffset(False)
    elif axis.get_scale() != "linear":
        places = {*axis.get_majorticklocs(), *axis.get_minorticklocs()}
        within = [place for place in places if min(start, stop) <= place <= max(start, stop)]
        if abs(stop - start) < NARROW_RANGE * size or len(within) < 2:
            _in_decimals(axis)
            axis.set_minor_locator(NullLocator())
            return True
    if abs(stop - start) < LEAST_RANGE * size:
        margin = math.copysign(LEAST_RANGE * size, stop - start)
        getattr(axis.axes, f"set_{axis.axis_name}lim")(start - margin, stop + margin, auto=None)
        return True
    return False


def _thin(axis: Any) -> bool:
    """Take longer steps, or keep every second tick, or every third, until the labels stand apart. One at 0 is kept."""
    major, minor = _shown(axis, minor=False), _shown(axis, minor=True)
    crowds_minor = bool(minor) and _is_crowded(axis, dict(sorted((major | minor).items())))
    if crowds_minor:
        if len(major) >= 2:
            axis.set_minor_formatter(NullFormatter())
        else:  # a logarithmic axis of under a decade is read from its minor labels
            axis.set_minor_locator(FixedLocator(_spaced(axis, dict(sorted((major | minor).items())), list(major))))
            return True
    if not _is_crowded(axis, major):
        return crowds_minor
    if isinstance(locator := axis.get_major_locator(), MaxNLocator):  # it goes on following the limits
        for bins in range(len(major), 0, -1):
            axis.set_major_locator(locator := copy.copy(locator))
            locator.set_params(nbins=bins, min_n_ticks=2)
            if not _is_crowded(axis, fewer := _shown(axis, minor=False)):
                return True
        major = fewer
    kept = _spaced(axis, major, [place for place in major if abs(place) < 1e-9 * max(map(abs, major))])
    if isinstance(axis.get_major_formatter(), FixedFormatter):  # its labels go by their count
        axis.set_ticks(kept, [major[place].get_text() for place in kept])
    else:
        axis.set_major_locator(FixedLocator(kept))
    return True


def _turn(axis: Any) -> bool:
    """Set labels upright if even two of them are too long to stand side by side."""
    labels = dict(sorted((_shown(axis, minor=False) | _shown(axis, minor=True)).items()))
    if is_crowded := _is_crowded(axis, labels):
        axis.set_tick_params(which="both", rotation=90)
    return is_crowded


def _clear_corner(axes: Axes) -> bool:
    """Lower the labels of the horizontal axis if a long one reaches under those of the other, and meets the lowest."""
    for across, up in product(_shown(axes.xaxis, minor=False).values(), _shown(axes.yaxis, minor=False).values()):
        shared, em = Bbox.intersection(across.get_window_extent(), up.get_window_extent()), _em(across)
        if shared and shared.width > CORNER_OVERLAP * em:
            lower = (shared.height + LABEL_GAP["y"] * em) * POINTS_PER_INCH / axes.figure.dpi
            axes.tick_params("x", pad=axes.xaxis.get_major_ticks()[0].get_pad() + lower)
            return True
    return False


def _em(label: Any) -> float:
    """In pixels."""
    return float(label.get_fontsize() * label.figure.dpi / POINTS_PER_INCH)


def _shown(axis: Any, minor: bool) -> dict[float, Any]:
    """The labels within the limits, by their places."""
    low, high = sorted(axis.get_view_interval())
    slack, labels = 1e-9 * (high - low), axis.get_ticklabels(minor=minor)
    places = axis.get_ticklocs(minor=minor)
    return {
        float(place): label
        for place, label in sorted(zip(places, labels, strict=False), key=lambda pair: pair[0])
        if low - slack <= place <= high + slack and label.get_text()
    }


def _spaced(axis: Any, labels: dict[float, Any], anchors: list[float]) -> list[float]:
    places = list(labels)
    start = places.index(anchors[0]) if anchors else 0
    for step in range(2, len(places)):
        for kept in (places[start % step :: step], places[::step]):
            if len(kept) >= 2 and not _is_crowded(axis, {place: labels[place] for place in kept}):
                return kept
    return [places[0], places[-1]]


def _is_crowded(axis: Any, labels: dict[float, Any]) -> bool:
    if len(labels) < 2:
        return False
    size = _em(next(iter(labels.values())))
    boxes = [label.get_window_extent().padded(LABEL_GAP[axis.axis_name] * size / 2) for label in labels.values()]
    return any(first.overlaps(second) for first, second in pairwise(boxes))
