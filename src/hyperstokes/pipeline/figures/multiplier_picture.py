"""The picture of a study of a problem: its Stokes multipliers against a parameter."""

from collections.abc import Callable
from itertools import cycle, pairwise
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from hyperstokes.pictures.canvas import Canvas
from hyperstokes.pictures.curves import line_style
from hyperstokes.pictures.labels import number, symbol, told_apart
from hyperstokes.pictures.style import styled
from hyperstokes.pipeline.figures.study_picture import evenly_chosen
from hyperstokes.tables import StoredTable
from hyperstokes.tables.multipliers import runs

MOST_CURVES = 12
MOST_ROWS = 4
COLOURS = ("blue", "red", "green", "black", "magenta", "orange", "teal")
MARKERS = "os^vD"
MANY_VALUES = 45  # from here on the markers are small
WIDE_RANGE = 300  # the largest multiplier over the median one, past which the axis is logarithmic
NEGLIGIBLE = 1e-12  # relative: such a part, or movement, is only rounding
PARTS: dict[str, Callable[[Any], Any]] = {"Re": np.real, "Im": np.imag}


class Abscissa(NamedTuple):
    """Where each member lies along the horizontal axis."""

    places: NDArray[Any]
    label: str


def multiplier_picture(table: StoredTable, style: dict[str, Any]) -> Canvas:
    varied, members = table.metadata["varied"], table.metadata["members"]
    every_run, (first, *second) = runs(varied), varied
    shown = evenly_chosen(every_run, MOST_ROWS)
    with styled(style):
        canvas = Canvas(_with_fixed_parameters(table), style)
        canvas.figure.set_layout_engine("constrained")
        member_of = np.repeat(np.arange(len(members)), [member["rows"] for member in members])
        pairs, parts = _nonzero_pairs(canvas), _nonzero_parts(canvas["multiplier"])
        exponents = _still_exponents(canvas)
        across = len(parts) + (0 if exponents else 1)
        canvas.resize(0.35 + 0.65 * across, 0.3 + 0.75 * len(shown))
        for run, panels in zip(shown, canvas.figure.subplots(len(shown), across, squeeze=False), strict=True):
            rows = np.concatenate([np.flatnonzero(member_of == member) for member in run])
            abscissa = _abscissa(first, varied[first], run)
            for axes, part in zip(panels, parts, strict=False):
                _multipliers(axes, canvas, rows, abscissa.places[member_of[rows]], pairs[:MOST_CURVES], part)
                _frame(axes, abscissa, part, is_alone=len(parts) == 1)
                _mark_losses(axes, canvas, run, member_of, abscissa.places)
            if not exponents:
                _exponents(panels[-1], canvas, rows, f"${symbol(first)}={number(complex(varied[first][run[0]]))}$")
            for key in second:
                name = told_apart(list(map(complex, varied[key])))[run[0]]
                panels[0].set_title(f"${symbol(key)}={name}$", fontsize="medium")
        remarks = [] if pairs else ["Every multiplier is 0."]
        if len(pairs) > MOST_CURVES:
            remarks.append(f"The {MOST_CURVES} nearest of the {len(pairs)} adjacent pairs are shown.")
        if len(shown) < len(every_run):
            remarks.append(f"{len(shown)} of the {len(every_run)} values of {second[0]} are shown.")
        canvas.show_problem(*remarks)
        for n, exponent in exponents.items():
            canvas.figure.axes[0].plot([], [], " ", label=rf"$\lambda_{{{n}}}={number(exponent)}$")
        canvas.legend(6)
    canvas.finish()
    canvas.applied.report("the study")
    return canvas


def _with_fixed_parameters(table: StoredTable) -> StoredTable:
    """For the title: the problem, with the letters and remarks that hold at every value."""
    first, *others = table.metadata["members"]
    given = first["parameters"]
    fixed = {name: text for name, text in given["parameters"].items() if name not in table.metadata["varied"]}
    remarks = [text for text in first.get("remarks", []) if all(text in other["remarks"] for other in others)]
    changes = {"parameters": given | {"parameters": fixed}, "remarks": remarks}
    if understood := first.get("understood"):  # its formulas, and then one for each letter
        count = len(given["parameters"])
        letters = zip(given["parameters"], understood[-count:], strict=True)
        changes["understood"] = understood[:-count] + [formula for name, formula in letters if name in fixed]
    return StoredTable(table.columns, first | table.metadata | changes)


def _nonzero_pairs(canvas: Canvas) -> list[tuple[int, int]]:
    """Those that are adjacent somewhere. If there are too many to draw, the nearest come first."""
    k, j, exponent = canvas["followed_k"], canvas["followed_j"], canvas["exponent"]
    pairs = sorted({(int(k[row]), int(j[row])) for row in np.flatnonzero(canvas["multiplier"])})
    pairs_by_distance = sorted(pairs, key=lambda pair: abs(exponent[k == pair[0]][0] - exponent[k == pair[1]][0]))
    return sorted(pairs_by_distance[:MOST_CURVES]) + pairs_by_distance[MOST_CURVES:]


def _nonzero_parts(values: NDArray[Any]) -> list[str]:
    return [name for name, part in PARTS.items() if (abs(part(values)) > NEGLIGIBLE * abs(values)).any()] or ["Re"]


def _still_exponents(canvas: Canvas) -> dict[int, complex]:
    """The exponents, if none of them moves; otherwise nothing."""
    k, exponent = canvas["followed_k"], canvas["exponent"]
    first = {int(n): complex(exponent[k == n][0]) for n in np.unique(k)}
    moved = max(abs(exponent[k == n] - start).max() for n, start in first.items())
    return first if moved <= NEGLIGIBLE * abs(exponent).max() else {}


def _abscissa(key: str, texts: list[str], run: list[int]) -> Abscissa:
    """Complex values lie at their real or imaginary part if that keeps their order, and otherwise in turn."""
    values, letter = np.array([complex(text) for text in texts]), symbol(key)
    if not values.imag.any():
        return Abscissa(values.real, f"${letter}$")
    path = f"from ${number(complex(texts[run[0]]))}$ to ${number(complex(texts[run[-1]]))}$"
    for name, part in PARTS.items():
        steps = np.diff(part(values[run]))
        if (steps > 0).all() or (steps < 0).all():
            return Abscissa(part(values), rf"$\mathrm{{{name}}}\,{letter}$,  as ${letter}$ goes {path}")
    places = np.zeros(len(values))
    places[run] = np.arange(1, len(run) + 1)
    return Abscissa(places, f"place in the list of ${letter}$, {path}")


def _multipliers(
    axes: Axes, canvas: Canvas, rows: NDArray[Any], x: NDArray[Any], pairs: list[tuple[int, int]], part: str
) -> None:
    """A marker for each value, and a line only within a stretch. Hollow markers show curves that coincide."""
    k, j, stretch = (canvas[name][rows] for name in ("followed_k", "followed_j", "stretch"))
    values, errors = canvas["multiplier"][rows], canvas["multiplier_err"][rows]
    y = np.where(abs(PARTS[part](values)) > NEGLIGIBLE * abs(values), PARTS[part](values), 0)
    size = 4.5 if len(set(x)) < MANY_VALUES else 2.2
    for (a, b), colour, marker in zip(pairs, cycle(COLOURS), cycle(MARKERS)):
        own, line = (k == a) & (j == b), line_style(colour, linewidth=1.1)
        gaps = np.flatnonzero(np.diff(stretch[own])) + 1
        axes.plot(
            np.insert(x[own], gaps, np.nan),
            np.insert(y[own], gaps, np.nan),
            **line,
            marker=marker,
            markersize=size,
            markerfacecolor="none",
            markeredgewidth=0.8,
            label=f"$K_{{{a}{b}}}$" if max(a, b) < 10 else f"$K_{{{a},{b}}}$",
        )
        axes.vlines(x[own], y[own] - errors[own], y[own] + errors[own], color=line["color"], linewidth=0.8)
    sizes = abs(y[y != 0])
    if sizes.size and sizes.max() > WIDE_RANGE * np.median(sizes):
        axes.set_yscale("symlog", linthresh=10 ** np.floor(np.log10(np.median(sizes))))


def _frame(axes: Axes, abscissa: Abscissa, part: str, is_alone: bool) -> None:
    (other,) = PARTS.keys() - {part}
    remark = rf"   ($\mathrm{{{other}}}\,K=0$)" if is_alone else ""
    axes.set(xlabel=abscissa.label, ylabel=rf"$\mathrm{{{part}}}\,K${remark}")
    axes.margins(x=0.03)
    axes.grid()
    axes.set_axisbelow(True)


def _mark_losses(axes: Axes, canvas: Canvas, run: list[int], member_of: NDArray[Any], places: NDArray[Any]) -> None:
    """Across such a step, one name may pass from one series to another."""
    carried = canvas["carried"]
    for before, after in pairwise(run):
        if not carried[member_of == after].all():
            label = "series not followed: numbers may change"
            axes.axvspan(places[before], places[after], color="0.92", linewidth=0, zorder=0, label=label)


def _exponents(axes: Axes, canvas: Canvas, rows: NDArray[Any], start: str) -> None:
    """Their paths, which say what the numbers of the series mean."""
    rows = rows[canvas["k"][rows] == canvas["j"][rows]]
    k, exponent, carried = (canvas[name][rows] for name in ("followed_k", "exponent", "carried"))
    for n in np.unique(k):
        gaps = np.flatnonzero(carried[k == n] == 0)
        path, first = np.insert(exponent[k == n], gaps, np.nan), exponent[k == n][0]
        axes.plot(path.real, path.imag, ".-", color="0.45", linewidth=0.8, markersize=2.5)
        axes.plot(first.real, first.imag, "o", color="black", markersize=4.5, label=f"exponent at {start}")
        axes.annotate(rf"$\lambda_{{{n}}}$", (first.real, first.imag), (4, 4), textcoords="offset points")
    axes.set(xlabel=r"$\mathrm{Re}\,\lambda$", ylabel=r"$\mathrm{Im}\,\lambda$")
    axes.margins(0.15)
    axes.set_aspect("equal", adjustable="datalim")
