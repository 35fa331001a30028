"""Trees as plain text and as LaTeX, to show a formula as it was understood.

The text reads back to the same tree. The LaTeX has no dollar signs, and matplotlib's mathtext takes it too.
"""

import re
from typing import SupportsComplex

from hyperstokes.describing import signed_sum
from hyperstokes.errors import RefusalError
from hyperstokes.notation.numbers import tree_of
from hyperstokes.notation.plain_text import MOST_PRIMES, plain_text
from hyperstokes.notation.trees import (
    UNKNOWN,
    USUAL_VARIABLES,
    VARIABLE,
    Call,
    Constant,
    Derivative,
    Divisor,
    Leaf,
    Negative,
    Number,
    Parameter,
    Power,
    Product,
    Reading,
    Sum,
    Tree,
    Unknown,
    Variable,
    nodes,
    parameters_in,
)

_LETTER_COMMAND = re.compile(
    "alpha|beta|zeta|eta|iota|kappa|mu|nu|tau|chi|ell|hbar|(var)?(epsilon|theta|pi|rho|sigma|phi)|"
    "[Gg]amma|[Dd]elta|Theta|[Ll]ambda|[Xx]i|Pi|Sigma|[Uu]psilon|Phi|[Pp]si|[Oo]mega"
)
_CONSTANTS = {"i": r"\mathrm{i}", "e": r"\mathrm{e}", "pi": r"\pi"}
_WITHOUT_COMMAND = ("sech", "csch")  # in LaTeX
_DEGREE = r"\frac{\pi}{180}"


def as_text(what: Reading | Tree, variable: str = "z", unknown: str = "w") -> str:
    """An equation, `f = ..., g = ...`, or one tree, which needs to be told its letters."""
    if isinstance(what, Tree):
        return plain_text(what, variable, unknown)
    taken = tuple(parameters_in(*what.trees))
    if VARIABLE in nodes(*what.trees):
        is_evident = what.variable in USUAL_VARIABLES
    else:
        is_evident = what.variable == USUAL_VARIABLES[0] and not set(taken) & set(USUAL_VARIABLES)
    argument = "" if is_evident else f"({what.variable})"
    sides = [plain_text(tree, what.variable, what.unknown, argument, taken) for tree in what.trees]
    if what.unknown:
        return " = ".join([*sides, "0"][:2])
    return f"f = {sides[0]}, g = {sides[1]}"


def as_latex(what: Reading | Tree, variable: str = "z", unknown: str = "w") -> str:
    return " ".join(latex_terms(what, variable, unknown))


def latex_terms(what: Reading | Tree, variable: str = "z", unknown: str = "w") -> list[str]:
    """The LaTeX in pieces that are each valid alone. A piece starts with its sign, or with the equals sign."""
    if isinstance(what, Tree):
        return _Latex(variable, unknown).terms(what)
    first, *rest = (latex_terms(tree, what.variable, what.unknown) for tree in what.trees)
    second = rest[0] if rest else ["0"]
    if what.unknown:
        return [*first, f"= {second[0]}", *second[1:]]
    letter = latex_name(what.variable)
    first[0], second[0] = f"f({letter}) = {first[0]}", f"g({letter}) = {second[0]}"
    first[-1] += r",\ \,"
    return first + second


def latex_name(name: str) -> str:
    r"""\nu for nu, and a_{1} for a1 or a_1."""
    match = re.fullmatch(r"([A-Za-z]+)_?([A-Za-z0-9]*)", name)
    if not match:
        raise RefusalError(f"{name!r} is not a name")
    letter, subscript = map(_latex_word, match.groups())
    return f"{letter}_{{{subscript}}}" if subscript else letter


def latex_of_number(value: str | SupportsComplex | float, digits: int = 6) -> str:
    """Text such as "1/3" is set as it was typed, and a number is rounded."""
    if isinstance(value, str):
        return as_latex(tree_of(value))
    number = complex(value)
    real, imag = (_latex_decimal(f"{part:.{digits}g}") for part in (number.real, abs(number.imag)))
    if not number.imag:
        return real
    imag = _CONSTANTS["i"] if imag == "1" else rf"{imag}\,{_CONSTANTS['i']}"
    imag = f"-{imag}" if number.imag < 0 else imag
    return signed_sum([real, imag]) if number.real else imag


def _latex_word(word: str) -> str:
    if word == "eps":
        return r"\varepsilon"
    if _LETTER_COMMAND.fullmatch(word):
        return "\\" + word
    return word if len(word) < 2 or word.isdigit() else rf"\mathrm{{{word}}}"


def _latex_decimal(text: str) -> str:
    mantissa, _, exponent = text.lower().partition("e")
    if not exponent:
        return mantissa
    power = f"10^{{{int(exponent)}}}"
    return power if mantissa == "1" else rf"{mantissa} \times {power}"


class _Latex:
    def __init__(self, variable: str, unknown: str) -> None:
        self.variable, self.unknown = variable, unknown

    def terms(self, tree: Tree) -> list[str]:
        if not isinstance(tree, Sum):
            return [self.of(tree)]
        first, *others = tree.terms
        signed = (f"- {self.factor(t.operand)}" if isinstance(t, Negative) else f"+ {self.factor(t)}" for t in others)
        return [self.within_sum(first), *signed]

    def of(self, tree: Tree) -> str:
        match tree:
            case Number(text):
                return _latex_decimal(text)
            case Constant(text):
                return _CONSTANTS.get(text, _DEGREE)
            case Parameter(text):
                return latex_name(text)
            case Variable() | Unknown():
                return latex_name(self.variable if tree == VARIABLE else self.unknown)
            case Call():
                return self.call(tree)
            case Negative(operand):
                return "-" + self.factor(operand)
            case Derivative(operand, order):
                base = self.of(operand) if operand == UNKNOWN else _bracketed(self.of(operand))
                return base + ("'" * order if order <= MOST_PRIMES else f"^{{({order})}}")
            case Power(operand, exponent):
                base = self.of(operand)
                if not isinstance(operand, Leaf) or "^" in base or base == _DEGREE:
                    base = _bracketed(base)
                return f"{base}^{{{self.exponent(exponent)}}}"
            case Product((first, *others)):
                return self.product(first, others)
        return " ".join(self.terms(tree))

    def within_sum(self, tree: Tree) -> str:
        return _bracketed(self.of(tree)) if isinstance(tree, Sum) else self.of(tree)

    def factor(self, tree: Tree) -> str:
        text = self.within_sum(tree)
        return _bracketed(text) if text.startswith("-") else text

    def exponent(self, tree: Tree) -> str:
        """A simple fraction stays on one line, where it is large enough to read."""
        match tree:
            case Product((top, Divisor(bottom))) if isinstance(bottom, Leaf):
                return f"{self.within_sum(top)}/{self.of(bottom)}"
        return self.of(tree)

    def call(self, call: Call) -> str:
        inside = self.of(call.argument)
        if call.function == "sqrt":
            return rf"\sqrt{{{inside}}}"
        if call.function == "abs":
            return rf"\left|{inside}\right|"
        if call.function in _WITHOUT_COMMAND:
            return _latex_word(call.function) + _bracketed(inside)
        return "\\" + ("ln" if call.spelling == "ln" else call.function.replace("atan", "arctan")) + _bracketed(inside)

    def product(self, first: Tree, others: list[Tree]) -> str:
        """a/b*c is a fraction and then c, in the order typed."""
        sign, above = ("-", [first.operand]) if isinstance(first, Negative) else ("", [first])
        done: list[str] = []
        for factor in others:
            if not isinstance(factor, Divisor):
                above.append(factor)
                continue
            top = self.of(above[0]) if len(above) == 1 else _side_by_side(list(map(self.factor, above)))
            done.append(rf"\frac{{{top or 1}}}{{{self.of(factor.operand)}}}")
            above = []
        return sign + _side_by_side(done + list(map(self.factor, above)))


def _side_by_side(factors: list[str]) -> str:
    text = ""
    for factor in factors:
        if text and (re.match(r"[\d.]", factor) or (text[-1].isdigit() and factor.startswith(r"\frac"))):
            text += r" \cdot "
        elif text:
            text += r"\,"
        text += factor
    return text


def _bracketed(latex: str) -> str:
    return rf"\left({latex}\right)"
