"""Trees as plain text and as LaTeX, to show a formula as it was understood.

The text reads back to the same tree. The LaTeX has no dollar signs, and matplotlib's mathtext takes it too.
"""

import re
from typing import SupportsComplex

from hyperstokes.errors import RefusalError
from hyperstokes.notation.numbers import tree_of
from hyperstokes.notation.plain_text import MOST_PRIMES, plain_text
from hyperstokes.notation.trees import (
    PARAMETER,
    UNKNOWN,
    USUAL_VARIABLES,
    VARIABLE,
    Reading,
    Tree,
    names_in,
    parameters_in,
    underived,
    ungrouped,
)

_LETTER_COMMAND = re.compile(
    "alpha|beta|zeta|eta|iota|kappa|mu|nu|tau|chi|ell|hbar|(var)?(epsilon|theta|pi|rho|sigma|phi)|"
    "[Gg]amma|[Dd]elta|Theta|[Ll]ambda|[Xx]i|Pi|Sigma|[Uu]psilon|Phi|[Pp]si|[Oo]mega"
)
_CONSTANTS = {"i": r"\mathrm{i}", "j": r"\mathrm{i}", "e": r"\mathrm{e}", "pi": r"\pi"}
_DEGREE = r"\frac{\pi}{180}"


def as_text(what: Reading | Tree, variable: str = "z", unknown: str = "w") -> str:
    """An equation, `f = ..., g = ...`, or one tree, which needs to be told its letters."""
    if isinstance(what, Tree):
        return plain_text(ungrouped(what), variable, unknown)
    appears = VARIABLE in names_in(*what.trees)
    is_evident = what.variable in USUAL_VARIABLES if appears else what.variable == USUAL_VARIABLES[0]
    argument, taken = "" if is_evident else f"({what.variable})", tuple(parameters_in(*what.trees))
    sides = [plain_text(tree, what.variable, what.unknown, argument, taken) for tree in what.trees]
    if what.unknown:
        return " = ".join([*sides, "0"][:2])
    return f"f = {sides[0]}, g = {sides[1]}"


def as_latex(what: Reading | Tree, variable: str = "z", unknown: str = "w") -> str:
    return " ".join(latex_terms(what, variable, unknown))


def latex_terms(what: Reading | Tree, variable: str = "z", unknown: str = "w") -> list[str]:
    """The LaTeX in pieces that are each valid alone. A piece starts with its sign, or with the equals sign."""
    if isinstance(what, Tree):
        return _Latex(variable, unknown).terms(ungrouped(what))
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
    if not number.real:
        return f"-{imag}" if number.imag < 0 else imag
    return f"{real} {'-' if number.imag < 0 else '+'} {imag}"


def _latex_word(word: str) -> str:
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
        self.letters = {VARIABLE: variable, UNKNOWN: unknown}

    def terms(self, tree: Tree) -> list[str]:
        if tree.kind != "sum":
            return [self.of(tree)]
        terms = [self.within(tree.parts[0], "sum")]
        for sign, part in zip(tree.text[1:], tree.parts[1:], strict=True):
            term = self.within(part, "sum")
            terms.append(f"{sign} {_bracketed(term) if term.startswith('-') else term}")
        return terms

    def of(self, tree: Tree) -> str:
        if tree.kind == "number":
            return _latex_decimal(tree.text)
        if tree.kind == "name":
            if tree.text in self.letters or tree.text.startswith(PARAMETER):
                return latex_name(self.letters.get(tree.text, tree.text.removeprefix(PARAMETER)))
            return _CONSTANTS.get(tree.text, _DEGREE)
        if tree.kind == "call":
            return self.call(tree.text, tree.parts[0])
        if tree.kind == "negative":
            inside = self.within(tree.parts[0], "sum")
            return "-" + (_bracketed(inside) if inside.startswith("-") else inside)
        if tree.kind == "prime":
            inner, order = underived(tree)
            base = self.of(inner) if inner.text == UNKNOWN else _bracketed(self.of(inner))
            return base + ("'" * order if order <= MOST_PRIMES else f"^{{({order})}}")
        if tree.kind == "^":
            base = self.of(tree.parts[0])
            if tree.parts[0].kind not in ("name", "number") or "^" in base or base == _DEGREE:
                base = _bracketed(base)
            return f"{base}^{{{self.exponent(tree.parts[1])}}}"
        return self.product(tree) if tree.kind == "product" else " ".join(self.terms(tree))

    def within(self, tree: Tree, *bracketed: str) -> str:
        return _bracketed(self.of(tree)) if tree.kind in bracketed else self.of(tree)

    def exponent(self, tree: Tree) -> str:
        """A simple fraction stays on one line, where it is large enough to read."""
        if tree.text == "*/" and tree.parts[1].kind in ("name", "number"):
            return f"{self.within(tree.parts[0], 'sum')}/{self.of(tree.parts[1])}"
        return self.of(tree)

    def call(self, function: str, argument: Tree) -> str:
        inside = self.of(argument)
        if function == "sqrt":
            return rf"\sqrt{{{inside}}}"
        if function == "abs":
            return rf"\left|{inside}\right|"
        return "\\" + function.replace("atan", "arctan") + _bracketed(inside)

    def product(self, tree: Tree) -> str:
        """a/b*c is a fraction and then c, in the order typed."""
        sign, first = ("-", tree.parts[0].parts[0]) if tree.parts[0].kind == "negative" else ("", tree.parts[0])
        done: list[str] = []
        above = [first]
        for operator, part in zip(tree.text[1:], tree.parts[1:], strict=True):
            if operator == "*":
                above.append(part)
                continue
            top = self.of(above[0]) if len(above) == 1 else _side_by_side(list(map(self.factor, above)))
            done.append(rf"\frac{{{top or 1}}}{{{self.of(part)}}}")
            above = []
        return sign + _side_by_side(done + list(map(self.factor, above)))

    def factor(self, tree: Tree) -> str:
        text = self.within(tree, "sum")
        return _bracketed(text) if text.startswith("-") else text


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
