"""For a figure's parameters.py."""

from hyperstokes.parameters import checks, examples, exponentials
from hyperstokes.parameters.declarations import Cost, SideTable
from hyperstokes.parameters.keys import (
    Angles,
    Complex,
    Flag,
    Keys,
    NonZero,
    Numbers,
    Order,
    Positive,
    Real,
    Sweep,
    Terms,
    Whole,
)
from hyperstokes.parameters.resolution import Refusal, Resolution
from hyperstokes.parameters.transitions import gaussian_decay, half_width, judge_truncation, peak, sigma_decay

__all__ = [
    "Angles",
    "Complex",
    "Cost",
    "Flag",
    "Keys",
    "NonZero",
    "Numbers",
    "Order",
    "Positive",
    "Real",
    "Refusal",
    "Resolution",
    "SideTable",
    "Sweep",
    "Terms",
    "Whole",
    "checks",
    "examples",
    "exponentials",
    "gaussian_decay",
    "half_width",
    "judge_truncation",
    "peak",
    "sigma_decay",
]
