"""Appendix C: closed forms for the fronts of the pseudo-parabolic equation (C.8), in mpmath. mu is positive."""

from typing import Any

from mpmath import mp

from hyperstokes.errors import RefusalError


def general_solution(xi: Any, lam: Any, mu: Any) -> Any:
    """F of (C.9)."""
    return lam * xi - (lam**2 + 1) / (1 - (mu * lam) ** 2)


def singular_solution(p: Any, mu: Any) -> tuple[Any, Any]:
    """(xi, F) of (C.10), at the slope P = dF/dxi."""
    denominator = (1 - (mu * p) ** 2) ** 2
    return 2 * (1 + mu**2) * p / denominator, (mu**2 * p**4 + (1 + 3 * mu**2) * p**2 - 1) / denominator


def branch(xi: Any, mu: Any, which: int) -> Any:
    """F(xi) for xi > 0, on branch 1 (P < 1/mu) or 2 (P > 1/mu) of (C.11)."""
    sign = _sign(which)
    pole = 1 / mp.mpf(mu)
    low, high = (mp.mpf(0), pole) if which == 1 else (pole, 2 * pole + mp.cbrt(4 * (1 + mu**2) / (xi * mu**4)))
    with mp.extradps(mp.dps):
        for _ in range(mp.prec):  # xi(P) is monotonic on each branch
            middle = (low + high) / 2
            low, high = (middle, high) if sign * (singular_solution(middle, mu)[0] - xi) > 0 else (low, middle)
        return singular_solution(middle, mu)[1]


def branch_near_zero(xi: Any, mu: Any, which: int) -> Any:
    """The limits of (C.11) as xi -> 0."""
    if _sign(which) < 0:
        return -1 + xi**2 / (4 * (1 + mu**2))
    return 1 / mu**2 + 3 * mp.cbrt((1 + mu**2) * (xi / (2 * mu**2)) ** 2)


def branch_at_infinity(xi: Any, mu: Any, which: int) -> Any:
    """The limits of (C.11) as xi -> infinity."""
    return xi / mu + _sign(which) * mp.sqrt(2 * (1 + mu**2) * xi / mu**3)


def critical_slope(mu: Any) -> Any:
    """P* of (C.12)."""
    return mp.sqrt((mp.sqrt((1 + mu**2) * (1 + 9 * mu**2)) - 1 - 3 * mu**2) / (2 * mu**2))


def wave_speed(mu: Any) -> Any:
    """c* of (C.12)."""
    return singular_solution(critical_slope(mu), mu)[0]


def _sign(which: int) -> int:
    if which not in (1, 2):
        raise RefusalError(f"which must be 1 or 2, not {which!r}")
    return -1 if which == 1 else 1
