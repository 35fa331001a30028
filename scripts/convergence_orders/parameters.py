"""The figure has no keys."""

from hyperstokes.kit.parameters import Keys

GROUP = "extra"


class Parameters(Keys):
    """Beyond the paper: the errors of Theorems 9.1 to 9.4 as N grows. It has no parameters."""
