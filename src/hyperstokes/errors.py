"""The exceptions that hyperstokes raises on purpose. Any other is a fault of ours, and is never caught."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self


class RefusalError(ValueError):
    """The input is mistaken, or is outside what a method covers. The message names the cause."""

    argument = ""  # of a problem, if one of them is at fault: g, path, leading, ...

    def blaming(self, argument: str) -> Self:
        """For a message that names the argument already."""
        self.argument = argument
        return self


@contextmanager
def blamed_on(argument: str) -> Iterator[None]:
    """A refusal from within, unless it has its culprit, is blamed on this argument and starts with its name."""
    try:
        yield
    except RefusalError as refusal:
        if not refusal.argument:
            refusal.args, refusal.argument = (f"`{argument}`: {refusal}",), argument
        raise


class AccuracyError(ArithmeticError):
    """The requested accuracy cannot be reached within the limits on precision and work."""


class ConfigError(RefusalError):
    """A configuration is refused. The message names the place, the value and the remedy."""


class TableError(RefusalError):
    """A table is missing, damaged, or of a newer format."""


class FigureError(RefusalError):
    """A figure is not found, or its own code is at fault. The message names the file and the line."""
