"""A problem as it was understood, with its series and multipliers: as text, and typeset for a notebook."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from flint import acb
from mpmath import mp

from hyperstokes.errors import AccuracyError
from hyperstokes.library.numbers import Number, to_mpmath
from hyperstokes.library.problem_values import accurate, number_text, parameter_balls
from hyperstokes.library.series import Series
from hyperstokes.notation.refusals import shortened
from hyperstokes.notation.writing import latex_name, latex_of_number
from hyperstokes.resurgence.solver import Solver

SERIES = "Series exp(exponent z) z^power (1 + T_1/z + ...), all certified:"
TYPESET_SERIES = r"Series $\mathrm{e}^{\lambda z} z^{\mu} (1 + T_1/z + \ldots)$, all certified:"


class Listed(NamedTuple):
    """A multiplier that is offered, and is not 0 exactly."""

    k: int
    j: int
    value: Number | None  # None if it could not be computed
    under: Number  # for a value of 0, a bound on it
    passing: str = ""
    constant: Number | None = None  # the Stokes constant, where the amplitudes make it differ from K


def plain_summary(core: Solver, parameters: Mapping[str, Any], series: Sequence[Series]) -> str:
    title = "; ".join(formula.text for formula in core.definition.formulas())
    given = "".join(f", {name} = {shortened(str(value))}" for name, value in parameters.items())
    lines = [
        title + given,
        *_notes(core, parameters),
        SERIES,
        *(f"  {k}: {series[k].describe()}" for k in core.shown),
    ]
    lines += [f"  {line}" for line in _unshown(core)]
    multipliers = list(_listed(core))
    lines.append(_heading(core, multipliers))
    for listed in multipliers:
        if listed.value is None:
            size = "could not be computed; stokes_multiplier says why"
        else:
            size = f"= {number_text(listed.value)}" if listed.value else f"is under {mp.nstr(listed.under, 1)}"
        if listed.constant:
            size += f", Stokes constant {_whole_text(listed.constant) or number_text(listed.constant)}"
        lines.append(f"  K[{listed.k},{listed.j}] {size}{listed.passing}")
    return "\n".join(lines)


def typeset_summary(core: Solver, parameters: Mapping[str, Any], series: Sequence[Series]) -> str:
    """In Markdown. The formulas are written from their trees, so none of the user's own text is markup."""
    formulas, balls = [" ".join(formula.latex) for formula in core.definition.formulas()], parameter_balls(parameters)
    for name, value in parameters.items():
        formulas.append(f"{latex_name(name)} = {latex_of_number(value if isinstance(value, str) else balls[name])}")
    rows = [r"| $k$ | | $\lambda$ | $\mu$ | $T_1$ |", "|---|---|---|---|---|"]
    for each in (series[k] for k in core.shown):
        what = f"{each.kind} ${_latex(each.point)}$" if hasattr(each, "point") else each.kind
        index = "" if each.index == each.number else f" {each.index}"
        numbers = " | ".join(f"${_latex(value)}$" for value in (each.exponent, each.power, each.coefficients(2)[1]))
        rows.append(f"| {each.number} | {what}{index} | {numbers} |")
    multipliers, items = list(_listed(core)), []
    for listed in multipliers:
        symbol = f"K_{{{listed.k},{listed.j}}}"
        if listed.value is None:
            items.append(f"- ${symbol}$ could not be computed")
        elif listed.value:
            constant = (
                listed.constant and f", Stokes constant ${_whole_text(listed.constant) or _latex(listed.constant)}$"
            )
            items.append(f"- ${symbol} = {_latex(listed.value)}${constant or ''}{listed.passing}")
        else:
            items.append(rf"- $\lvert {symbol}\rvert < {_latex(listed.under, 1)}${listed.passing}")
    notes = [re.sub(r"([\\`*_$<>\[\]])", r"\\\1", note) for note in _notes(core, parameters)]
    title = "$$" + r",\qquad ".join(formulas) + "$$"
    parts = [
        title,
        *notes,
        TYPESET_SERIES,
        "\n".join(rows),
        *_unshown(core),
        _heading(core, multipliers),
        "\n".join(items),
    ]
    return "\n\n".join(parts).rstrip()


def _latex(value: Number, digits: int = 10) -> str:
    """Also outside the range of a double."""
    return (
        re.sub(r"e\+?(-?[0-9]+)", r"\\times 10^{\1}", number_text(value, digits))
        .replace("+inf", "inf")
        .replace("inf", r"\infty")
    )


def _unshown(core: Solver) -> list[str]:
    more = core.count - len(core.shown)
    return [f"and {more} more in `series`, which repeat these or lie further out"] if more else []


def _listed(core: Solver) -> Iterator[Listed]:
    for k in core.shown:
        for j in filter(core.shown.__contains__, core.listed(k)):
            try:
                value = _multiplier(core, k, j)
            except AccuracyError:
                yield Listed(k, j, None, mp.inf)
                continue
            under = 2 * to_mpmath(acb(core.zero(k, j).bound)).real  # doubled, as it is printed to one digit
            if value or under:
                between = core.family.plane.between(k, j)
                passing = f", passing left of {' and '.join(map(str, between))}" if between else ""
                yield Listed(k, j, value, under, passing, _constant(core, k, j))


def _multiplier(core: Solver, k: int, j: int) -> Number:
    return accurate(lambda: [core.multiplier(k, j)])[0]


def _constant(core: Solver, k: int, j: int) -> Number | None:
    """Between saddles it is always given, since papers print no other."""
    family = core.family
    if family.amplitudes[k].overlaps(family.amplitudes[j]) and not family.adjacency.has_exact_multipliers:
        return None
    return accurate(lambda: [core.stokes_constant(k, j)])[0]


def _whole_text(value: Number) -> str:
    """Empty unless it is a whole number."""
    return f"{int(value.real):+d}" if abs(value) < mp.mpf(10) ** mp.dps and mp.isint(value, gaussian=False) else ""


def _notes(core: Solver, parameters: Mapping[str, Any]) -> list[str]:
    family = core.family
    variable = family.presentation.variable
    fixed = f", with {' and '.join(parameters)} fixed" if parameters else ""
    renamed = f"; z stands for {variable}" if family.rank == 1 and variable != "z" else ""
    return [
        f"The limit is {variable} to {'infinity' if family.rank > 0 else 0}{fixed}{renamed}.",
        *family.presentation.notes,
        *([f"A number under {core.zero_radius:g} may have been taken for 0."] if core.zero_radius else []),
    ]


def _heading(core: Solver, multipliers: Sequence[Listed]) -> str:
    if any(core.listed(k) != core.offered(k) for k in core.shown):
        return "Stokes multipliers, with estimated errors; stokes_multiplier also has some farther ones:"
    if not core.has_all_multipliers:
        if not multipliers:
            return "The Stokes multipliers between these are 0, or are not offered."
        return "Stokes multipliers, with estimated errors; any others between these are 0, or are not offered:"
    if not multipliers:
        return "All Stokes multipliers are 0."
    return "Stokes multipliers, with estimated errors; any others are 0:"
