"""Appendix A: the differential equations, and the integral representation of F2."""

from typing import Any

from mpmath import mp

from hyperstokes.library.hyperterminants import hyperterminant
from hyperstokes.paper.claims.ledger import Measurement, Section, equal, order
from hyperstokes.second_opinion import definitions

SECTION = Section("A")
Z, N0, N1, SIGMA0, SIGMA1 = mp.mpc(6, 1), mp.mpf(7.25), mp.mpf(5.5), mp.mpc(1, 0.25), mp.mpc(0.5, 0.75)
N2, SIGMA2 = N0 + N1, SIGMA0 + SIGMA1


def f1(z: Any, n: Any = N0, sigma: Any = SIGMA0) -> Any:
    return hyperterminant(z, [n + 1], [sigma])


def f2(z: Any) -> Any:
    return hyperterminant(z, [N0 + 1, N1 + 1], [SIGMA0, SIGMA1])


def constant(n: Any, sigma: Any) -> Any:
    return mp.gamma(n + 1) * mp.expjpi(n) / sigma**n


def operator(y: Any, n: Any, sigma: Any) -> tuple[Any, Any]:
    """The left side of (A.1), in two parts so that their sum can be judged against their size."""
    value, slope, curvature = mp.diffs(y, Z, 2)
    return Z * curvature + (1 - n - sigma * Z) * slope, sigma * value


@SECTION.claim("appendix A", "F1 satisfies a first-order inhomogeneous ODE.")
def f1_ode() -> Measurement:
    return equal(Z * mp.diff(f1, Z) - (N0 + SIGMA0 * Z) * f1(Z), constant(N0, SIGMA0))


@SECTION.claim("appendix A", "F1 and exp(sigma0 z) z^N0 solve the same second-order ODE.")
def f1_homogeneous() -> Measurement:
    parts = [operator(y, N0, SIGMA0) for y in (f1, lambda z: mp.exp(SIGMA0 * z) * z**N0)]
    return equal([left for left, _ in parts], [right for _, right in parts])


@SECTION.claim("appendix A", "The derivative of the rescaled F1.")
def f1_rescaled() -> Measurement:
    return equal(
        mp.diff(lambda z: mp.exp(-SIGMA0 * z) * z**-N0 * f1(z), Z),
        constant(N0, SIGMA0) * mp.exp(-SIGMA0 * Z) * Z ** (-N0 - 1),
    )


@SECTION.claim("(A.1)", "F2 satisfies a second-order ODE driven by F1.")
def f2_ode() -> Measurement:
    left, right = operator(f2, N2, SIGMA2)
    return equal(left - right, constant(N1, SIGMA1) * mp.diff(f1, Z))


@SECTION.claim("after (A.1)", "The ODE of the rescaled F2.")
def f2_rescaled() -> Measurement:
    _, slope, curvature = mp.diffs(lambda z: mp.exp(-SIGMA2 * z) * z**-N2 * f2(z), Z, 2)
    forcing = constant(N1, SIGMA1) * mp.exp(-SIGMA2 * Z) * Z ** (-N2 - 1) * mp.diff(f1, Z)
    return equal(curvature + (SIGMA2 + (N2 + 1) / Z) * slope, forcing)


@SECTION.claim("(A.2), (9.10)", "F2 as a 2F1 times F1, and a single integral over F1.")
def representation() -> Measurement:
    factor = (
        SIGMA2 ** (N2 + 1)
        / (SIGMA0 ** (N0 + 1) * SIGMA1**N1)
        * definitions.hypergeometric_integral(mp.log(SIGMA1 / SIGMA0), N0, N1, 1)
    )
    integral = definitions.scaled_quad(
        lambda s: mp.exp(-SIGMA2 * s) * (Z / (Z + s)) ** N2 / (Z + s) * f1(Z + s), [0, 2, 8, 24, 60]
    )
    return equal(-factor * f1(Z, N2, SIGMA2) - constant(N1, SIGMA1) * integral, f2(Z))


@SECTION.claim("after (A.2)", "For large z, z F2 tends to minus an F2 at z = 0.")
def large_z() -> Measurement:
    at_zero = hyperterminant(0, [N0 + 2, N1 + 1], [SIGMA0, SIGMA1])
    return order(lambda scale: 10 * scale * Z * f2(10 * scale * Z) / at_zero + 1, 1)
