"""The integral by direct quadrature along the path, in mpmath."""

import math

from hyperstokes.kit.integrals import quadrature_of
from hyperstokes.kit.reference import Mp, StoredTable, Values, log_of, mp, number

from .parameters import Parameters

TRIAL_DIGITS = (15, 48)  # the second is for an integrand that cancels
TRIAL_PIECES = 400

_feasible: dict[str, bool] = {}


def rows(table: StoredTable) -> list[int]:
    """The block's own z, and one well inside the range where the integral converges."""
    swept = [row for row, part in enumerate(table.columns["part"]) if part == "value"]
    return [0, *swept[len(swept) * 2 // 5 :][:1]]


def is_feasible(p: Values, row: Values) -> bool:
    """Not if the integrand oscillates too often, dies too slowly, or cancels to nothing."""
    try:
        for digits in TRIAL_DIGITS:
            with mp.workdps(digits):
                if value(p, row, TRIAL_PIECES) or not (row["value_re"] or row["value_im"]):
                    return True
    except ArithmeticError:
        pass
    return False


def value(p: Values, row: Values, most_pieces: float = math.inf) -> Mp:
    z = mp.exp(log_of(p["abs_z"], number(p["arg_z"]) if row["part"] == "own" else row["theta"]))
    return quadrature_of(Parameters(p).problem, z, most_pieces) * mp.exp(-row["shift"])


def reference(p: Values, row: Values) -> Values:
    """It is asked for at each precision, and the trial is made once."""
    if (key := repr((p, row["part"], row["theta"]))) not in _feasible:
        _feasible[key] = is_feasible(p, row)
    return {"value": (lambda: value(p, row)) if _feasible[key] else None, "complex_weight": None}
