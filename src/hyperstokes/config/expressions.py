"""Numbers as mathematicians type them. A small grammar evaluates them in ball arithmetic; nothing is run as code."""

from __future__ import annotations

import difflib
import re
from collections.abc import Callable
from decimal import Context, Decimal
from typing import NamedTuple

from flint import acb, arb, ctx

LONGEST_EXPRESSION = 300
DEEPEST_NESTING = 30
LARGEST_EXPONENT = 100  # every intermediate value is 0, or within 1e-100 to 1e100 in modulus
ROUNDED_DIGITS = 60
WORKING_BITS = 2400

CONSTANTS: dict[str, Callable[[], acb]] = {
    "i": lambda: acb(0, 1),
    "j": lambda: acb(0, 1),
    "pi": acb.pi,
    "e": lambda: acb(1).exp(),
}
FUNCTIONS: dict[str, Callable[[acb], acb]] = {
    "sqrt": acb.sqrt,
    "exp": acb.exp,
    "log": acb.log,
    "ln": acb.log,
    "sin": acb.sin,
    "cos": acb.cos,
    "tan": acb.tan,
    "atan": acb.atan,
    "abs": lambda x: acb(abs(x)),
}
_SPELLINGS = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("×·⋅∗", "*")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {"÷": "/", "π": " pi ", "ⅈ": " i "}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?|[a-z_]+|\S")
_HINTS = {
    ",": "a comma is not a decimal point or a separator here; write 30.3 or 1000, and put lists in [ ]",
    ":": "a colon is not a ratio or a range here; write 1/30, or {from: 1, to: 30} for a sweep",
    "°": "angles are in radians; write 30*pi/180",
    "%": "write a percentage as a plain number, such as 0.05",
}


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
    if len(text) > LONGEST_EXPRESSION:
        raise ValueError(f"an expression may have {LONGEST_EXPRESSION} characters, and this has {len(text)}")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda power: f"^({power[0].translate(_SUPERSCRIPTS)})", text)
    tokens = _TOKEN.findall(text.translate(_SPELLINGS).lower().replace("**", "^"))
    if not tokens:
        raise ValueError("there is no value; write a number")
    for token in tokens:
        if token in _HINTS:
            raise ValueError(_HINTS[token])
    with ctx.workprec(WORKING_BITS):
        value = _Parser(tokens).whole()
        return Exact(_decimal(value.real), _decimal(value.imag))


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
        raise ValueError(f"part of it is infinite, undefined or larger than 1e{LARGEST_EXPONENT}")
    value = acb(*(0 if part.contains(0) else part for part in (value.real, value.imag)))
    if not value.is_zero() and abs(value) < 1 / limit:
        raise ValueError(f"part of it is smaller than 1e-{LARGEST_EXPONENT}; write 0 if that is meant")
    return value


class _Parser:
    """Recursive descent: sum, product, signed, power, atom."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens, self.depth = ["", *reversed(tokens)], 0

    def whole(self) -> acb:
        value = self.sum()
        if self.next:
            raise ValueError(f"{self.next!r} is not expected there")
        return value

    @property
    def next(self) -> str:
        return self.tokens[-1]

    def take(self, *options: str) -> str | None:
        return self.tokens.pop() if self.next in options else None

    def sum(self) -> acb:
        value = self.product()
        while operator := self.take("+", "-"):
            value = _checked(value + self.product() if operator == "+" else value - self.product())
        return value

    def product(self) -> acb:
        value, divided = self.signed(), False
        while True:
            if operator := self.take("*", "/"):
                factor, divided = self.signed(), operator == "/"
                if divided and factor.is_zero():
                    raise ValueError("it divides by zero")
                value = _checked(value / factor if divided else value * factor)
            elif self.next[:1].isalpha() or self.next in ("(", "√"):
                if divided:
                    raise ValueError("a/b c can be read in two ways; write (a/b)*c or a/(b*c)")
                value = _checked(value * self.power())
            elif re.match(r"\.?[0-9]", self.next):
                raise ValueError(
                    f"an operator is missing before {self.next!r}; write * to multiply, and no spaces inside a number"
                )
            else:
                return value

    def signed(self) -> acb:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        return -self.power() if negative else self.power()

    def power(self) -> acb:
        base = self.atom()
        if not self.take("^"):
            return base
        exponent = self.nested(self.signed)
        if self.next in CONSTANTS:
            raise ValueError("a^b c can be read in two ways; write a^(b*c) or (a^b)*c")
        return _checked(base**exponent)

    def atom(self) -> acb:
        token = self.tokens.pop()
        if not token:
            raise ValueError("it ends too early")
        if token == "(":
            value = self.nested(self.sum)
            if not self.take(")"):
                raise ValueError("a closing bracket is missing")
            return value
        if token == "√":
            bracketed, value = self.next == "(", self.nested(self.atom)
            if not bracketed and self.next in ("pi", "e"):
                raise ValueError("√a b can be read in two ways; write √(a*b) or √a*b")
            return _checked(value.sqrt())
        if token in CONSTANTS:
            return CONSTANTS[token]()
        if token in FUNCTIONS:
            if self.next != "(":
                raise ValueError(f"{token} needs brackets, as in {token}(2)")
            return _checked(FUNCTIONS[token](self.atom()))
        if re.match(r"\.?[0-9]", token):
            if len(token.partition("e")[2].lstrip("+-0")) > 3:
                raise ValueError(f"the exponent of {token} is too large; the limit is {LARGEST_EXPONENT}")
            return _checked(acb(arb(format(Decimal(token), "e"))))
        if token[0].isalpha() or token[0] == "_":
            names = [*CONSTANTS, *FUNCTIONS]
            nearest = difflib.get_close_matches(token, names, 1)
            raise ValueError(
                f"{token!r} is not a known name; "
                + (f"did you mean {nearest[0]}?" if nearest else f"write a number, using {', '.join(names)}")
            )
        raise ValueError(f"{token!r} is not expected there")

    def nested(self, part: Callable[[], acb]) -> acb:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise ValueError(f"it is nested more than {DEEPEST_NESTING} deep")
        value = part()
        self.depth -= 1
        return value
