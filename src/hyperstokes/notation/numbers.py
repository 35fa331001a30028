"""Numbers from text, evaluated in ball arithmetic and kept as decimals."""

from __future__ import annotations

import difflib
from collections.abc import Callable, Mapping
from decimal import Context, Decimal
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.notation.ambiguities import Setting, refuse_mistyped_exponent, settled
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.grammar import parse
from hyperstokes.notation.refusals import require_paired_brackets, shortened
from hyperstokes.notation.sympy_numbers import unwrapped
from hyperstokes.notation.syntax import Name
from hyperstokes.notation.tokens import Token, tokens_of
from hyperstokes.notation.trees import FUNCTIONS, SPELLED_FUNCTIONS, Constant, Leaf, Number, Tree
from hyperstokes.numerics.balls import chopped

LONGEST_EXPRESSION = 300
LARGEST_EXPONENT = 100  # every intermediate value is 0, or within 1e-100 to 1e100 in modulus
ROUNDED_DIGITS = 60
WORKING_BITS = 2400

_CONSTANTS: dict[str, Callable[[], acb]] = {
    "i": lambda: acb(0, 1),
    "pi": acb.pi,
    "e": lambda: acb(1).exp(),
    "deg": lambda: acb.pi() / 180,
}
_SPELLED_CONSTANTS = {name: name for name in _CONSTANTS} | {"j": "i", "degree": "deg", "degrees": "deg"}
_HINTS = {
    ",": "a comma is not a decimal point or a separator here; write 30.3 or 1000, and put lists in [ ]",
    ":": "a colon is not a ratio or a range here; write 1/30, or {from: 1, to: 30} for a sweep",
    "%": "write a percentage as a plain number, such as 0.05",
}
_COMMANDS = (r"\frac", r"\sqrt", r"\over")


class Exact(NamedTuple):
    """A number in canonical form: decimals in full if they end, else rounded to 60 digits."""

    real: Decimal
    imag: Decimal = Decimal(0)

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __str__(self) -> str:
        real, imag = (format(part, "f" if -5 < part.adjusted() < 15 else "e") for part in self)
        return f"{real}{'' if self.imag < 0 else '+'}{imag}j" if self.imag else real


def evaluate(text: str) -> Exact:
    """The value of an expression. A RefusalError says what is wrong with it, and what to write."""
    with ctx.workprec(WORKING_BITS):
        value = ball_of(tree_of(text))
        return Exact(_decimal(value.real), _decimal(value.imag))


def tree_of(text: str) -> Tree:
    if len(text) > LONGEST_EXPRESSION:
        raise RefusalError(f"an expression may have {LONGEST_EXPRESSION} characters, and this has {len(text)}")
    require_paired_brackets(tokens := tokens_of(text))
    tokens = unwrapped(tokens)
    if not tokens:
        raise RefusalError("there is no value; write a number")
    if hint := next((_HINTS[token.text] for token in tokens if token.text in _HINTS), None):
        raise RefusalError(hint)
    tokens = list(map(_named, tokens))
    refuse_mistyped_exponent(tokens)
    return settled(_with_constants(parse(tokens)), Setting("number"))


def _named(token: Token) -> Token:
    """A number has no letters of its own, so case does not matter, and a word is never split."""
    name, known = token.text.lstrip("\\").lower(), [*_SPELLED_CONSTANTS, *SPELLED_FUNCTIONS]
    if not name.isalpha() or token.text in _COMMANDS or token.kind == "constant":
        return token
    if name not in known:
        nearest = difflib.get_close_matches(name, known, 1)
        hint = f"did you mean {nearest[0]}?" if nearest else f"write a number, using i, pi, e, {', '.join(FUNCTIONS)}"
        raise RefusalError(f"{shortened(name)!r} is not a known name; {hint}")
    return token._replace(kind="function" if name in SPELLED_FUNCTIONS else "name", text=name)


def _with_constants(tree: Tree) -> Tree:
    return Constant(_SPELLED_CONSTANTS[tree.text]) if isinstance(tree, Name) else tree.mapped(_with_constants)


def ball_of(tree: Tree, letters: Mapping[Leaf, acb] | None = None) -> acb:
    """The value, at the present precision, of a tree whose only letters are constants and these."""
    return _Balls(letters or {}).fold(tree)


def applied(function: str, argument: acb) -> acb:
    return bounded(acb(abs(argument)) if function == "abs" else getattr(argument, function)())


class _Balls(Ring[acb]):
    """Every value on the way is checked."""

    def __init__(self, letters: Mapping[Leaf, acb]) -> None:
        self.letters = letters

    def leaf(self, leaf: Leaf) -> acb:
        if leaf in self.letters:
            return self.letters[leaf]
        if isinstance(leaf, Constant):
            return _CONSTANTS[leaf.text]()
        assert isinstance(leaf, Number)
        if len(leaf.text.lower().partition("e")[2].lstrip("+-0")) > 3:
            raise RefusalError(f"the exponent of {shortened(leaf.text)} is too large; the limit is {LARGEST_EXPONENT}")
        return bounded(acb(arb(format(Decimal(leaf.text), "e"))))

    def call(self, function: str, argument: acb) -> acb:
        return applied(function, argument)

    def add(self, left: acb, right: acb) -> acb:
        return bounded(left + right)

    def subtract(self, left: acb, right: acb) -> acb:
        return bounded(left - right)

    def multiply(self, left: acb, right: acb) -> acb:
        return bounded(left * right)

    def divide(self, left: acb, right: acb) -> acb:
        if right.is_zero():
            raise RefusalError("it divides by zero")
        return bounded(left / right)

    def power(self, base: acb, exponent: acb) -> acb:
        return bounded(base**exponent)


def _decimal(part: arb) -> Decimal:
    if part.is_zero():
        return Decimal(0)
    digits, _, exponent = part.mid().mid_rad_10exp(LONGEST_EXPRESSION + 40)
    long = Context(prec=LONGEST_EXPRESSION + 20).normalize(Decimal(f"{digits}e{exponent}"))
    return long if len(long.as_tuple().digits) <= LONGEST_EXPRESSION else Context(prec=ROUNDED_DIGITS).normalize(long)


def bounded(value: acb) -> acb:
    """The value, with parts that are zero to working precision made zero, so that exp(i*pi) is exactly -1."""
    limit = arb(10) ** LARGEST_EXPONENT
    if not value.is_finite() or not abs(value) < limit:
        raise RefusalError(f"part of it is infinite, undefined or larger than 1e{LARGEST_EXPONENT}")
    value = chopped(value)
    if not value.is_zero() and abs(value) < 1 / limit:
        raise RefusalError(f"part of it is smaller than 1e-{LARGEST_EXPONENT}; write 0 if that is meant")
    return value
