"""Readings that are allowed, but that may not be what was meant. The summary spells them out."""

import re
from collections.abc import Iterator

from hyperstokes.notation.small_parameters import is_called_small
from hyperstokes.notation.trees import EULER, Number, Power, Reading, Tree, parameters_in


def doubts(reading: Reading) -> list[str]:
    found = list(dict.fromkeys(doubt for tree in reading.trees for doubt in _doubts(tree)))
    for name in filter(is_called_small, parameters_in(*reading.trees) if reading.unknown else ()):
        found.append(f"{name} is held fixed: the series are in {reading.variable}, and not for the limit {name} -> 0.")
    return found


def _doubts(tree: Tree) -> Iterator[str]:
    if tree == EULER:
        yield "e is taken as Euler's number; if it is a parameter, give it a value."
    if isinstance(tree, Number) and (parts := re.fullmatch(r"([0-9]+)E([+-][0-9]+)", tree.text)):
        yield f"{tree.text} is taken as {parts[1]} times 10^({parts[2]}); if E is a parameter, give it a value."
    is_exponential = isinstance(tree, Power) and tree.base == EULER and not isinstance(tree.exponent, Number)
    for part in tree.parts[1:] if is_exponential else tree.parts:
        yield from _doubts(part)
