"""Operators in Dx, as ore_algebra and Maple print them: x^2*Dx^2 + x*Dx - 1, often with no unknown to act on."""

from collections.abc import Collection, Sequence

from hyperstokes.errors import RefusalError
from hyperstokes.notation import leibniz
from hyperstokes.notation.plain_text import plain_text
from hyperstokes.notation.refusals import shortened, two_ways
from hyperstokes.notation.syntax import Braces, Factor, Factors, Name, finished, inside, names_in, product_of
from hyperstokes.notation.tokens import Token, at
from hyperstokes.notation.trees import ONE, USUAL_VARIABLES, Number, Parameter, Tree, nodes, replaced
from hyperstokes.notation.unknowns import USUAL_UNKNOWNS

_NEVER_UNKNOWNS = ("z", "t", "s", "r")


def operator_word(sides: Sequence[Sequence[Token]], parameters: Collection[str]) -> str:
    """The word such as Dx, if it is an operator. In D^2x + Dx = t, and in Dy = y, it is D acting on the unknown."""
    tokens = [token for side in sides for token in side]
    words = {token.text for token in tokens} & {f"D{letter}" for letter in ("", *USUAL_VARIABLES)}
    if len(words) != 1 or words == {"D"} or {"D", *words} & set(parameters):
        return ""
    (word,) = words
    letter, places = word[1:], [k for k, token in enumerate(tokens) if token.text == word]
    if letter in _NEVER_UNKNOWNS or any(at(tokens, k + 1).text in ("^", "**") for k in places):
        return word
    if letter != "x":
        return ""
    if any(token.text in USUAL_UNKNOWNS for token in tokens):
        return word
    has_right_side = any(token.text != "0" for side in sides[1:] for token in side)
    if has_right_side or any(token.text in _NEVER_UNKNOWNS for token in tokens):
        return ""
    if not any(token.text == "*" for token in tokens):
        raise two_ways(word, "x' for the derivative of x", "1*Dx for the operator d/dx")
    return word


def with_operator(sides: Sequence[Tree], word: str, parameters: Collection[str]) -> list[Tree]:
    """The word stands in the sides as a parameter. If there is no unknown, one is supplied."""
    variable = word[1:]
    operator = leibniz.derivative(None, "1", Parameter(variable) if variable in parameters else Name(variable))
    operands = (part for node in nodes(*sides) if isinstance(node, Factors) for part in _after(node, word))
    unknown = next((name for name in names_in(*operands) if name in USUAL_UNKNOWNS and name != variable), "")
    if not unknown:
        if len(sides) > 1 and sides[1] != Number("0"):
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
