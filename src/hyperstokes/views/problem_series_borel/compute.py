"""The singularities that the coefficients show, in the rows of an equation's table: the given series is number 0."""

import math

from hyperstokes.kit.coefficients import Measured, estimate_of, terms_of_block
from hyperstokes.kit.compute import Quantity, Table, ctx, rounded

from .parameters import Parameters

QUANTITIES = (
    Quantity("exponent", "lambda_k of (2.3); the given series is k = 0", error="estimated"),
    Quantity("power", "mu_k of (2.3); its error is infinite if the terms do not determine it", error="estimated"),
    Quantity("multiplier", "K_kj of (2.5), for k = 0", error="estimated"),
)
ZERO = (0j, 0.0)


def compute(p: Parameters, table: Table) -> None:
    source = terms_of_block(p.settled)
    source.record(table)
    analysis = source.analysis
    traced = [source.traced(found.exponent) for found in analysis.singularities]
    singularities = [
        found._replace(exponent=own.exponent) for found, own in zip(analysis.singularities, traced, strict=True)
    ]
    for note in analysis.notes:
        table.warn("the terms leave something undetermined", note)
    rows = {(0, 0): (ZERO, ZERO, ZERO)}
    for j, found in enumerate(singularities, 1):
        rows[j, j] = cell(found.exponent), cell(found.power), ZERO
        if found.multiplier.error.is_finite():
            rows[0, j] = ZERO, ZERO, cell(found.multiplier)
    pairs = sorted(rows)
    table.column("k", "The series that switches another on", [k for k, _ in pairs])
    table.column("j", "The series that is switched on", [j for _, j in pairs])
    for index, quantity in enumerate(QUANTITIES):
        table.store(quantity, [rows[pair][index] for pair in pairs])
    table.column("between", "Always 0: only multipliers that do not depend on a side are listed", [0] * len(pairs))
    table.metadata["has_all_multipliers"] = False
    table.metadata["estimates"] = [[str(estimate_of(each)) for each in found[:3]] for found in singularities]
    table.metadata["origins"] = [
        {"points": [[float(x.real), float(x.imag)] for x in own.origins], "multiple": own.multiple} for own in traced
    ]


def cell(measured: Measured) -> tuple[complex, float]:
    if not measured.error.is_finite():
        return 0j, math.inf
    with ctx.workprec(256):
        value, rounding = rounded(measured.value.mid())
    return value, rounding + float(measured.error)
