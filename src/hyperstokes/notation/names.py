"""Words to names: which letters go together, and which of them are parameters or functions."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from hyperstokes.errors import RefusalError
from hyperstokes.notation.refusals import shortened, unknown_function
from hyperstokes.notation.spellings import DIFFERENTIAL, LETTERS, SPELLED_LETTERS, SYNONYMS
from hyperstokes.notation.tokens import DIGITS, TIGHT, Token, at, end_of, split_at, tokens_of
from hyperstokes.notation.trees import SPELLED_FUNCTIONS

CONSTANTS = {"i": "i", "I": "i", "j": "i", "pi": "pi", "Pi": "pi", "e": "e", "E": "e", "deg": "deg", "Degree": "deg"}
ALGEBRA_CALLS = ("D", "diff", "Diff", "Derivative")  # of Mathematica, Maple and SymPy
_OTHER_FUNCTION = re.compile(
    r"(a|ar|arc)(sin|cos|sec|csc|cosec|cot)h?|(a|ar|arc)tanh|sinc|erf[ci]?|sgn|sign|max|min|"
    r"floor|ceil|heaviside|factorial|binomial|conj(ugate)?|(log|poly|di)gamma|(bessel|airy|hankel|legendre|hyper)\w*",
    re.IGNORECASE,
)
_ALSO_NAMES = ("sign", "sgn", "max", "min", "floor", "ceil")  # which a parameter may have
_SHORT_FUNCTIONS = ("Ai", "Bi", "Ci", "Ei", "Li", "Si", "sn", "cn", "dn", "Re", "Im", "Gamma", "GAMMA")
_WHOLE_WORDS = ("ell", "hbar", "eps", "lam", "lamda")  # unless their letters have values
_LETTERED = ("word", "letter")


def parameter_name(name: str) -> str:
    """Greek letters are the same as their names."""
    try:
        tokens = [token for token in tokens_of(name) if token.text not in ("{", "}")]
    except RefusalError:
        tokens = []
    spelled = "".join(token.text for token in tokens).removesuffix("_")
    if "_" not in name:
        spelled = spelled.replace("_", "")  # a₁ is a1
    if spelled.lower() in SPELLED_FUNCTIONS or (
        _OTHER_FUNCTION.fullmatch(spelled) and spelled.lower() not in _ALSO_NAMES
    ):
        raise RefusalError(
            f"{shortened(name)!r} is a function, so it cannot name a parameter; choose another name"
        ).blaming("parameters")
    if not re.fullmatch(r"[A-Za-z]+(_?[0-9]+|_[A-Za-z0-9]+)?", spelled):
        raise RefusalError(f"{shortened(name)!r} cannot name a parameter; use letters, and digits after them").blaming(
            "parameters"
        )
    return spelled


def parameter_names(given: Collection[str]) -> list[str]:
    names = list(map(parameter_name, given))
    if len(set(names)) < len(names):
        raise RefusalError(f"two of the parameters {', '.join(given)} are the same; keep one").blaming("parameters")
    return names


def named(tokens: Sequence[Token], parameters: Collection[str]) -> list[Token]:
    """The tokens, with each word or letter as the names, parameters and functions that it holds."""
    return _with_synonyms(_Namer(_with_exponents_split(tokens, parameters), parameters).names(), parameters)


def is_eulers_number(tokens: Sequence[Token], index: int) -> bool:
    """Whether the E there is as in E^x. Outside Mathematica's notation, E^2 is more likely an energy squared."""
    if at(tokens, index + 1).text not in ("^", "**"):
        return False
    exponent = [token for token in tokens[index + 2 : end_of(tokens, index + 2)] if token.text not in "({})"]
    is_mathematica = any(a.text.isalpha() and b.text == "[" for a, b in pairwise(tokens))
    return is_mathematica or len(exponent) != 1 or not exponent[0].text.isdigit()


def _with_exponents_split(tokens: Sequence[Token], parameters: Collection[str]) -> list[Token]:
    """2E+2 is not 200 where E is a letter of the formula."""
    letters = set(parameters)
    for index, token in enumerate(tokens):
        is_energy = token.text == "E" and not is_eulers_number(tokens, index)
        if token.kind == "word" and (is_energy or at(tokens, index + 1).text == "'"):
            letters.add(token.text)
    split: list[Token] = []
    for token in tokens:
        parts = re.fullmatch(rf"({DIGITS})([eE])([+-]?)([0-9]+)", token.text)
        if not parts:
            split.append(token)
            continue
        mantissa, letter, sign, digits = parts.groups()
        is_letter = letter in letters if sign else letter + digits in letters
        if is_letter and mantissa == "1":
            raise RefusalError(
                f"{shortened(token.text)} can be read in two ways, as {letter} is a letter here; "
                f"write 10^({sign}{shortened(digits)}) or {letter} {sign} {shortened(digits)}"
            )
        # Nobody writes 20 or 0.2 as 2E+1 or 2E-1.
        if is_letter or re.fullmatch(r"[2-9]E(\+[0-9]|-1)", token.text):
            split += [token._replace(text=mantissa), Token("word", letter), *tokens_of(sign + digits)]
        else:
            split.append(token)
    return split


def _with_synonyms(tokens: list[Token], parameters: Collection[str]) -> list[Token]:
    """a_1 may be declared as a1, and ell as l. Where phi and varphi are both used, they are two letters."""
    used = {token.text for token in tokens if token.kind == "name"}
    spare = {_plainest(name): name for name in parameters if name not in used}
    settled = []
    for token in tokens:
        name, plainest = token.text, _plainest(token.text)
        if token.kind == "name":
            others = {other for other in used if _plainest(other) == plainest and _stem(other) != _stem(name)}
            same = [p for p in parameters if p.replace("_", "") == name.replace("_", "")]
            if name in parameters or same:
                token = token._replace(kind="parameter", text=name if name in parameters else same[0])
            elif plainest in spare and (not others or _stem(name) not in SYNONYMS):
                token = token._replace(kind="parameter", text=spare[plainest])
            elif name.startswith("var") and name in SYNONYMS and not others:
                token = token._replace(text=plainest)
        settled.append(token)
    return settled


def _stem(name: str) -> str:
    return re.split("[_0-9]", name)[0]


def _plainest(name: str) -> str:
    stem = _stem(name)
    return SYNONYMS.get(stem, stem) + name[len(stem) :].replace("_", "")


class _Namer:
    def __init__(self, tokens: list[Token], parameters: Collection[str]) -> None:
        self.tokens, self.parameters = tokens, parameters
        self.declared = set(map(_plainest, parameters))
        known = sorted({*parameters, *CONSTANTS, *SPELLED_LETTERS, *SPELLED_FUNCTIONS}, key=len, reverse=True)
        self.piece = re.compile("|".join([*map(re.escape, known), "."]))

    def names(self) -> list[Token]:
        done: list[Token] = []
        while self.tokens:
            if [at(self.tokens, k).text for k in (0, 2, 3)] == ["{", "}", "_"]:
                self.tokens[:3] = [self.tokens[1]._replace(gap=self.tokens[0].gap)]
            if [at(self.tokens, k).text for k in (0, 1, 3, 5)] == ["Subscript", "[", ",", "]"]:
                self.tokens[:6] = [self.tokens[2]._replace(gap=self.tokens[0].gap), *tokens_of("_"), self.tokens[4]]
            token = self.tokens.pop(0)
            command = re.fullmatch(r"\\(?!sqrt)([A-Za-z]+)", token.text)  # \sqrt takes its argument as TeX does
            if command and (command[1] in SPELLED_FUNCTIONS or _OTHER_FUNCTION.fullmatch(command[1])):
                token = token._replace(kind="word", text=command[1])
            if token.kind not in _LETTERED:
                done.append(token)
            elif self.is_function(token.text, is_method=at(done, len(done) - 1).text == "."):
                name = token.text if token.text in ALGEBRA_CALLS else token.text.lower()
                done.append(token._replace(kind="function", text=name))
            else:
                done += self.pieces(token, is_argument=at(done, len(done) - 1).text == r"\frac")
        return done

    def is_function(self, word: str, is_method: bool) -> bool:
        """One that is not supported is refused here, before its letters can be taken for factors."""
        if word.lower() in SPELLED_FUNCTIONS:
            return True
        has_bracket = at(self.tokens, 0).text in ("(", "[")
        has_comma = has_bracket and len(split_at(self.tokens[1 : end_of(self.tokens, 0) - 1], ",")) > 1
        if word in ALGEBRA_CALLS and has_bracket and (has_comma or word != "D"):
            return True
        is_declared = word in self.parameters or word[0] in self.parameters
        is_short = word in _SHORT_FUNCTIONS and has_bracket and not is_declared
        is_product = all(letter in self.parameters for letter in word[:-1])  # as m a x is
        is_long = _OTHER_FUNCTION.fullmatch(word) and (has_bracket if word in self.parameters else not is_product)
        if word[-1] in "xzt" and _OTHER_FUNCTION.fullmatch(word[:-1]) and not (is_declared or is_long):
            raise unknown_function(word[:-1])
        if is_short or is_long or is_method or (has_comma and at(self.tokens, 1).kind != "number"):
            raise unknown_function(word)
        return False

    def pieces(self, token: Token, is_argument: bool) -> list[Token]:
        word = token.text
        is_whole = token.kind == "letter" or (word in _WHOLE_WORDS and not set(word) & set(self.parameters))
        pieces = [word] if is_whole or _plainest(word) in self.declared else self.piece.findall(word)
        if pieces[-1] not in SPELLED_FUNCTIONS and (suffix := self.subscript(word) or self.digits(word, is_argument)):
            tails = [k for k in range(1 if is_whole else len(word)) if _plainest(word[k:] + suffix) in self.declared]
            if tails:
                pieces = [*self.piece.findall(word[: tails[0]]), word[tails[0] :]]
            pieces[-1] += suffix
        elif word == "lambda" and at(self.tokens, 0).text == "_":
            self.tokens.pop(0)  # Python's lambda_
        kinds = ["function" if piece in SPELLED_FUNCTIONS else "name" for piece in pieces]
        source = "".join(pieces) if token.kind == "word" else ""
        found = [Token(kind, piece, TIGHT, source) for kind, piece in zip(kinds, pieces, strict=True)]
        return [found[0]._replace(gap=token.gap), *found[1:]]

    def is_declared(self, word: str, suffix: str) -> bool:
        return any(_plainest(word[k:] + suffix) in self.declared for k in range(len(word)))

    def digits(self, word: str, is_argument: bool) -> str:
        r"""Those of a1, but not those of \frac a2 or pi2."""
        number = at(self.tokens, 0)
        if not number.text.isdigit() or is_argument:
            return ""
        is_free = number.gap == TIGHT and word not in (*CONSTANTS, DIFFERENTIAL)
        if not (is_free or self.is_declared(word, number.text)):
            return ""
        return self.tokens.pop(0).text

    def subscript(self, word: str) -> str:
        """It is taken from the tokens, where it may stand after an exponent."""
        is_raised = at(self.tokens, 0).text == "^" and at(self.tokens, 1).kind not in _LETTERED
        start = end_of(self.tokens, 1) if is_raised else 0
        first = at(self.tokens, start + 1)
        if at(self.tokens, start).text != "_" or (word == "lambda" and first.gap != TIGHT and first.text != "{"):
            return ""
        if first.kind not in (*_LETTERED, "number") and first.text != "{":
            return ""
        end = end_of(self.tokens, start + 1)
        text = "".join(token.text for token in self.tokens[start + 1 : end] if token.text not in ("{", "}"))
        if not re.fullmatch("[A-Za-z0-9]+", text):
            raise RefusalError(
                f"the subscript {shortened(text)!r} of {shortened(word)} may have only letters and digits"
            )
        rest = []
        if first.kind == "word" and text not in LETTERS.values():  # a_nz is a_n z, if a_n is declared
            cut = next((k for k in range(len(text), 0, -1) if self.is_declared(word, "_" + text[:k])), len(text))
            if word == DIFFERENTIAL:
                cut = 1
            text, rest = text[:cut], tokens_of(text[cut:])
        self.tokens[start:end] = rest
        return "_" + text
