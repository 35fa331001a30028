"""The exact numbers of SymPy and Python, such as S(3)/4 and Rational(3, 4), as plain ones."""

from collections.abc import Collection, Sequence
from itertools import pairwise

from hyperstokes.notation.tokens import Token, at, end_of, split_at, tokens_of

_FRACTIONS = ("Rational", "Fraction")
_WRAPPERS = ("S", "sympify", "Integer", "Float", "mpf", *_FRACTIONS)
_SINGLETONS = {
    "Zero": "0",
    "One": "1",
    "NegativeOne": "-1",
    "Half": "1/2",
    "Pi": "π",
    "Exp1": "ⅇ",
    "ImaginaryUnit": "ⅈ",
}
_OPEN, _CLOSE, _OVER = tokens_of("{}/")


def is_sympys(tokens: Sequence[Token]) -> bool:
    """Whether the text is in SymPy's notation, where E is Euler's number."""
    pairs = {(first.text, second.text) for first, second in pairwise(tokens)}
    has_call = bool(pairs & {(".", "diff"), ("Derivative", "(")})
    return has_call or any(token.text == "**" for token in tokens) or unwrapped(tokens) != list(tokens)


def unwrapped(tokens: Sequence[Token], parameters: Collection[str] = ()) -> list[Token]:
    """Each is put in braces, as round brackets would make y^S(2) a derivative."""
    plain = list(tokens)
    for index in reversed(range(len(plain))):
        word, after = plain[index], [at(plain, index + k).text for k in (1, 2)]
        if word.text not in _WRAPPERS or word.text in parameters:
            continue
        if word.text == "S" and after[0] == "." and after[1] in _SINGLETONS:
            end, content = index + 3, tokens_of(_SINGLETONS[after[1]])
        elif after[0] in ("(", "["):
            end = end_of(plain, index + 1)
            content = _content(word.text, plain[index + 2 : end - 1])
        else:
            continue
        if content:
            plain[index:end] = [_OPEN._replace(gap=word.gap), *content, _CLOSE]
    return plain


def _content(wrapper: str, inside: list[Token]) -> list[Token]:
    """Nothing, if it is not a number: S(x) is a function."""
    if at(inside, 0).text == "'":  # in quotes
        inside = [token for token in inside if token.text != "'"]
    if wrapper == "S" and any(token.kind in ("word", "letter") for token in inside):
        return []
    match split_at(inside, ","):
        case [top, bottom] if wrapper in _FRACTIONS:
            return [_OPEN, *top, _CLOSE, _OVER, _OPEN, *bottom, _CLOSE]
        case [number]:
            return number
    return []
