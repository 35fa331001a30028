"""Operators in Dx, as ore_algebra and Maple print them: x^2*Dx^2 + x*Dx - 1, often with no unknown to act on."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from hyperstokes.errors import RefusalError
from hyperstokes.notation import leibniz
from hyperstokes.notation.plain_text import plain_text
from hyperstokes.notation.refusals import shortened, two_ways
from hyperstokes.notation.syntax import (
    Braces,
    Factor,
    Factors,
    Name,
    Operator,
    Prime,
    finished,
    inside,
    names_in,
    product_of,
)
from hyperstokes.notation.tokens import Token
from hyperstokes.notation.trees import ONE, USUAL_VARIABLES, Number, Parameter, Tree, nodes, replaced
from hyperstokes.notation.unknowns import USUAL_UNKNOWNS, is_free, raised_order

_OPERATOR = re.compile(f"D({'|'.join(USUAL_VARIABLES)})?$")


def operator_word(sides: Sequence[Sequence[Token]], parameters: Collection[str]) -> str:
    """The word such as Dx, if it is an operator. In D^2x + Dx = t, and in Dy = y, it is D acting on the unknown."""
    texts = [token.text for side in sides for token in side if token.text not in parameters]
    words = {found[0] for found in map(_OPERATOR.search, texts) if found}
    if len(words) != 1 or words == {"D"} or "D" in parameters:
        return ""
    (word,) = words
    letter = word[1:]
    if letter == "z" or any(text.endswith(word) and after in ("^", "**") for text, after in pairwise(texts)):
        return word
    if letter in USUAL_UNKNOWNS:
        return ""
    if set(texts) & set(USUAL_UNKNOWNS):
        return word
    has_right_side = any(token.text != "0" for side in sides[1:] for token in side)
    if has_right_side or set(texts) & set(USUAL_VARIABLES) - {letter}:
        return ""
    if "*" not in texts:
        raise two_ways(word, f"{letter}' for the derivative of {letter}", f"1*{word} for the operator d/d{letter}")
    return word


def refuse_bracketed_powers(
    trees: Sequence[Tree], sides: Sequence[Sequence[Token]], parameters: Collection[str]
) -> None:
    """With no other derivative, Dx^(2) is a power of the operator, or x'' times a D whose value was forgotten."""
    orders = [order for order in map(raised_order, nodes(*trees)) if order]
    has_primes = any(isinstance(node, Prime | Operator) for node in nodes(*trees))
    if orders and not has_primes and (word := operator_word(sides, parameters)) and word not in parameters:
        raise RefusalError(
            f"^({orders[0]}) can be read as a power or as a derivative; if {word} is the operator d/d{word[1:]}, write "
            f"powers without brackets, as in {word}^2; if D is a constant, give it a value"
        )


def with_operator(sides: Sequence[Tree], word: str, parameters: Collection[str]) -> list[Tree]:
    """The word stands in the sides as a parameter. If there is no unknown, one is supplied."""
    variable = word[1:]
    operator = leibniz.derivative(None, "1", Parameter(variable) if variable in parameters else Name(variable))
    has_right_side = len(sides) > 1 and sides[1] != Number("0")
    operands = [part for node in nodes(*sides) if isinstance(node, Factors) for part in _after(node, word)]
    # Programs print every *, and a letter after one may be a coefficient that has no value yet.
    surer = names_in(*(operand for operand in operands if operand.is_side_by_side or has_right_side))
    letters = [name for name in names_in(*operands) if name != variable and is_free(name)]
    unknown = next((name for name in (*USUAL_UNKNOWNS, *surer) if name in letters), "")
    if not unknown:
        if has_right_side:
            raise RefusalError(f"{word} has nothing to act on; write the unknown, as in ({word}^2 - 1) f = {variable}")
        taken = (variable, *parameters, *names_in(*sides))
        unknown = next((name for name in ("w" if variable == "z" else "y", *USUAL_UNKNOWNS) if name not in taken), "Y")
        sides = [product_of([Factor("*", Braces(sides[0])), Factor("*", Name(unknown))])]
    return [replaced(_ordered(side, word, unknown), Parameter(word), operator) for side in sides]


def _after(product: Factors, word: str) -> tuple[Factor, ...]:
    """The factors after the last that holds the operator, if one does."""
    places = [k for k, factor in enumerate(product.factors) if Parameter(word) in nodes(factor)]
    return product.factors[places[-1] + 1 :] if places else ()


def _ordered(tree: Tree, word: str, unknown: str) -> Tree:
    """In a product without the unknown, what follows the last Dx goes to the front if it is constant.

    Otherwise it has two readings. Maple's products commute, so it may print x*Dx as Dx*x; ore_algebra's do not.
    """
    tree = tree.mapped(lambda part: _ordered(part, word, unknown))
    if not isinstance(tree, Factors) or Name(unknown) in nodes(tree) or Parameter(word) not in nodes(tree):
        return tree
    after = _after(tree, word)
    operators = tree.factors[: len(tree.factors) - len(after)]
    in_front = [*([Factor("*", ONE)] if after and after[0].operator == "/" else []), *after]
    if word[1:] in names_in(*after):
        typed, left, rest = (_text(product_of(factors)) for factors in (tree.factors, operators, in_front))
        raise RefusalError(
            f"{typed} can be read in two ways; write ({rest})*{left} for a coefficient, as Maple means it, or put in "
            f"the unknown, as in {left}*(({rest})*{unknown}), if it is differentiated too"
        )
    # In braces, a factor between two operators is not taken for the whole operand of the first.
    return product_of([*in_front, *(Factor(f.operator, Braces(inside(f.tree))) for f in operators)])


def _text(tree: Tree) -> str:
    for name in names_in(tree):
        tree = replaced(tree, Name(name), Parameter(name))
    return shortened(plain_text(finished(tree), "", ""))
