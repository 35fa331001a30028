"""The sketch has no keys."""

from hyperstokes.kit.parameters import Keys


class Parameters(Keys):
    """Figure 3. A sketch, with no parameters."""
