"""Other ways to write a formula (Unicode, LaTeX, Mathematica, numpy), brought to the one that the grammar reads."""

import re
import unicodedata

_CHARACTERS = str.maketrans(
    dict.fromkeys("−–‐‑", "-")
    | dict.fromkeys("×·⋅∗", "*")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | dict.fromkeys("°º˚", " deg ")
    | dict.fromkeys("′’", "'")
    | {"″": "''", "‴": "'''", "⁗": "''''", "÷": "/", "π": " pi ", "ⅈ": " i ", "ⅇ": " e "}
    | {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}  # full-width forms
)
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁽⁾", "0123456789-()")
_BRACKETS = str.maketrans("[]{}", "()()")
_REWRITES = (
    (r"\\\[(Pi|Degree)\]", r" \1 "),
    (r"\\\[ImaginaryI\]", " i "),
    (r"\\\[ExponentialE\]", " e "),
    (r"\^\s*(?:\{\s*\\circ\s*\}|\\circ\b)", " deg "),
    (r"\^\s*\{((?:\s*\\prime)+)\s*\}", r"\1"),
    (r"\s*\\prime\b", "'"),
    (r"\$|~|\\[()\[\],;:! ]|\\(?:q?quad|left|right|[bB]igg?[lr]?|displaystyle|textstyle|rm)(?![a-zA-Z])", " "),
    (r"\\(?:mathrm|mathit|text|textrm|operatorname)\s*\{([^{}]*)\}", r" \1 "),
    (r"\\(?:mathrm|mathit)\s+([a-zA-Z])", r" \1 "),
    (r"\\(?:cdot|times)(?![a-zA-Z])", "*"),
    (r"\\div(?![a-zA-Z])", "/"),
    (r"\\(?:im|imath)(?![a-zA-Z])", " i "),  # \im and \expe are the paper's own macros
    (r"\\expe(?![a-zA-Z])", " e "),
    (r"\{\s*([ei])\s*\}(?=\s*\^)", r" \1 "),
    (r"(?<=[\d.])`+[\d.]*", ""),  # Mathematica's mark of precision
    (r"(?<=[\d.])\*\^(?=[+-]?\d)", "e"),
    (r"(?<![a-zA-Z_])(?:np|numpy|math|cmath|mp|mpmath|sp|sympy)\.(?=[a-zA-Z])", ""),
    (r"\*\*", "^"),
)
_GREEK = str.maketrans({"σ": "sigma", "θ": "theta", "λ": "lambda", "β": "beta"})
_WITH_ARGUMENTS = re.compile(r"\\([tdc]?frac|sqrt)(?![a-zA-Z])")


def canonical_key(key: str) -> str:
    return unicodedata.normalize("NFKC", key).translate(_GREEK).strip()


def plain(text: str) -> str:
    """The same formula with round brackets, ASCII operators and no commands. A ValueError says what is wrong."""
    if re.search("[\a\b\f\v]|\t(?:imes|frac|ext)|\r(?:m|ight)", text):
        raise ValueError("double quotes turn a backslash into a control character; use single quotes")
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁽⁾]+", lambda raised: f"^{{{raised[0].translate(_SUPERSCRIPTS)}}}", text)
    text = text.translate(_CHARACTERS)
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    while commands := list(_WITH_ARGUMENTS.finditer(text)):
        text = _expanded(text, commands[-1])
    _require_matching(text)
    return re.sub(r"\\([a-zA-Z]+)", r" \1 ", text).translate(_BRACKETS)


def _expanded(text: str, command: re.Match[str]) -> str:
    before, rest = text[: command.start()], text[command.end() :]
    if command[1] == "sqrt":
        index = re.match(r"\s*\[([^\]]*)\]", rest)
        radicand, rest = _argument(rest[index.end() :] if index else rest, command[0])
        return before + (f"{{({radicand})^(1/({index[1]}))}}" if index else f"{{sqrt({radicand})}}") + rest
    top, rest = _argument(rest, command[0])
    bottom, rest = _argument(rest, command[0])
    if re.search(r"(?<![\^\d.])\d+\s*$", before) and top.strip().isdigit() and bottom.strip().isdigit():
        raise ValueError("a number before a fraction can be added to it or multiplied by it; write + or * between them")
    return f"{before}{{({top})/({bottom})}}{rest}"


def _argument(text: str, command: str) -> tuple[str, str]:
    """What TeX takes for an argument, a group in braces or a single symbol, and the text after it."""
    text = text.lstrip()
    if not text.startswith("{"):
        if symbol := re.match(r"\\[a-zA-Z]+|pi\b|\w", text):
            return symbol[0], " " + text[symbol.end() :]
        raise ValueError(f"{command} needs its argument in braces")
    depth = 0
    for index, character in enumerate(text):
        depth += (character == "{") - (character == "}")
        if not depth:
            return text[1:index], text[index + 1 :]
    raise ValueError("a closing bracket is missing")


def _require_matching(text: str) -> None:
    opened = []
    for character in text:
        if character in "([{":
            opened.append(")]}"["([{".index(character)])
        elif character in ")]}" and opened and (expected := opened.pop()) != character:
            raise ValueError(f"the brackets do not match: {character!r} stands where {expected!r} is needed")
