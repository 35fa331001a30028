"""Common factors and roots of polynomials whose coefficients are balls.

The precision is meant to be so high that a ball which contains zero can be taken for zero.
"""

from contextlib import suppress

from flint import acb, acb_mat, acb_poly, arb, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.numerics.balls import chopped

HIGHEST_DEGREE = 40  # of what is typed; twice as much may arise on the way, before a fraction is cancelled
ONE = acb_poly([1])


class UndecidedFactor(RefusalError):
    """Euclid's algorithm has lost so many digits that a remainder could be taken for zero by mistake."""


def trimmed(polynomial: acb_poly) -> acb_poly:
    """With each coefficient that may be zero made zero, so that its degree can be trusted."""
    if polynomial.degree() > 2 * HIGHEST_DEGREE:
        raise RefusalError(f"a polynomial of degree {polynomial.degree()} arises, and the limit is {HIGHEST_DEGREE}")
    return _cleaned(polynomial)


def _cleaned(polynomial: acb_poly) -> acb_poly:
    return acb_poly([0 if c.contains(0) else c for c in polynomial.coeffs()])


def quotient(a: acb_poly, b: acb_poly) -> acb_poly:
    return trimmed(divmod(a, b)[0])


def gcd(a: acb_poly, b: acb_poly) -> acb_poly:
    """The monic greatest common divisor, by Euclid's algorithm: gcd(a, b) = gcd(b, a mod b).

    >>> [complex(c) for c in gcd(acb_poly([-1, 0, 1]), acb_poly([2, 2])).coeffs()]
    [(1+0j), (1+0j)]
    """
    while b.degree() > 0:
        if b[b.degree()].rel_accuracy_bits() < ctx.prec // 4:
            raise UndecidedFactor("its polynomials have too high a degree for their common factors to be found")
        b = b * (1 / b[b.degree()])
        a, b = b, trimmed(divmod(a, b)[1])
    return ONE if b.degree() == 0 else a * (1 / a[a.degree()])


def has_repeats(polynomial: acb_poly) -> bool:
    return polynomial.degree() > 1 and gcd(polynomial, polynomial.derivative()).degree() > 0


def without_repeats(polynomial: acb_poly) -> acb_poly:
    """With the same roots, each once. A root of multiplicity m has multiplicity m - 1 in the derivative."""
    repeated = gcd(polynomial, polynomial.derivative())
    return quotient(polynomial, repeated) if repeated.degree() > 0 else polynomial


def discriminant_of(polynomial: acb_poly) -> acb:
    """The product of the roots' squared differences, up to its sign: Sylvester's resultant of it and its derivative.

    >>> abs(discriminant_of(2 * acb_poly.from_roots([0, 1, 3]))).unique_fmpz()
    36
    """
    degree = polynomial.degree()
    monic = polynomial * (1 / polynomial[degree])
    parts = ((monic.coeffs(), degree - 1), (monic.derivative().coeffs(), degree))
    return acb_mat([[0] * n + own + [0] * (rows - 1 - n) for own, rows in parts for n in range(rows)]).det()


def roots_of(polynomial: acb_poly, bits: int) -> list[acb]:
    """Of a polynomial without repeated roots. It is scaled first, as Arb's tolerance is an absolute one."""
    if polynomial.degree() < 2:
        return [chopped(-polynomial[0] / polynomial[1])] if polynomial.degree() == 1 else []
    scale = polynomial.root_bound().mid()
    for known in (bits * 3 // 4, bits // 2):  # close roots magnify the coefficients' errors
        with suppress(ValueError):
            found = polynomial(acb_poly([0, scale])).roots(tol=arb(2) ** -known, maxprec=4 * bits)
            return [chopped(root * scale) for root in found]
    raise UndecidedFactor("a polynomial's roots are too close together to be told apart")


def factored(polynomial: acb_poly) -> list[tuple[acb, int]]:
    """Each root once, with its multiplicity.

    `distinct` has once each root of at least the present multiplicity, and `rest` has what remains of those roots.
    So the roots that they share are those of a higher multiplicity.

    >>> [(round(float(root.real), 9), times) for root, times in factored(acb_poly.from_roots([2, 1, 1]))]
    [(2.0, 1), (1.0, 2)]
    """
    found, multiplicity = [], 1
    rest = gcd(polynomial, polynomial.derivative()) if polynomial.degree() > 0 else polynomial
    distinct = quotient(polynomial, rest)
    while distinct.degree() > 0:
        repeated = gcd(distinct, rest)
        found += [(root, multiplicity) for root in roots_of(quotient(distinct, repeated), ctx.prec)]
        distinct, rest, multiplicity = repeated, quotient(rest, repeated), multiplicity + 1
    return found


def resultant(a: list[acb_poly], b: list[acb_poly]) -> acb_poly:
    """Up to its sign, of two polynomials in y whose coefficients, from y^0 on, are polynomials in x.

    It vanishes at the x where they share a root, or both lose their degree. It is the determinant of Sylvester's
    matrix, by Bareiss's elimination, in which every division is exact.

    >>> x = acb_poly([0, 1])
    >>> [complex(c) for c in resultant([-x, 0 * x, ONE], [-ONE, ONE]).coeffs()]  # y^2 - x and y - 1
    [(1+0j), (-1+0j)]
    """
    size, zero = len(a) + len(b) - 2, acb_poly([])
    rows = [[zero] * n + own + [zero] * (size - n - len(own)) for own in (a, b) for n in range(size + 1 - len(own))]
    pivot = ONE
    while rows:
        rows.sort(key=lambda row: row[0].degree() < 0)
        (first, *rest), others = rows[0], rows[1:]
        if first.degree() < 0:
            return zero
        rows = [
            [
                _cleaned(_cleaned(first * entry - row[0] * top) // pivot)
                for entry, top in zip(row[1:], rest, strict=True)
            ]
            for row in others
        ]
        pivot = first
    return pivot
