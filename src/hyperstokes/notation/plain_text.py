"""A tree as text that has one reading, which is that tree."""

import re
from dataclasses import dataclass
from itertools import pairwise

from hyperstokes.describing import signed_sum
from hyperstokes.notation.trees import (
    EULER,
    Call,
    Constant,
    Derivative,
    Divisor,
    Negative,
    Number,
    Parameter,
    Power,
    Product,
    Sum,
    Tree,
    Unknown,
    Variable,
    parameters_in,
)

MOST_PRIMES = 3  # a higher derivative of the unknown is w^(4)
_UPRIGHT = {"e": "ⅇ", "i": "ⅈ", "pi": r"\cpi "}  # for a constant whose letter is taken
_COMPOUND = (Sum, Product, Negative, Power, Derivative)


def plain_text(tree: Tree, variable: str, unknown: str, argument: str = "", taken: tuple[str, ...] = ()) -> str:
    """The unknown is followed by the `argument`. Parameters that are not in this tree may be `taken`."""
    taken = (*taken, *parameters_in(tree), variable, unknown)
    return _Writer(variable, unknown, argument, taken).of(tree)


@dataclass
class _Writer:
    variable: str
    unknown: str
    argument: str
    taken: tuple[str, ...]

    def of(self, tree: Tree) -> str:
        match tree:
            case Constant(text) if text in self.taken:
                return _UPRIGHT.get(text, text)
            case Number(text) | Constant(text) | Parameter(text):
                return text
            case Variable():
                return self.variable
            case Unknown():
                return self.unknown + self.argument
            case Derivative(Unknown(), order):
                return self.unknown + ("'" * order if order <= MOST_PRIMES else f"^({order})") + self.argument
            case Derivative(operand, order):
                return f"({self.of(operand)})" + "'" * order
            case Call(spelling, argument):
                return f"{spelling}({self.of(argument)})"
            case Negative(operand):
                return "-" + self.within(operand, Sum, Negative)
            case Power():
                return "^".join(self.within(part, *_COMPOUND) for part in tree.parts)
            case Sum(terms):
                return signed_sum(self.within(term, Sum) for term in terms)
        return self.product(tree.parts)

    def within(self, tree: Tree, *bracketed: type[Tree]) -> str:
        return f"({self.of(tree)})" if isinstance(tree, bracketed) else self.of(tree)

    def product(self, factors: list[Tree]) -> str:
        text = self.within(factors[0], Sum, Product, Negative)
        for before, factor in pairwise(factors):
            if isinstance(factor, Divisor):
                text = re.sub(r"\^1$", "^{1}", text)  # x^1/2 would look like a root
                text += "/" + self.within(factor.operand, Sum, Product, Negative)
            else:
                written = self.within(factor, Sum, Product, Negative)
                text += ("*" if _needs_a_sign(text, before, written) else " ") + written
        return text


def _needs_a_sign(text: str, before: Tree, factor: str) -> bool:
    """Whether a space would let the two look like a number, an argument, a longer exponent or a differential."""
    if factor.startswith("("):
        return factor.endswith("'") or not isinstance(before, Number | Sum | Product | Variable)
    if isinstance(before, Divisor) or (isinstance(before, Power) and before.base == EULER):
        return True
    return bool(re.match(r"[0-9.]|[eE]\b", factor) or re.search(r"\bd(\^\w+)?$", text))
