"""What a formula is once it has been read."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hyperstokes.errors import RefusalError

VARIABLE, UNKNOWN = "_variable", "_unknown"
PARAMETER = "_="  # starts the name of a parameter, so that one may be called e or pi
FUNCTIONS = ("sqrt", "exp", "log", "ln", "sin", "cos", "tan", "sinh", "cosh", "tanh", "atan", "arctan", "abs")
HIGHEST_ORDER = 8
# Only these are taken for a variable that is not named, so that a forgotten parameter is not.
USUAL_VARIABLES = ("z", "x", "t", "s", "r", "u", "y", "p", "zeta", "xi", "tau", "rho", "phi", "theta", "g")


class Tree(NamedTuple):
    """`kind` is number, name, call, group, negative or prime; sum or product; or ^.

    The `text` of a sum has a sign for each part, and that of a product has * or / for each. The first is + or *.
    """

    kind: str
    text: str = ""
    parts: tuple[Tree, ...] = ()


class Reading(NamedTuple):
    """The sides of an equation, of which there are one or two; or, with no unknown, an integral's f and g.

    A name in a tree is VARIABLE, UNKNOWN, PARAMETER and a parameter's name, or one of i, pi, e and deg.
    """

    trees: tuple[Tree, ...]
    variable: str
    unknown: str = ""


def nodes(*trees: Tree) -> Iterator[Tree]:
    """From left to right, each before its parts."""
    waiting = list(reversed(trees))
    while waiting:
        tree = waiting.pop()
        yield tree
        waiting += reversed(tree.parts)


def names_in(*trees: Tree) -> list[str]:
    return list(dict.fromkeys(node.text for node in nodes(*trees) if node.kind == "name"))


def parameters_in(*trees: Tree) -> list[str]:
    return [name.removeprefix(PARAMETER) for name in names_in(*trees) if name.startswith(PARAMETER)]


def ungrouped(tree: Tree) -> Tree:
    """Without its brackets, which the shape of the tree implies."""
    if tree.kind == "group":
        return ungrouped(tree.parts[0])
    return tree._replace(parts=tuple(map(ungrouped, tree.parts)))


def order_of(tree: Tree) -> int:
    """The most derivatives that are taken of any part."""
    inner = max(map(order_of, tree.parts), default=0)
    return inner + 1 if tree.kind == "prime" else inner


def derived(tree: Tree, order: int, variable: str = "") -> Tree:
    if order + order_of(tree) > HIGHEST_ORDER:
        raise RefusalError(f"its order is over {HIGHEST_ORDER}, the limit")
    for _ in range(order):
        tree = Tree("prime", variable, (tree,))
    return tree


def underived(tree: Tree) -> tuple[Tree, int]:
    """What is under the primes, and how many they are."""
    order = 0
    while tree.kind == "prime":
        tree, order = tree.parts[0], order + 1
    return tree, order
