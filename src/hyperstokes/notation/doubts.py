"""Readings that are allowed, but that a forgotten parameter would also give. The summary spells them out."""

import re
from collections.abc import Iterator

from hyperstokes.notation.trees import EULER, Number, Power, Reading, Tree


def doubts(reading: Reading) -> list[str]:
    return list(dict.fromkeys(doubt for tree in reading.trees for doubt in _doubts(tree)))


def _doubts(tree: Tree) -> Iterator[str]:
    if tree == EULER:
        yield "e is taken as Euler's number; if it is a parameter, give it a value."
    if isinstance(tree, Number) and (parts := re.fullmatch(r"([0-9]+)E([+-][0-9]+)", tree.text)):
        yield f"{tree.text} is taken as {parts[1]} times 10^({parts[2]}); if E is a parameter, give it a value."
    is_exponential = isinstance(tree, Power) and tree.base == EULER and not isinstance(tree.exponent, Number)
    for part in tree.parts[1:] if is_exponential else tree.parts:
        yield from _doubts(part)
