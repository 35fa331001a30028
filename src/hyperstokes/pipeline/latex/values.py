"""The keys that a manuscript can ask for, from settled parameters and from tables."""

import math
import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from hyperstokes.errors import RefusalError
from hyperstokes.notation.numbers import evaluate
from hyperstokes.pipeline.latex.digits import Roundings, of_bounded, of_error, of_exact
from hyperstokes.tables import StoredTable

Entries = Iterator[tuple[str, Roundings | str]]  # by key, a number or the user's text
LONGEST_LIST = 100  # of a longer one, only the length is given
FLOAT_DIGITS = 12  # of a sweep's end, which is the double nearest to what was typed
DECIMAL = re.compile(r"[-+.e0-9]*[0-9]j?")
PARTS: dict[str, Callable[[complex], float]] = {"re": lambda z: z.real, "im": lambda z: z.imag, "abs": abs}
OF_ONE_SERIES = ("exponent", "power", "amplitude")  # in a table with a row for each pair (k, j), they belong to k
FINITE_HEIGHT = ("saddle", "endpoint", "branch")


def parameters(key: str, value: Any, is_entry: bool = False) -> Entries:
    """An entry of a list or a block is a number as it was typed. A key's own text may be an equation."""
    if isinstance(value, dict):
        for name, entry in value.items():
            yield from parameters(f"{key}/{name}", entry, is_entry=True)
    elif isinstance(value, list):
        yield f"{key}/points", of_exact(Decimal(len(value)))
        for index, entry in enumerate(value if len(value) <= LONGEST_LIST else []):
            yield from parameters(f"{key}/{index}", entry, is_entry=True)
    elif isinstance(value, bool) or value is None:
        yield key, str(value).lower()
    elif isinstance(value, int | float):
        yield key, of_exact(Decimal(repr(value)), most=FLOAT_DIGITS)
    elif is_entry or DECIMAL.fullmatch(value):
        yield from _typed_number(key, value)
    elif value and value != "auto":  # one that nothing settled has no value
        yield key, value


def _typed_number(key: str, text: str) -> Entries:
    try:
        real, imag = evaluate(text)
    except RefusalError:
        yield key, text
        return
    yield key, of_exact(real, imag)
    if imag:
        yield from ((f"{key}/re", of_exact(real)), (f"{key}/im", of_exact(imag)))


def settled(given: dict[str, Any], metadata: dict[str, Any]) -> dict[str, Any]:
    """The parameters, with what only the table knows: what `auto` came to, and all that a study keeps fixed."""
    if "members" in metadata:
        given = agreed([member["parameters"] for member in metadata["members"]])
    found = dict(metadata)
    if isinstance(line := metadata.get("line"), dict) and "k" in line:  # the series whose Stokes line is crossed
        found["series"], found["target"] = line["k"], line["near"] if line["far"] is None else line["far"]
    return {name: found.get(name, value) if value == "auto" else value for name, value in given.items()}


def agreed(blocks: list[dict[str, Any]]) -> dict[str, Any]:
    """The keys, at any depth, that have one value in all the blocks that settle them."""
    common = {}
    for name in dict.fromkeys(name for block in blocks for name in block):
        given = [block[name] for block in blocks if block.get(name, "auto") != "auto"]
        if given and all(isinstance(value, dict) for value in given):
            common[name] = agreed(given)
        elif given and given.count(given[0]) == len(given):
            common[name] = given[0]
    return common


def quantities(key: str, table: StoredTable) -> Entries:
    """The extremes of each, and its single values where the rows have names."""
    for name, column in table.metadata["columns"].items():
        if column["kind"] == "exact":
            continue
        values, errors = table.values(name), table.columns[f"{name}_err"]
        meant = [(values[row], errors[row]) for row in _meant_rows(table, name)]
        if column["kind"] == "real":
            yield from _extremes(f"{key}/{name}", meant)
        else:
            for part in PARTS:
                yield from _extremes(f"{key}/{name}/{part}", [_part(part, *cell) for cell in meant])
        for row, label in _row_labels(table, name).items():
            yield from _single(f"{key}/{name}/{label}", values[row], errors[row])


def _meant_rows(table: StoredTable, quantity: str) -> list[int]:
    """Without those in which the quantity only fills its place."""
    columns, rows = table.columns, range(len(table.columns[f"{quantity}_err"]))
    if {"k", "j"} <= columns.keys() and quantity == "multiplier":  # a series has none to itself
        return [row for row in rows if columns["k"][row] != columns["j"][row]]
    if {"part", "stroke"} <= columns.keys() and quantity == "height":  # of a problem's paths: 0 where f is singular
        return [row for row in rows if columns[quantity][row] or columns["part"][row] in FINITE_HEIGHT]
    if quantity == "value" and any(columns.get("shift", [])):  # of a whole integral: stored over exp(shift)
        return []
    if quantity == "complex_weight":  # of a point that does not contribute, or of a row that is no point: 0
        return [row for row in rows if columns["complex_weight_re"][row] or columns["complex_weight_im"][row]]
    return list(rows)


def _row_labels(table: StoredTable, quantity: str) -> dict[int, str]:
    """A study repeats its labels at each value, so there they name nothing."""
    if "members" in table.metadata:
        return {}
    if {"k", "j"} <= table.columns.keys():
        pairs = enumerate(zip(table.columns["k"], table.columns["j"], strict=True))
        if quantity in OF_ONE_SERIES:
            return {row: label for label, row in {str(k): row for row, (k, _) in pairs}.items()}
        labels = [f"{k}/{j}" for _, (k, j) in pairs]
    else:
        labels = list(map(str, table.columns.get("name", [])))
    return dict(enumerate(labels)) if len(set(labels)) == len(labels) else {}


def _single(key: str, value: complex, error: float) -> Entries:
    yield key, of_bounded(value, error)
    yield f"{key}/error", of_error(error)
    for part in PARTS:
        yield f"{key}/{part}", of_bounded(*_part(part, value, error))


def _part(part: str, value: complex, error: float) -> tuple[float, float]:
    taken = PARTS[part](value)
    is_rounded = part == "abs" and value.real and value.imag
    return taken, error + 2 * math.ulp(taken) if is_rounded else error


def _extremes(key: str, cells: list[tuple[float, float]]) -> Entries:
    """Any row that could be the greatest, given the errors, has a say in how many digits of it are right."""
    for name, sign in (("max", 1), ("min", -1)) if cells else ():
        signed = [(sign * value, error) for value, error in cells]
        best, own_error = max(signed)
        above = max(error - (best - value) for value, error in signed)
        yield f"{key}/{name}", of_bounded(sign * best, max(own_error, above))
