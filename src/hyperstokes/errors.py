"""The exceptions that hyperstokes raises on purpose. Any other is a fault of ours, and is never caught."""


class RefusalError(ValueError):
    """The input is mistaken, or is outside what a method covers. The message names the cause."""


class AccuracyError(ArithmeticError):
    """The requested accuracy cannot be reached within the limits on precision and work."""


class ConfigError(RefusalError):
    """A configuration is refused. The message names the place, the value and the remedy."""


class TableError(RefusalError):
    """A table is missing, damaged, or of a newer format."""


class FigureError(RefusalError):
    """A figure is not found, or its own code is at fault. The message names the file and the line."""
