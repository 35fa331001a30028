"""The `studies` block: one figure, or one problem's multipliers, at many values of one or two keys."""

import math
from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

from hyperstokes.describing import fingerprint, in_words
from hyperstokes.errors import FigureError, RefusalError
from hyperstokes.notation.numbers import evaluate
from hyperstokes.pipeline.config.documents import Node
from hyperstokes.pipeline.config.reading import KeyPath, Reader
from hyperstokes.pipeline.figures.catalogue import Catalogue, Figure, broken, sound
from hyperstokes.pipeline.figures.folders import chosen
from hyperstokes.pipeline.parameters import checks
from hyperstokes.pipeline.parameters.problem import has_view

MOST_STUDIES = 50
MOST_VALUES = 400
KEYS = ("figure", "problem", "vary", "with", "animation")
MULTIPLIERS_VIEW = "borel"
LONGEST_LABEL = 30  # a longer number is one of a range's, rounded to 60 digits


class Studied(NamedTuple):
    """What a study changes: the keys of a figure's block, or the letters under a problem's `parameters`."""

    figure: Figure
    block: Node
    keys: Collection[str]

    def changes(self, values: Node) -> Node:
        return replace(values, value={"parameters": values}) if self.figure.view else values


def study(
    reader: Reader, name: str, node: Node, figures: Catalogue, blocks: dict[str, Node], problems: dict[str, Node]
) -> dict[str, Any]:
    """The figure's name, the varied keys, and the settled figure at each value; nothing, after a mistake."""
    path, before = ("studies", name), len(reader.mistakes)
    entries = reader.entries(node, path, KEYS)
    named = [key for key in ("figure", "problem") if key in entries and isinstance(entries[key].value, str)]
    if len(named) != 1 or "vary" not in entries:
        message = "a study needs either `figure: NAME` or `problem: NAME`, and `vary: {KEY: [values]}`"
        reader.complain(node, path, message, False)
        return {}
    key: str = named[0]
    try:
        wanted = str(entries[key].value)
        studied = _figure(wanted, figures, blocks, problems) if key == "figure" else _problem(wanted, figures, problems)
        key = "animation"
        animation = key in entries and checks.flag(entries[key].plain())
    except FigureError:  # in the figure's own code, which is no mistake of this block
        raise
    except RefusalError as error:
        reader.complain(entries[key], (*path, key), str(error))
        return {}
    given = entries["with"] if "with" in entries and entries["with"].value else None
    fixed = reader.entries(given, (*path, "with"), studied.keys)
    varied = {
        key: _values(reader, child, (*path, "vary", key), is_exact=bool(studied.figure.view))
        for key, child in reader.entries(entries["vary"], (*path, "vary"), studied.keys).items()
    }
    if len(reader.mistakes) > before:
        return {}
    if fault := _fault(varied, fixed):
        reader.complain(entries["vary"], (*path, "vary"), fault, False)
        return {}
    members = _members(reader, studied, node, path, varied, fixed)
    found = {"figure": studied.figure.name, "vary": list(varied), "animation": animation, "members": members}
    if studied.figure.view and len(reader.mistakes) == before:
        letters = [member["resolved"]["parameters"]["parameters"] for member in members]
        found["varied"] = {key: [str(evaluate(each[key])) for each in letters] for key in varied}
    return found


def _figure(name: str, figures: Catalogue, blocks: dict[str, Node], problems: dict[str, Node]) -> Studied:
    try:
        figure = figures[chosen({key: figures[key].folder for key in blocks}, name).name]
    except FigureError as error:
        raise RefusalError(f"that is a problem; write `problem: {name}`" if name in problems else str(error)) from None
    if figure.fault:
        raise FigureError(figure.fault)
    return Studied(figure, blocks[figure.name], figure.keys)


def _problem(name: str, figures: Catalogue, problems: dict[str, Node]) -> Studied:
    if name not in problems:
        known = f"the problems are {', '.join(problems)}" if problems else "write its block under `problems:`"
        raise RefusalError(f"there is no such problem; {known}")
    node = problems[name]
    if not (letters := node.plain().get("parameters")):
        raise RefusalError("that problem has no `parameters` to vary")
    filled = [key for key, value in node.plain().items() if value]
    views = (each for each in sound(figures).values() if each.view == MULTIPLIERS_VIEW and has_view(each.needs, filled))
    if (figure := next(views, None)) is None:
        raise FigureError("\n".join([f"the problem has no sound {MULTIPLIERS_VIEW} view", *broken(figures).values()]))
    block = {key: child for key in figure.keys if (child := node.find([key]))}
    return Studied(figure, replace(node, value=block), list(letters))


def _members(
    reader: Reader, studied: Studied, node: Node, path: KeyPath, varied: dict[str, list[Node]], fixed: dict[str, Node]
) -> list[dict[str, Any]]:
    members: dict[str, dict[str, Any]] = {}
    for values in product(*varied.values()):
        changes = studied.changes(Node(fixed | dict(zip(varied, values, strict=True)), node.source, node.line))
        label = ", ".join(f"{key} = {_in_brief(value)}" for key, value in zip(varied, values, strict=True))
        reader.remark = f" (at {label})"
        resolved = reader.figure(studied.figure, studied.block.under(changes), path, changes)
        reader.remark = ""
        if not resolved:
            continue
        # A problem's letters stay as typed, so 1/2 and 0.5 would not be seen to be the same.
        identity = [str(complex(evaluate(value.plain()))) for value in values] if studied.figure.view else resolved
        if twin := members.get(fingerprint(identity)):
            message = f"{twin['label']} and {label} are the same; keep one"
            reader.complain(node.find(["vary"]) or node, (*path, "vary"), message, False)
        members[fingerprint(identity)] = {"label": label, "resolved": resolved}
    return list(members.values())


def _fault(varied: dict[str, list[Node]], fixed: dict[str, Node]) -> str:
    if not 1 <= len(varied) <= 2:
        return f"a study varies one or two keys, and this has {len(varied)}"
    if both := varied.keys() & fixed.keys():
        return f"{min(both)} is both varied and under `with`; keep one"
    count = math.prod(map(len, varied.values()))
    return f"it has {count} values, and the limit is {MOST_VALUES}" if count > MOST_VALUES else ""


def _values(reader: Reader, node: Node, path: KeyPath, is_exact: bool) -> list[Node]:
    """With `is_exact`, 1/3 stays a formula, since its decimals would turn a zero multiplier into a tiny one."""
    if isinstance(node.value, list) and node.value:
        return node.value
    try:
        ends = node.plain()
        if not isinstance(ends, dict) or ends.keys() != {"from", "to", "points"}:
            raise RefusalError("write a list of values in [ ], or {from: , to: , points: }")
        start, stop = (checks.part_of(key, checks.number, ends[key]) for key in ("from", "to"))
        steps = checks.part_of("points", checks.whole(2, MOST_VALUES), ends["points"]) - 1
        low, high = (ends["from"], ends["to"]) if is_exact else (start, stop)
        texts = []
        for k in range(steps + 1):
            formula = f"(({low})*{steps - k}+({high})*{k})/{steps}"
            decimals = str(evaluate(formula))
            texts.append(formula if is_exact and len(decimals) > LONGEST_LABEL else decimals)
        return [replace(node, value=text) for text in texts]
    except RefusalError as error:
        reader.complain(node, path, f"{error.part}: {error}" if isinstance(error, checks.PartError) else str(error))
        return []


def _in_brief(node: Node) -> str:
    """As typed, unless it is one of the long decimals or formulas of a range."""
    text = " ".join(str(node.plain()).replace("'", "").split())
    if text.startswith("(("):
        with suppress(RefusalError):
            return in_words(str(evaluate(text)))
    return in_words(text) if len(text) > LONGEST_LABEL else text
