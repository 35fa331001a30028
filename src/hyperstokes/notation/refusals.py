"""The refusals that a caller may want to tell apart, and the wording that several steps share."""

from collections.abc import Sequence

from hyperstokes.errors import RefusalError
from hyperstokes.notation.tokens import Token
from hyperstokes.notation.trees import FUNCTIONS, Reading

LONGEST_ECHO = 60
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

    def __init__(self, message: str, names: Sequence[str] = (), reading: Reading | None = None) -> None:
        super().__init__(message)
        self.names, self.reading = tuple(names), reading


class NonlinearTerm(RefusalError):
    """An equation that was to be linear is not."""


def shortened(text: str) -> str:
    """Users' text, cut to a length that a message can repeat."""
    return text if len(text) <= LONGEST_ECHO else text[: LONGEST_ECHO - 3] + "..."


def unknown_function(name: str) -> RefusalError:
    return RefusalError(f"the function {shortened(name)} is not known; write it out, with {', '.join(FUNCTIONS)}")


def two_ways(typed: str, one: str, other: str) -> RefusalError:
    return RefusalError(f"{shortened(typed)} can be read in two ways; write {shortened(one)} or {shortened(other)}")


def unexpected(token: Token) -> RefusalError:
    if token.kind == "end":
        return RefusalError("it ends too early")
    hint = f"; {_HINTS[token.text]}" if token.text in _HINTS else ""
    if token.text[0] == "\\" and len(token.text) > 2:
        return RefusalError(f"the command {shortened(token.text)} is not known{hint or '; write it out'}")
    return RefusalError(f"{shortened(token.text)!r} is unexpected there{hint}")
