"""Numbers from text, evaluated in ball arithmetic and kept as decimals."""

from __future__ import annotations

import difflib
from collections.abc import Callable
from decimal import Context, Decimal
from typing import NamedTuple

from flint import acb, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.notation.ambiguities import Setting, refuse_mistyped_exponent, settled
from hyperstokes.notation.grammar import parse
from hyperstokes.notation.refusals import shortened
from hyperstokes.notation.tokens import Token, tokens_of
from hyperstokes.notation.trees import FUNCTIONS, Tree

LONGEST_EXPRESSION = 300
LARGEST_EXPONENT = 100  # every intermediate value is 0, or within 1e-100 to 1e100 in modulus
ROUNDED_DIGITS = 60
WORKING_BITS = 2400

CONSTANTS: dict[str, Callable[[], acb]] = {
    **dict.fromkeys(("i", "j"), lambda: acb(0, 1)),
    "pi": acb.pi,
    "e": lambda: acb(1).exp(),
    **dict.fromkeys(("deg", "degree", "degrees"), lambda: acb.pi() / 180),
}
_HINTS = {
    ",": "a comma is not a decimal point or a separator here; write 30.3 or 1000, and put lists in [ ]",
    ":": "a colon is not a ratio or a range here; write 1/30, or {from: 1, to: 30} for a sweep",
    "%": "write a percentage as a plain number, such as 0.05",
}
_COMMANDS = (r"\frac", r"\sqrt", r"\over")
_METHODS = {"ln": "log", "arctan": "atan", "abs": "__abs__"}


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
    """The value of an expression. A ValueError says what is wrong with it, and what to write."""
    with ctx.workprec(WORKING_BITS):
        value = ball_of(tree_of(text))
        return Exact(_decimal(value.real), _decimal(value.imag))


def tree_of(text: str) -> Tree:
    if len(text) > LONGEST_EXPRESSION:
        raise RefusalError(f"an expression may have {LONGEST_EXPRESSION} characters, and this has {len(text)}")
    tokens = tokens_of(text)
    if not tokens:
        raise RefusalError("there is no value; write a number")
    if hint := next((_HINTS[token.text] for token in tokens if token.text in _HINTS), None):
        raise RefusalError(hint)
    tokens = list(map(_named, tokens))
    refuse_mistyped_exponent(tokens)
    return settled(_with_names(parse(tokens)), Setting("number"))


def _named(token: Token) -> Token:
    """A number has no letters of its own, so case does not matter, and a word is never split."""
    name, known = token.text.lstrip("\\").lower(), [*CONSTANTS, *FUNCTIONS]
    if not name.isalpha() or token.text in _COMMANDS or token.kind == "constant":
        return token
    if name not in known:
        nearest = difflib.get_close_matches(name, known, 1)
        hint = f"did you mean {nearest[0]}?" if nearest else f"write a number, using i, pi, e, {', '.join(FUNCTIONS)}"
        raise RefusalError(f"{shortened(name)!r} is not a known name; {hint}")
    return token._replace(kind="function" if name in FUNCTIONS else "name", text=name)


def _with_names(tree: Tree) -> Tree:
    return Tree("name" if tree.kind == "constant" else tree.kind, tree.text, tuple(map(_with_names, tree.parts)))


def ball_of(tree: Tree) -> acb:
    """The value, at the present precision, of a tree whose only names are constants."""
    if tree.kind == "number":
        if len(tree.text.lower().partition("e")[2].lstrip("+-0")) > 3:
            raise RefusalError(f"the exponent of {shortened(tree.text)} is too large; the limit is {LARGEST_EXPONENT}")
        return _checked(acb(arb(format(Decimal(tree.text), "e"))))
    if tree.kind == "name":
        return CONSTANTS[tree.text]()
    if tree.kind == "prime":
        raise RefusalError("a prime is not expected there")
    value, *others = map(ball_of, tree.parts)
    if tree.kind == "call":
        return applied(tree.text, value)
    if tree.kind == "^":
        return _checked(value ** others[0])
    for operator, other in zip(tree.text[1:], others, strict=True):
        if operator == "/" and other.is_zero():
            raise RefusalError("it divides by zero")
        value = _checked(
            {"+": acb.__add__, "-": acb.__sub__, "*": acb.__mul__, "/": acb.__truediv__}[operator](value, other)
        )
    return -value if tree.kind == "negative" else value


def applied(function: str, argument: acb) -> acb:
    return _checked(acb(getattr(argument, _METHODS.get(function, function))()))


def _decimal(part: arb) -> Decimal:
    if part.is_zero():
        return Decimal(0)
    digits, _, exponent = part.mid().mid_rad_10exp(LONGEST_EXPRESSION + 40)
    long = Context(prec=LONGEST_EXPRESSION + 20).normalize(Decimal(f"{digits}e{exponent}"))
    return long if len(long.as_tuple().digits) <= LONGEST_EXPRESSION else Context(prec=ROUNDED_DIGITS).normalize(long)


def _checked(value: acb) -> acb:
    """The value, with parts that are zero to working precision made zero, so that exp(i*pi) is exactly -1."""
    limit = arb(10) ** LARGEST_EXPONENT
    if not value.is_finite() or not abs(value) < limit:
        raise RefusalError(f"part of it is infinite, undefined or larger than 1e{LARGEST_EXPONENT}")
    value = acb(*(0 if part.contains(0) else part for part in (value.real, value.imag)))
    if not value.is_zero() and abs(value) < 1 / limit:
        raise RefusalError(f"part of it is smaller than 1e-{LARGEST_EXPONENT}; write 0 if that is meant")
    return value
