"""The `studies` block: one figure at many values of one or two keys."""

import math
from dataclasses import replace
from itertools import product
from typing import Any

from hyperstokes.config.documents import Node
from hyperstokes.config.reading import KeyPath, Reader
from hyperstokes.describing import fingerprint, in_words
from hyperstokes.errors import FigureError
from hyperstokes.figures.catalogue import Catalogue
from hyperstokes.figures.folders import chosen
from hyperstokes.notation.numbers import evaluate
from hyperstokes.parameters import checks

MOST_STUDIES = 50
MOST_VALUES = 400
KEYS = ("figure", "vary", "with", "animation")


def study(reader: Reader, name: str, node: Node, figures: Catalogue, blocks: dict[str, Node]) -> dict[str, Any]:
    """The figure's name, the varied keys, and the settled figure at each value; nothing, after a mistake."""
    path, before = ("studies", name), len(reader.mistakes)
    entries = reader.entries(node, path, KEYS)
    try:
        if "figure" not in entries or "vary" not in entries or not isinstance(entries["figure"].value, str):
            raise ValueError("a study needs `figure: NAME`, and `vary: {KEY: [values]}`")
        figure = figures[chosen({key: figures[key].folder for key in blocks}, entries["figure"].value).name]
        animation = "animation" in entries and checks.flag(entries["animation"].plain())
    except (ValueError, FigureError) as error:
        key = "figure" if isinstance(error, FigureError) else "animation" if "true or" in str(error) else None
        reader.complain(entries[key] if key else node, (*path, key) if key else path, str(error), bool(key))
        return {}
    fixed = reader.entries(
        entries["with"] if "with" in entries and entries["with"].value else None, (*path, "with"), figure.keys
    )
    varied = {
        key: _values(reader, child, (*path, "vary", key))
        for key, child in reader.entries(entries["vary"], (*path, "vary"), figure.keys).items()
    }
    if len(reader.mistakes) > before:
        return {}
    if problem := _problem(varied, fixed):
        reader.complain(entries["vary"], (*path, "vary"), problem, False)
        return {}
    members: dict[str, dict[str, Any]] = {}
    for values in product(*varied.values()):
        changes = Node(fixed | dict(zip(varied, values, strict=True)), node.source, node.line)
        label = ", ".join(f"{key} = {_in_brief(value)}" for key, value in zip(varied, values, strict=True))
        reader.remark = f" (at {label})"
        resolved = reader.figure(figure, blocks[figure.name].under(changes), path, changes)
        reader.remark = ""
        if resolved and (twin := members.get(fingerprint(resolved))):
            reader.complain(
                entries["vary"], (*path, "vary"), f"{twin['label']} and {label} are the same; keep one", False
            )
        members[fingerprint(resolved)] = {"label": label, "resolved": resolved}
    return {"figure": figure.name, "vary": list(varied), "animation": animation, "members": list(members.values())}


def _problem(varied: dict[str, list[Node]], fixed: dict[str, Node]) -> str:
    if not 1 <= len(varied) <= 2:
        return f"a study varies one or two keys, and this has {len(varied)}"
    if both := varied.keys() & fixed.keys():
        return f"{min(both)} is both varied and under `with`; keep one"
    count = math.prod(map(len, varied.values()))
    return f"it has {count} values, and the limit is {MOST_VALUES}" if count > MOST_VALUES else ""


def _values(reader: Reader, node: Node, path: KeyPath) -> list[Node]:
    if isinstance(node.value, list) and node.value:
        return node.value
    try:
        ends = node.plain()
        if not isinstance(ends, dict) or ends.keys() != {"from", "to", "points"}:
            raise ValueError("write a list of values in [ ], or {from: , to: , points: }")
        start, stop = (checks.part_of(key, checks.number, ends[key]) for key in ("from", "to"))
        steps = checks.part_of("points", checks.whole(2, MOST_VALUES), ends["points"]) - 1
        return [
            replace(node, value=str(evaluate(f"(({start})*{steps - k}+({stop})*{k})/{steps}")))
            for k in range(steps + 1)
        ]
    except ValueError as error:
        reader.complain(node, path, f"{error.part}: {error}" if isinstance(error, checks.PartError) else str(error))
        return []


def _in_brief(node: Node) -> str:
    """As typed, unless it is one of the long decimals of a range."""
    text = " ".join(str(node.plain()).replace("'", "").split())
    return in_words(text) if len(text) > 30 else text
