"""The nodes that only the parser's trees have. They still say how the text was written, until `finished`."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from hyperstokes.errors import RefusalError
from hyperstokes.notation.trees import (
    HIGHEST_ORDER,
    Call,
    Constant,
    Derivative,
    Divisor,
    Negative,
    Number,
    Parameter,
    Power,
    Product,
    Tree,
    nodes,
)

DOT = "."  # in place of the variable, for a derivative that is written as a dot


@dataclass(frozen=True)
class Name(Tree):
    """A letter with no value. It will be the variable, the unknown, a constant, or a forgotten parameter."""

    text: str


@dataclass(frozen=True)
class Group(Tree):
    content: Tree


class Bracket(Group):
    """Those that a reader sees."""


class Braces(Group):
    """LaTeX's own, as around a fraction."""


@dataclass(frozen=True)
class Bare(Tree):
    """A function's argument that has no brackets."""

    content: Tree


@dataclass(frozen=True)
class Factor(Tree):
    operator: str  # * or /, or the gap before it (see `tokens`) if it is written side by side
    tree: Tree

    @property
    def is_side_by_side(self) -> bool:
        return self.operator not in "*/"


@dataclass(frozen=True)
class Factors(Tree):
    factors: tuple[Factor, ...]


class Exponent(Enum):
    CLOSED = auto()
    OPEN = auto()  # nothing ends it, as in x^2
    ROUND = auto()  # w^(4)
    ORDER = auto()  # w^{(4)}


@dataclass(frozen=True)
class Raised(Tree):
    base: Tree
    exponent: Tree
    form: Exponent = Exponent.CLOSED


@dataclass(frozen=True)
class Prime(Tree):
    operand: Tree
    variable: str = ""  # if it names one


@dataclass(frozen=True)
class Operator(Tree):
    """d/dz, with nothing to act on yet."""

    variable: str


def finished(tree: Tree) -> Tree:
    match tree:
        case Group(content) | Bare(content):
            return finished(content)
        case Factors(factors):
            return Product(tuple(map(finished, factors)))
        case Factor(operator, factor):
            return Divisor(finished(factor)) if operator == "/" else finished(factor)
        case Raised(base, exponent):
            return Power(finished(base), finished(exponent))
        case Prime(operand):
            inner = finished(operand)
            return Derivative(inner.operand, inner.order + 1) if isinstance(inner, Derivative) else Derivative(inner)
    return tree.mapped(finished)


def text_of(tree: Tree) -> str:
    """Of a number or a letter, within any brackets. Anything else has none."""
    tree = inside(tree)
    return tree.text if isinstance(tree, Number | Name | Parameter | Constant) else ""


def names_in(*trees: Tree) -> list[str]:
    return list(dict.fromkeys(node.text for node in nodes(*trees) if isinstance(node, Name)))


def has_operator(tree: Tree) -> bool:
    return any(isinstance(node, Operator) for node in nodes(tree))


def factors_of(tree: Tree) -> list[Factor]:
    return list(tree.factors) if isinstance(tree, Factors) else [Factor("*", tree)]


def product_of(factors: Sequence[Factor]) -> Tree:
    first, *others = factors
    return Factors((Factor("*", first.tree), *others)) if others else first.tree


def inside(tree: Tree) -> Tree:
    """Within all its outer brackets."""
    while isinstance(tree, Group):
        tree = tree.content
    return tree


def opening(tree: Tree) -> Tree:
    """What a factor starts with: the (x) of (x)^2 or (x)'."""
    while isinstance(tree, Raised | Prime):
        tree = tree.parts[0]
    return tree


def ending(tree: Tree) -> Tree:
    """What a factor ends with, if no bracket closes it: the y of e^y, -y or sin y."""
    match tree:
        case Negative() | Bare() | Factors() | Factor() | Call(argument=Bare()) | Raised(form=Exponent.OPEN):
            return ending(tree.parts[-1])
    return tree


def _order_of(tree: Tree) -> int:
    """The most derivatives that are taken of any part."""
    inner = max(map(_order_of, tree.parts), default=0)
    return inner + 1 if isinstance(tree, Prime) else inner


def derived(tree: Tree, order: int, variable: str = "") -> Tree:
    if order + _order_of(tree) > HIGHEST_ORDER:
        raise RefusalError(f"its order is over {HIGHEST_ORDER}, the limit")
    for _ in range(order):
        tree = Prime(tree, variable)
    return tree


def underived(tree: Tree) -> tuple[Tree, int]:
    """What is under the primes, and how many they are."""
    order = 0
    while isinstance(tree, Prime):
        tree, order = tree.operand, order + 1
    return tree, order
