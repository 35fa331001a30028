"""For a figure's parameters.py.

`gaussian_decay`, `sigma_decay`, `half_width`, `peak` and `judge_truncation` give the width and height of a transition.
`exponentials`, `examples` and `across_all_lines` settle the keys that the shipped figures share. `checks` has the
readers for the entries of `Numbers`, and `canonical_key` spells out a key's Greek letter.

`settle` may set `figure.seconds`, a rough cost by which long jobs are announced and short ones grouped on a cluster;
and `figure.singulants`, a dict for the explorer's complex plane, which has the keys named `sigma...` already.
"""

from hyperstokes.errors import RefusalError
from hyperstokes.notation.spellings import canonical_key
from hyperstokes.pipeline.parameters import checks, examples, exponentials
from hyperstokes.pipeline.parameters.coefficients import settle_coefficients, settle_terms
from hyperstokes.pipeline.parameters.declarations import Cost, SideTable
from hyperstokes.pipeline.parameters.keys import (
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
from hyperstokes.pipeline.parameters.perturbed import settle_graph, settle_perturbed, settle_route
from hyperstokes.pipeline.parameters.problem import ProblemKeys, settle_along, settle_path, settle_problem
from hyperstokes.pipeline.parameters.resolution import Refusal, Resolution
from hyperstokes.pipeline.parameters.several_lines import across_all_lines
from hyperstokes.pipeline.parameters.transitions import gaussian_decay, half_width, judge_truncation, peak, sigma_decay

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
    "ProblemKeys",
    "Real",
    "Refusal",
    "RefusalError",
    "Resolution",
    "SideTable",
    "Sweep",
    "Terms",
    "Whole",
    "across_all_lines",
    "canonical_key",
    "checks",
    "examples",
    "exponentials",
    "gaussian_decay",
    "half_width",
    "judge_truncation",
    "peak",
    "settle_along",
    "settle_coefficients",
    "settle_graph",
    "settle_path",
    "settle_perturbed",
    "settle_problem",
    "settle_route",
    "settle_terms",
    "sigma_decay",
]
