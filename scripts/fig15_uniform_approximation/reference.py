"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Level2, Reference, Values, log_of, mp, number, singulant_logs


def reference(p: Values, row: Values) -> Reference:
    log0, log1 = singulant_logs(p)
    if turns := mp.nint(mp.im(log1 - log0) / (2 * mp.pi)):
        log1 -= 2j * mp.pi * turns
    s = Level2(
        log_of(p["abs_z"], row["theta"]) + 1j * (mp.pi - mp.im(log0)), number(p["N0"]), log0, number(p["N1"]), log1
    )
    return {"exact": s.f2, "approx_f1": s.f1_term, "approx_erfc": s.erfc_term, "scaled_error": s.scaled_error}
