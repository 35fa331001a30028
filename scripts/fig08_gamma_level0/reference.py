"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Reference, Values, example_reference, log_of, mp


def reference(p: Values, row: Values) -> Reference:
    log_z = log_of(p["abs_z"], row["theta"])
    scale = mp.exp(-2j * mp.pi * mp.exp(log_z))
    return {
        "gamma": lambda: scale * example_reference.gamma_remainder(log_z, p["N"], False, 0),
        "reciprocal": lambda: scale * example_reference.gamma_remainder(log_z, p["N"], True, 0),
    }
