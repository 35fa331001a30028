"""What a formula is once it has been read. `folding` gives a tree its value."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

FUNCTIONS = (
    *("sqrt", "exp", "log", "sin", "cos", "tan", "sec", "csc", "cot"),
    *("sinh", "cosh", "tanh", "sech", "csch", "coth", "atan", "abs"),
)
# Each name by which a function may be typed.
SPELLED_FUNCTIONS = {name: name for name in FUNCTIONS} | {
    "ln": "log",
    "arctan": "atan",
    "cosec": "csc",
    "cosech": "csch",
    "cotan": "cot",
    "cotanh": "coth",
}
HIGHEST_ORDER = 8
# Only these are taken for a variable that is not named, so that a forgotten parameter is not.
USUAL_VARIABLES = ("z", "x", "t", "s", "r", "u", "y", "p", "zeta", "xi", "tau", "rho", "phi", "theta", "g")


class Tree:
    """A node. Its parts are those of its fields that are trees, or tuples of trees."""

    @property
    def parts(self) -> list[Tree]:
        found: list[Tree] = []
        for field in vars(self).values():
            if isinstance(field, Tree):
                found.append(field)
            elif isinstance(field, tuple):
                found += field
        return found

    def mapped(self, change: Callable[[Tree], Tree]) -> Tree:
        """The same node, with each of its parts changed."""

        def changed(field: Any) -> Any:
            if isinstance(field, tuple):
                return tuple(map(change, field))
            return change(field) if isinstance(field, Tree) else field

        return type(self)(*map(changed, vars(self).values()))


@dataclass(frozen=True)
class Number(Tree):
    text: str  # a decimal with no sign, as it was typed


@dataclass(frozen=True)
class Constant(Tree):
    text: str  # i, pi, e or deg


@dataclass(frozen=True)
class Parameter(Tree):
    text: str


@dataclass(frozen=True)
class Variable(Tree):
    pass


@dataclass(frozen=True)
class Unknown(Tree):
    pass


@dataclass(frozen=True)
class Negative(Tree):
    operand: Tree


@dataclass(frozen=True)
class Sum(Tree):
    terms: tuple[Tree, ...]  # one that is subtracted is a Negative


@dataclass(frozen=True)
class Divisor(Tree):
    """It stands only in a product, and not first."""

    operand: Tree


@dataclass(frozen=True)
class Product(Tree):
    factors: tuple[Tree, ...]


@dataclass(frozen=True)
class Power(Tree):
    base: Tree
    exponent: Tree


@dataclass(frozen=True)
class Call(Tree):
    spelling: str
    argument: Tree

    @property
    def function(self) -> str:
        return SPELLED_FUNCTIONS[self.spelling]


@dataclass(frozen=True)
class Derivative(Tree):
    operand: Tree
    order: int = 1


Letter = Constant | Parameter | Variable | Unknown
Leaf = Number | Letter
VARIABLE, UNKNOWN, EULER, ONE = Variable(), Unknown(), Constant("e"), Number("1")


class Reading(NamedTuple):
    """The sides of an equation, of which there are one or two; or, with no unknown, an integral's f and g."""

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


def parameters_in(*trees: Tree) -> list[str]:
    return list(dict.fromkeys(node.text for node in nodes(*trees) if isinstance(node, Parameter)))


def replaced(tree: Tree, old: Tree, new: Tree) -> Tree:
    return new if tree == old else tree.mapped(lambda part: replaced(part, old, new))
