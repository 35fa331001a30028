"""For a figure's reference.py: the definitions in mpmath, which share no code with the tables.

`p` and `row` are `Values`, plain dicts, and `number` reads a parameter. `rows` is given a `StoredTable`. `definitions`
has the hyperterminants from their integrals; `Level2` and the functions build the paper's quantities from them.
"""

from mpmath import mp

from hyperstokes.second_opinion import definitions, example_reference, law_reference, ode_reference
from hyperstokes.second_opinion.level2_reference import (
    Level2,
    Mp,
    Reference,
    Values,
    erfc_of,
    exponential,
    level2_at,
    log_of,
    number,
    pole_terms,
    singulant_logs,
)
from hyperstokes.tables import StoredTable

Table = StoredTable  # its released name

__all__ = [
    "Level2",
    "Mp",
    "Reference",
    "StoredTable",
    "Table",
    "Values",
    "definitions",
    "erfc_of",
    "example_reference",
    "exponential",
    "law_reference",
    "level2_at",
    "log_of",
    "mp",
    "number",
    "ode_reference",
    "pole_terms",
    "singulant_logs",
]
