"""A panel for each line that is measured: the multiplier beside the erfc, with all the lines that the path crosses."""

import warnings
from typing import Any

import numpy as np

from hyperstokes.kit.plot import Canvas, Panel, number, symbol
from hyperstokes.kit.smoothing import Lines, draw_law, draw_marks, horizontal, marks_of, span

MOST_NAMED = 2  # lines, in one label
DIGITS = 3  # of a point in a label
VISIBLE = 0.003  # an error of the measurement that gets a band
STATES = {True: "Stokes", None: "undecided", False: "inactive"}  # the first that is among some lines names them


def draw(canvas: Canvas) -> None:
    for reason in canvas.table.metadata.get("omissions", []):  # the picture has room only for their number
        warnings.warn(reason, RuntimeWarning, stacklevel=1)
    metadata = canvas.table.metadata
    path, letter = np.array([complex(*x) for x in metadata["path"]]), symbol(metadata["variable"])
    variable, x_label = horizontal(path, letter)
    places = {"point_re": path.real, "point_im": path.imag, "distance": np.r_[0, abs(np.diff(path)).cumsum()]}[variable]
    marks, lines = marks_of(metadata["crossed"], variable, np.ptp(places)), list(dict.fromkeys(canvas["line"]))
    if lines:
        pairs = canvas.panels_with_strips(len(lines), taller=1.15)
        for (axes, strip), line in zip(pairs, lines, strict=True):
            panel = Panel(canvas, axes, variable, x_label, "multiplier", strip, canvas["line"] == line)
            draw_line(canvas, panel, metadata["crossed"][line], places)
        panels = [axes for pair in pairs for axes in pair]
    else:
        panels = canvas.panels(taller=0.7 + 0.2 * len(unmeasured(metadata)))
        panels[0].set(xlabel=x_label, yticks=[])
    for axes in panels:
        axes.set_xlim(places.min(), places.max())
        draw_marks(axes, marks, label_of)
    z = [f"$|{metadata['large'].strip('()')}|={number(float(metadata['abs_z']))}$"] if "abs_z" in metadata else []
    z.append(rf"$\arg {metadata['large']}={number(float(canvas.table.parameters['arg_z']))}$")
    way = f"{metadata['subject']} for ${letter}$ from ${number(path[0])}$ to ${number(path[-1])}$"
    canvas.show_problem(",  ".join([way, *z]), *unmeasured(metadata))
    canvas.legend(max(len(lines), 1) + 1)


def unmeasured(metadata: dict[str, Any]) -> list[str]:
    """A remark for each cause, without its advice."""
    causes: dict[str, Lines] = {}
    for each in metadata["unmeasured"]:
        causes.setdefault(each["cause"].partition(";")[0], []).append(metadata["crossed"][each["line"]])
    return [f"Not measured, the {named(lines)}: {cause}" for cause, lines in causes.items()]


def draw_line(canvas: Canvas, panel: Panel, line: dict[str, Any], places: Any) -> None:
    axes, exact, error = panel.axes, canvas["exact"][panel.order], canvas["exact_err"][panel.order]
    draw_law(canvas, panel, "erfc")
    panel.error(canvas["left_out"], "grey", "first term left out", marker="none")
    assert panel.strip is not None
    panel.strip.lines[-1].set_label("first term left out")
    if error.max() > VISIBLE:
        for part, label in ((exact.real, "error of the measurement"), (exact.imag, None)):
            axes.fill_between(panel.x, part - error, part + error, color="0.7", linewidth=0, label=label, zorder=0)
    for low, high in ((places.min(), panel.x[0]), (panel.x[-1], places.max())):
        if high - low > 1e-9 * np.ptp(places):
            for each in (axes, panel.strip):
                each.axvspan(low, high, color="0.92", linewidth=0, zorder=0, label="not measured")
    ends = [f"In the grey, {' or '.join(line['ends'])}"] if line["ends"] else []
    chi = number(abs(complex(*line["singulant"])), DIGITS)
    title = rf"The line {origins_of(line)}:  $|\chi|={chi}$,  $N={span(canvas['N'][panel.order])}$"
    axes.set_title("\n".join([title, *ends]), fontsize="medium")


def origins_of(line: dict[str, Any]) -> str:
    return "from " + " and ".join(f"${number(complex(*x), DIGITS)}$" for x in sorted(line["origins"]))


def named(lines: Lines) -> str:
    """By their origins, those with the least singulants first."""
    names = list(dict.fromkeys(map(origins_of, sorted(lines, key=lambda line: abs(complex(*line["singulant"]))))))
    more = [f"{len(names) - MOST_NAMED} more"] if names[MOST_NAMED:] else []
    return f"{'lines' if lines[1:] else 'line'} {', '.join(names[:MOST_NAMED] + more)}"


def label_of(lines: Lines) -> str:
    state = next(state for state in STATES if any(line["active"] is state for line in lines))
    return f"{STATES[state]} {named([line for line in lines if line['active'] is state])}"
