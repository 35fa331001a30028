"""Text to tokens, in one pass. Spacing, sizes and fonts are dropped, and each symbol gets one spelling."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hyperstokes.errors import RefusalError
from hyperstokes.notation import spellings

# What stands before a token: nothing, only the backslash of its command, a space, or one of LaTeX's spaces.
TIGHT, BACKSLASH, SPACE, WIDE = "_", "\\", " ", ","
CLOSING = {"(": ")", "[": "]", "{": "}", r"\{": r"\}"}
DIGITS = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
_DOTS = {"\u0307": r"\dot", "\u0308": r"\ddot", "\u20db": r"\dddot"}
_RAISED, _LOWERED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱⁿˣᶻᵗʸᵘˢʳᵃᵇᵏ", "₀₁₂₃₄₅₆₇₈₉ₓₜᵣₙₖₘₑ"
_FRACTIONS = "½⅓⅔¼¾⅕⅙⅛"
_FONT = "mathrm|mathit|textrm|text|mbox|operatorname"
_PATTERNS = {
    "symbol": r"\\\[[A-Z][A-Za-z]+\]|\*\*|==|:=|@@|\\[{}]",
    "degree": r"\^\s*(?:\{\s*\\circ\s*\}|\\circ\b)",
    "label": r"(?:\\q?quad\s*|\s\s)\([0-9.]{1,12}\)\s*$",
    "wide": r"~|\\[,;: ]|\\q?quad(?![A-Za-z])",
    "font": rf"\\(?:{_FONT})\s*\{{\s*(?:[A-Za-z]+|[.,])\s*\}}|\\(?:mathrm|mathit|rm)\s+[A-Za-z]+",
    "space": r"[\s$&\u2061\u2062]|\\\\(?![A-Za-z])|\\[()\[\]!]|\\(?:left|right)\."
    r"|\\(?:begin|end|label|tag|hspace)\*?\{[^{}]*\}"
    rf"|\\(?:left|right|[bB]igg?[lr]?|(?:display|text|script)style|nonumber|notag|rm|{_FONT})(?![A-Za-z])",
    "nothing": r"[\u200b\u200e\u200f\ufeff]|(?:np|numpy|math|cmath|mp|mpmath|sp|sym|sympy)\.(?=[A-Za-z])",
    "number": rf"{DIGITS}(?:[eE][+-]?[0-9]+|(?:`+[0-9.]*)?(?:\*\^[+-]?[0-9]+)?)",
    "dotted": rf"\w[{''.join(_DOTS)}]",
    "word": rf"(?:[A-Za-z](?![{''.join(_DOTS)}]))+",
    "raised": f"[{_RAISED}]+",
    "lowered": f"[{_LOWERED}]+",
    "fraction": f"[{_FRACTIONS}]",
    "other": r"\\[A-Za-z]+|.",
}
_TOKEN = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _PATTERNS.items()), re.DOTALL)


class Token(NamedTuple):
    """`kind` is number, constant or symbol; word, for letters that may be several names; or letter, for one name.

    Words and letters are told apart later, as name, parameter or function. `word` is then what a name was part of.
    """

    kind: str
    text: str
    gap: str = TIGHT
    word: str = ""


END = Token("end", "")


def tokens_of(text: str) -> list[Token]:
    if lost := spellings.lost_backslash(text):
        raise RefusalError(f'{lost}. In Python, write a raw string, r"..."; in YAML, {spellings.SAFE_QUOTING}')
    tokens: list[Token] = []
    gap = TIGHT
    for match in _TOKEN.finditer("".join(map(_ordinary, text))):
        kind = match.lastgroup or ""
        if kind == "wide" or (kind == "space" and gap != WIDE):
            gap = WIDE if kind == "wide" else SPACE
        elif kind not in ("space", "nothing"):
            first, *others = _tokens(kind, match[0])
            tokens += [first._replace(gap=BACKSLASH if gap == TIGHT and match[0][0] == "\\" else gap), *others]
            gap = TIGHT
    return tokens


def _ordinary(character: str) -> str:
    """A full-width or mathematical italic character as the usual one, and a dotted letter as a letter and its dots."""
    meaningful = (spellings.SYMBOLS, spellings.CONSTANT_SYMBOLS, spellings.LETTER_SYMBOLS)
    if character.isascii() or any(character in table for table in meaningful):
        return character
    form, *codes = unicodedata.decomposition(character).split() or [""]
    if form in ("<font>", "<wide>") or character == "µ":
        return chr(int(codes[0], 16))
    return unicodedata.normalize("NFD", character)


def _tokens(kind: str, text: str) -> Iterator[Token]:
    if kind == "number":
        yield Token("number", re.sub("`+[0-9.]*", "", text).replace("*^", "e"))  # Mathematica's 1.5`16*^-6
    elif kind == "word":
        yield Token("word", text)
    elif kind == "degree":
        yield Token("constant", "deg")
    elif kind == "label":
        raise RefusalError(
            f"the {text[text.index('(') :].strip()} at the end may be a label; remove it, or put * before it"
        )
    elif kind == "font":
        yield _in_font(text)
    elif kind == "dotted":
        yield from (Token("symbol", _DOTS[text[1]]), *tokens_of(text[0]))
    elif kind in ("raised", "lowered"):
        yield from tokens_of(f"{'^' if kind == 'raised' else '_'}{{{unicodedata.normalize('NFKC', text)}}}")
    elif kind == "fraction":
        yield from tokens_of(r"\frac{{{}}}{{{}}}".format(*unicodedata.normalize("NFKC", text).split("⁄")))
    elif text in spellings.CONSTANT_SYMBOLS:
        yield Token("constant", spellings.CONSTANT_SYMBOLS[text])
    elif text in spellings.LETTER_SYMBOLS:
        yield Token("letter", spellings.LETTER_SYMBOLS[text])
    else:
        symbol = spellings.SYMBOLS.get(text, text)
        yield from (Token("symbol", each) for each in (symbol if symbol[0] == "'" else [symbol]))


def _in_font(text: str) -> Token:
    """An upright d is a differential, and an upright e, i or j is the constant."""
    content = re.findall(r"[A-Za-z]+|[.,]", text)[-1]
    if not text.startswith(r"\mathit") and content == "d":
        return Token("letter", spellings.DIFFERENTIAL)
    if not text.startswith(r"\mathit") and content in ("e", "i", "j"):
        return Token("constant", content.replace("j", "i"))
    return Token("word" if content.isalpha() else "symbol", content)


def at(tokens: Sequence[Token], index: int) -> Token:
    return tokens[index] if 0 <= index < len(tokens) else END


def end_of(tokens: Sequence[Token], start: int) -> int:
    """The index after the token at `start`, or after all that it encloses if it is an opening bracket."""
    depth = 0
    for index in range(start, len(tokens)):
        if tokens[index].text in CLOSING:
            depth += 1
        elif tokens[index].text in CLOSING.values():
            depth -= 1
        if depth <= 0:
            return index + 1
    return len(tokens) + 1


def split_at(tokens: Sequence[Token], symbol: str) -> list[list[Token]]:
    """At each such symbol that is outside all brackets."""
    pieces: list[list[Token]] = [[]]
    index = 0
    while index < len(tokens):
        end = end_of(tokens, index)
        if tokens[index].text == symbol:
            pieces.append([])
        else:
            pieces[-1] += tokens[index:end]
        index = end
    return pieces
