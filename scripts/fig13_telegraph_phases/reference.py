"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Reference, Values, example_reference, log_of, mp, number


def reference(p: Values, row: Values) -> Reference:
    s = example_reference.Telegraph(number(p["t"]), log_of(p["abs_x"], row["theta"]))
    return {
        "arg_sigma0_z": lambda: mp.pi + mp.arg(s.z),
        "arg_sigma1_z": lambda: mp.pi + 2 * mp.arg(mp.sqrt(s.x) - mp.sqrt(s.t / 2)),
    }
