"""The quantities at one row of the table, in plain mpmath, for the second opinion."""

from hyperstokes.kit.reference import Level2, Reference, Values, mp, number


def reference(p: Values, row: Values) -> Reference:
    n0, n1 = number(p["N0"]), number(p["N1"])
    u, nu = mp.mpc(row["u_re"], row["u_im"]), mp.mpc(row["nu_re"], row["nu_im"])
    s = Level2(1j * mp.pi + mp.log(n0) + u, n0, mp.mpc(0), n1, mp.log(n1 / n0) + 1j * nu, side=1)
    return {"u": lambda: u, "nu": lambda: nu, "error": lambda: s.scaled_error() / mp.sqrt(n1)}
