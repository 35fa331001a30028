"""A map's curves as a table, which holds all that its picture needs."""

import cmath
from collections.abc import Sequence
from typing import Any

from flint import acb, arb, ctx

from hyperstokes.notation.writing import latex_name
from hyperstokes.pipeline.computing.table import Quantity, Table
from hyperstokes.resurgence.map_samples import Window
from hyperstokes.resurgence.stokes_map import MapCurve, StokesMap

POINT_DIGITS = 40
PARTS = (
    "A marker: value, turning_point, singular_point, virtual_turning_point or crossing. A line: stokes_line, "
    "higher_order_line, auxiliary_line, caustic, maxwell_set or along. "
    "Or region (an outline), or inside (a point of it)"
)
SERIES = (
    "Whose line or point it is, with the larger exponential first, or as three in line; inside a region, those that "
    "contribute. Numbered as at the value"
)
Chosen = list[set[int]] | None  # None for all


def selected(curves: list[MapCurve], pairs: Chosen, triples: Chosen) -> list[MapCurve]:
    """The lines of these pairs and triples, and their special points."""

    def is_kept(curve: MapCurve) -> bool:
        own = set(curve.series)
        if curve.part == "crossing":
            return pairs is None or any(group <= own for group in (*pairs, *(triples or ())))
        if curve.part == "higher_order_line":
            return triples is None or own in triples
        return (
            pairs is None or own in pairs or curve.part not in ("stokes_line", "maxwell_set", "virtual_turning_point")
        )

    return list(filter(is_kept, curves))


def key_of(geometry: StokesMap) -> list[dict[str, Any]]:
    """What each number stands for at the parameter's own value: a point of an integral, or else an exponent."""
    family, key = geometry.problem.family, []
    for k in geometry.numbered():
        label = family.presentation.labels[k]
        if label.point is None:
            kind, letter, value = "exponent", r"\lambda", complex(family.exponents[k])
        else:
            kind, letter, value = (
                label.kind,
                latex_name(geometry.problem.definition.reading.variable),
                complex(label.point),
            )
        place = [value.real, value.imag] if cmath.isfinite(value) else None
        key.append({"series": k, "kind": kind, "symbol": letter, "value": place})
    return key


def store_map(
    table: Table, curves: Sequence[MapCurve], names: Sequence[str], window: Window, key: Sequence[dict[str, Any]] = ()
) -> None:
    """A row for each point of each curve. The metadata gets the `window`, the `key`, and the special `points`."""
    rows = [(index, curve) for index, curve in enumerate(curves) for _ in curve.points]
    owners = [curve for _, curve in rows]
    table.column("stroke", "Rows with the same number form one marker or line, in order", [index for index, _ in rows])
    table.column("part", PARTS, [curve.part for curve in owners])
    table.column("active", "1 if the line or crossing is active, 0 if not, -1 if undecided", [c.active for c in owners])
    table.column("series", SERIES, [",".join(map(str, curve.series)) for curve in owners])
    if any(curve.contributions for curve in curves):
        matters = [1 if curve.matters else 0 for curve in owners]
        table.column("matters", "1 if the line changes the contributions to this integral", matters)
        contributions = [curve.contributions for curve in owners]
        table.column("contributions", "Of a region: how many of each kind; none, diverges or undecided", contributions)
    meaning = f"{names[0]} + i {names[1]}" if window.is_real else "The parameter's value"
    cells = [cell for curve in curves for cell in zip(curve.points, curve.errors, strict=True)]
    table.store(Quantity("point", meaning, error="estimated"), cells)
    centre = [window.centre.real, window.centre.imag]
    table.metadata["radius"] = max(window.radii)
    table.metadata["window"] = {"names": list(names), "centre": centre, "radii": list(window.radii)}
    table.metadata["key"] = list(key)
    table.metadata["points"] = [
        {"stroke": index, "part": curve.part, "parameters": dict(zip(names, _texts(curve.ball, window), strict=True))}
        for index, curve in enumerate(curves)
        if curve.ball is not None
    ]


def _texts(ball: acb, window: Window) -> list[str]:
    """As they can be typed under `parameters`, with only the digits that are known."""
    real, imag = map(_digits, (ball.real, ball.imag))
    if window.is_real:
        return [real, imag]
    if "0" in (real, imag):
        return [real if imag == "0" else f"{imag}i"]
    return [f"{real}{'' if imag.startswith('-') else '+'}{imag}i"]


def _digits(part: arb) -> str:
    if part.contains(0):
        return "0"
    with ctx.workprec(4 * POINT_DIGITS):
        text = part.mid().str(max(1, min(POINT_DIGITS, int(0.3 * part.rel_accuracy_bits()))), radius=False)
    mantissa, e, exponent = text.partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent
