"""For the compute.py and reference.py of a folder whose NEEDS is "coefficients"."""

from mpmath import mp

from hyperstokes.kinds.coefficients.analysis import Analysis
from hyperstokes.kinds.coefficients.laws import MeasuredCrossing, late_term, nearest_of, usable_corrections
from hyperstokes.kinds.coefficients.singularities import Measured
from hyperstokes.library.estimates import estimate_of
from hyperstokes.pipeline.computing.table import Table
from hyperstokes.pipeline.parameters.coefficients import analysis_of
from hyperstokes.second_opinion import coefficient_reference

RECORDED_TERMS = 120
RECORDED_DIGITS = 120

__all__ = [
    "Measured",
    "MeasuredCrossing",
    "analysis_of",
    "coefficient_reference",
    "estimate_of",
    "late_term",
    "nearest_of",
    "record_series",
    "usable_corrections",
]


def record_series(analysis: Analysis, table: Table) -> None:
    """Store the picture's title, the singularities in doubles, and the first terms as they were read, for `verify`."""
    terms = analysis.terms
    table.metadata["remarks"] = [f"{len(terms.given)} terms, {terms.quality}; {terms.opening}"]
    table.metadata["singularities"] = [
        [[float(value.real), float(value.imag)] if error.is_finite() else None for value, error in found[:3]]
        for found in analysis.singularities
    ]
    with mp.workdps(RECORDED_DIGITS):
        table.metadata["terms"] = [
            [str(mp.mpf(int(part.p)) / int(part.q)) for part in term] for term in terms.given[:RECORDED_TERMS]
        ]
