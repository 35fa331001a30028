"""Each coefficient beside the law of the late terms that was fitted to them."""

from hyperstokes.kit.coefficients import late_term, nearest_of, terms_of_block, usable_corrections
from hyperstokes.kit.compute import Quantity, Table, acb, arb, ctx, rounded, widen

from .parameters import Parameters

MOST_CORRECTIONS = 3
MOST_ROWS = 1000
BITS = 200
QUANTITIES = (
    Quantity(
        "ratio",
        "T_r over the leading term of (2.5); over the sum of their moduli if there are several",
        error="estimated",
    ),
    Quantity("law", "The leading terms of (2.5) for the nearest singularities, over the same", error="estimated"),
    Quantity("corrected", "Those with their first corrections, over the same", error="estimated"),
)


def compute(p: Parameters, table: Table) -> None:
    source = terms_of_block(p.settled)
    source.record(table)
    analysis = source.analysis
    terms, nearest = analysis.terms, nearest_of(analysis.singularities)
    corrections, indices, rows = usable_corrections(nearest, MOST_CORRECTIONS), [], []
    table.metadata |= {"corrections": corrections, "nearest": len(nearest)}
    if nearest:
        clear_of_poles = corrections + 2 - int(min(float(each.power.value.real) for each in nearest))
        indices = list(range(max(terms.nonzero[0], clear_of_poles, 1), terms.end))
        indices = indices[:: (len(indices) // MOST_ROWS) | 1]  # an odd step keeps both parities
    else:
        table.warn("there is no law to compare with", " ".join(analysis.notes))
    with ctx.workprec(BITS):
        # The scale is a convention, so it is taken as exact: the errors are those of the terms and of the law.
        for r, value in zip(indices, terms.values(indices), strict=True):
            leading = [late_term(each, r).mid() for each in nearest]
            scale = leading[0] if len(leading) == 1 else acb(sum(map(abs, leading), arb(0)))
            laws = [sum((late_term(each, r, count) for each in nearest), acb(0)) for count in (0, corrections)]
            rows.append([rounded(ball / scale) for ball in (widen(value, arb(terms.term(r).error)), *laws)])
    table.column("r", "The index of the term", indices)
    for index, quantity in enumerate(QUANTITIES):
        table.store(quantity, [row[index] for row in rows])
