"""The exceptions that hyperstokes raises on purpose, besides ValueError for arguments outside a domain."""


class AccuracyError(ArithmeticError):
    """The requested accuracy cannot be reached within the limits on precision and work."""


class ConfigError(ValueError):
    """A configuration is refused. The message names the place, the value and the remedy."""


class TableError(ValueError):
    """A table is missing, damaged, or of a newer format."""


class FigureError(ValueError):
    """A figure is not found, or its own code is at fault. The message names the file and the line."""
