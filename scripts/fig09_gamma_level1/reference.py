"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from functools import partial

from hyperstokes.kit.reference import Mp, Reference, Values, definitions, example_reference, log_of, mp


def reference(p: Values, row: Values) -> Reference:
    n, log_z, log = p["N"], log_of(p["abs_z"], row["theta"]), mp.log(2j * mp.pi)
    scale = mp.exp(-4j * mp.pi * mp.exp(log_z))

    def limit(side: int) -> Mp:
        # By (5.3), where the pipeline uses quadrature.
        value = definitions.f1(log_z, mp.mpf(n) / 2, log) ** 2 / 2 - side * 1j * mp.pi * definitions.f1(
            log_z, n - 1, log + mp.log(2)
        )
        return scale * value * mp.exp((2 - n) * log_z) / (2j * mp.pi) ** 2

    return {
        "gamma": lambda: scale * example_reference.gamma_remainder(log_z, n, False, 1),
        "reciprocal": lambda: scale * example_reference.gamma_remainder(log_z, n, True, 1),
        "f2_plus": partial(limit, 1),
        "f2_minus": partial(limit, -1),
    }
