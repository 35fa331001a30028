"""The refusals that a caller may want to tell apart, and the wording that several steps share."""

from collections.abc import Sequence

from hyperstokes.errors import RefusalError
from hyperstokes.notation.tokens import BACKSLASH, CLOSING, TIGHT, Token
from hyperstokes.notation.trees import FUNCTIONS, Reading

LONGEST_ECHO = 60
_NEARBY = 16  # tokens, which are enough to find a place by
_HINTS = {
    ",": "write a decimal with a point, and leave out conditions and remarks",
    "|": "write abs(...) for a modulus",
    "=": "write one equation, with its equals sign outside all brackets",
    **dict.fromkeys(("±", "∓", r"\pm", r"\mp"), "choose one sign"),
    **dict.fromkeys((r"\hat", r"\bar", r"\tilde", r"\mathcal", r"\mathbf", r"\vec"), "use a plain letter"),
}


class MissingValues(RefusalError):
    """The letters `names` have no value. In `reading`, if there is one, they stand as parameters."""

    def __init__(self, message: str, names: Sequence[str] = (), reading: Reading | None = None) -> None:
        super().__init__(message)
        self.names, self.reading = tuple(names), reading


class UnusedValues(RefusalError):
    """The parameters `names` are not in the text, which is otherwise read as `reading`."""

    argument = "parameters"

    def __init__(self, message: str, names: Sequence[str] = (), reading: Reading | None = None) -> None:
        super().__init__(message)
        self.names, self.reading = tuple(names), reading


class ValueOfVariable(RefusalError):
    """The letter `name` is written as the variable, and is given a value."""

    def __init__(self, message: str, name: str = "") -> None:
        super().__init__(message)
        self.name = name


class NonlinearTerm(RefusalError):
    """An equation that was to be linear is not."""


def shortened(text: str) -> str:
    """Users' text, cut to a length that a message can repeat."""
    return text if len(text) <= LONGEST_ECHO else text[: LONGEST_ECHO - 3] + "..."


def unknown_function(name: str) -> RefusalError:
    return RefusalError(
        f"the function {shortened(name)} is not known; write it out, with {', '.join(FUNCTIONS)}. "
        "If its value is a constant, give that as a parameter"
    )


def value_of_variable(name: str) -> ValueOfVariable:
    return ValueOfVariable(f"{name} is written as the variable, so it cannot be a parameter as well", name)


def two_ways(typed: str, one: str, other: str) -> RefusalError:
    return RefusalError(f"{shortened(typed)} can be read in two ways; write {shortened(one)} or {shortened(other)}")


def unexpected(token: Token, before: Token) -> RefusalError:
    hint = f"; {_HINTS[token.text]}" if token.text in _HINTS else ""
    if token.text[0] == "\\" and len(token.text) > 2:
        return RefusalError(f"the command {shortened(token.text)} is not known{hint or '; write it out'}")
    place = f"after {shortened(before.text)!r}" if before.text else "at the start"
    return RefusalError(f"{shortened(token.text)!r} is unexpected {place}{hint}")


def require_paired_brackets(tokens: Sequence[Token]) -> None:
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.text in CLOSING:
            opened.append(index)
        elif token.text in CLOSING.values():
            if not opened:
                near = _echo(tokens[: index + 1][-_NEARBY:])
                raise RefusalError(f"an opening bracket is missing: the last '{token.text}' of {near} closes nothing")
            start = opened.pop()
            if token.text != (needed := CLOSING[tokens[start].text]):
                raise RefusalError(
                    f"the brackets do not match: '{token.text}' stands where '{needed}' is needed, "
                    f"in {_echo(tokens[start : index + 1])}"
                )
    if opened:
        rest = tokens[opened[-1] :]
        raise RefusalError(f"a closing bracket is missing: the first '{rest[0].text}' of {_echo(rest)} is never closed")


def _echo(tokens: Sequence[Token]) -> str:
    text = "".join(("" if token.gap in (TIGHT, BACKSLASH) else " ") + token.text for token in tokens)
    return f'"{shortened(text.strip())}"'
