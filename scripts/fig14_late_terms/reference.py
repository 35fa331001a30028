"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from functools import partial

from hyperstokes.kit.reference import Reference, Values, example_reference, log_of, mp


def reference(p: Values, row: Values) -> Reference:
    arguments = mp.exp(log_of(p["abs_beta"], row["theta"])), p["r"], p["S"]
    return {
        "exact": partial(example_reference.late_multiplier, *arguments),
        "approx": lambda: 1 - example_reference.late_erfc(*arguments),
    }
