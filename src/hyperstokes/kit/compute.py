"""For a figure's compute.py. Everything works in balls, at the precision that the table chooses.

A `Point` is a number with its logarithm, which names the sheet; `guarded` gives extra precision for making one. `f1`,
`f2` and `Hyperterminant` are functions of a `Point`. `Exponential` and `Pair` have the quantities of section 9, and
`widen` adds a truncation error to a ball. `Stroke` and `store_strokes` make tables of geometry, for sketches.
"""

from flint import acb, arb, ctx

from hyperstokes.errors import AccuracyError
from hyperstokes.numerics.balls import erfc, pi_i, widen
from hyperstokes.numerics.surface import Point, guarded
from hyperstokes.pipeline.computing.precision import once_per_precision, rounded
from hyperstokes.pipeline.computing.sketches import Stroke, store_strokes
from hyperstokes.pipeline.computing.table import Quantity, Table
from hyperstokes.pipeline.parameters.keys import grid
from hyperstokes.progress import with_progress
from hyperstokes.special.convolved.function import convolved_erfc
from hyperstokes.special.convolved.steps import Rows
from hyperstokes.special.hyperterminants.function import Hyperterminant, f1, f2
from hyperstokes.special.laws.comparison import LawComparison
from hyperstokes.special.laws.random_walk import law as smoothing_law
from hyperstokes.special.laws.smoothing import Exponential, Pair

__all__ = [
    "AccuracyError",
    "Exponential",
    "Hyperterminant",
    "LawComparison",
    "Pair",
    "Point",
    "Quantity",
    "Rows",
    "Stroke",
    "Table",
    "acb",
    "arb",
    "convolved_erfc",
    "ctx",
    "erfc",
    "f1",
    "f2",
    "grid",
    "guarded",
    "once_per_precision",
    "pi_i",
    "rounded",
    "smoothing_law",
    "store_strokes",
    "widen",
    "with_progress",
]
