"""For the compute.py and reference.py of a folder whose NEEDS is "terms" or "coefficients"."""

from hyperstokes.kinds.coefficients.laws import MeasuredCrossing, late_term, nearest_of, usable_corrections
from hyperstokes.kinds.coefficients.singularities import Measured
from hyperstokes.library.estimates import estimate_of
from hyperstokes.pipeline.computing.terms import record_series, terms_of_block
from hyperstokes.pipeline.parameters.coefficients import analysis_of
from hyperstokes.second_opinion import coefficient_reference

__all__ = [
    "Measured",
    "MeasuredCrossing",
    "analysis_of",
    "coefficient_reference",
    "estimate_of",
    "late_term",
    "nearest_of",
    "record_series",
    "terms_of_block",
    "usable_corrections",
]
