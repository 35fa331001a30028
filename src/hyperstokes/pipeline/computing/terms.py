"""The terms of one series, from whichever kind of block provides them."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any

from flint import ctx
from mpmath import mp

from hyperstokes.describing import rough_text
from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.coefficients.analysis import LEAST_GOAL_BITS, Analysis
from hyperstokes.kinds.coefficients.singularities import Measured
from hyperstokes.kinds.perturbed.definition import subject_of
from hyperstokes.kinds.perturbed.local import LATE_COUNT, Traced, terms_at, traced
from hyperstokes.pipeline.computing.perturbed import record_equation
from hyperstokes.pipeline.computing.table import Table
from hyperstokes.pipeline.parameters.coefficients import analysis_of
from hyperstokes.pipeline.parameters.perturbed import posed_of
from hyperstokes.pipeline.parameters.problem import kind_of

RECORDED_TERMS = 120
RECORDED_DIGITS = 120
TRACED_BITS = 80  # of a singulant, for a table of doubles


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


class Terms(ABC):
    """Made from a view's settled parameters."""

    analysis: Analysis

    @abstractmethod
    def __init__(self, settled: Mapping[str, Any]) -> None: ...

    def record(self, table: Table) -> None:
        """Store the picture's title, and what `verify` needs."""
        record_series(self.analysis, table)

    def traced(self, exponent: Measured) -> Traced:
        """Where one of the analysis's singularities comes from, if that can be told."""
        return Traced(exponent)


class TypedTerms(Terms):
    def __init__(self, settled: Mapping[str, Any]) -> None:
        self.analysis = analysis_of(settled["coefficients"])


class TermsAtX(Terms):
    def __init__(self, settled: Mapping[str, Any]) -> None:
        self.posed, self.letters = posed_of(settled), settled["parameters"]
        with ctx.workprec(2 * LEAST_GOAL_BITS):
            terms = terms_at(self.posed.equation, self.posed.x, self.posed.leading, LATE_COUNT, TRACED_BITS)
            try:
                self.analysis = Analysis(terms)
            except RefusalError as refusal:  # its advice is for a list of numbers
                cause = str(refusal).partition(". ")[0]
                raise AccuracyError(f"{LATE_COUNT} terms of the series show no Borel plane, as {cause}") from None

    def record(self, table: Table) -> None:
        super().record(table)
        record_equation(self.posed, self.letters, table)
        first = complex(self.analysis.terms.values([0])[0])
        subject = subject_of(self.posed.equation)
        table.metadata["remarks"] = [
            f"{LATE_COUNT} terms of the series of {subject}, which starts with {rough_text(first, 4)}"
        ]

    def traced(self, exponent: Measured) -> Traced:
        posed = self.posed
        with ctx.workprec(TRACED_BITS):
            return traced(posed.equation, lambda: posed.points, posed.x(), complex(posed.first_terms(1)[0]), exponent)


SOURCES: dict[str, type[Terms]] = {"coefficients": TypedTerms, "small": TermsAtX}


def terms_of_block(settled: Mapping[str, Any]) -> Terms:
    return SOURCES[kind_of(settled)](settled)
