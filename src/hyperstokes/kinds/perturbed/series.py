"""The coefficients y_r(x) of the series in eps, certified, from Taylor series in x at the one point.

Each y_r is a rational function of the earlier ones and their derivatives, so the Taylor series get shorter as r grows.
"""

import math
from collections.abc import Callable, Iterable
from functools import cache, partial

from flint import acb, acb_poly, acb_series, ctx

from hyperstokes.describing import rough_text
from hyperstokes.errors import AccuracyError, RefusalError
from hyperstokes.kinds.perturbed.equation import ORDINARY_POINT, PerturbedEquation
from hyperstokes.kinds.perturbed.functions import SingularPoint, taylor_series
from hyperstokes.notation.trees import Tree
from hyperstokes.numerics.polynomials import factored, trimmed
from hyperstokes.numerics.power_series import truncated_to
from hyperstokes.progress import with_bar

LEAST_BITS = 256  # below it a multiple root could not be told from simple ones
LOST_BITS = 4  # for each term, as balls grow in the recurrence; a first guess
ZERO_BITS = 1024  # a ball that still holds 0, at so many bits over twice what the others needed, is 0
MOST_BITS = 1 << 15
CLEARLY_NEAREST = 0.8  # `leading` picks a root if it is at most so much as far from it as from the next
LONG_WORK = 80  # terms, from which progress is shown

Expand = Callable[[Tree], acb_series]


def coefficients(
    equation: PerturbedEquation,
    x: Callable[[], acb],
    leading: complex | None,
    count: int,
    bits: int,
    riccati: bool = False,
) -> list[acb]:
    """y_0 to y_(count-1), each right to so many bits. `x` gives the point at the precision of the moment.

    With `riccati` they are those of eps y'/y for the solutions of a linear equation without its forcing term.
    """
    riccati = riccati or equation.is_homogeneous
    balance, recurrence = (equation.operator(0), _by_transport) if riccati else (equation.balance, _by_orders)
    precision, zero_bits = max(LEAST_BITS, bits + 32 + LOST_BITS * count), math.inf
    while precision <= MOST_BITS:
        with ctx.workprec(precision):
            point = x()
            try:
                found = recurrence(equation, point, _first_term(equation, balance, point, leading), count)
            except SingularPoint:
                place = f"{equation.reading.variable} = {rough_text(point)}"
                raise RefusalError(
                    f"{place} is a singular point of a coefficient, so there is no series there"
                ) from None
        unsettled = [term for term in found if term.rel_accuracy_bits() < bits]
        if all(term.contains(0) and term.is_finite() for term in unsettled):
            if not unsettled or precision >= zero_bits:
                return [acb(0) if term.contains(0) else term for term in found]
            precision = zero_bits = min(2 * precision + ZERO_BITS, MOST_BITS)
        else:
            precision *= 2
    raise AccuracyError(f"the series loses over {MOST_BITS} bits; ask for fewer terms, or move off the turning point")


def roots_at(equation: PerturbedEquation, balance: dict[int, Tree], x: acb) -> list[tuple[acb, int]]:
    """The possible first terms, each with its multiplicity."""
    parameters = equation.parameters()
    values = [taylor_series(balance[d], x, parameters, 1)[0] if d in balance else 0 for d in range(max(balance) + 1)]
    polynomial = trimmed(acb_poly(values))
    return factored(polynomial) if polynomial.degree() > 0 else []


def _first_term(equation: PerturbedEquation, balance: dict[int, Tree], x: acb, leading: complex | None) -> acb:
    roots, place = roots_at(equation, balance, x), f"{equation.reading.variable} = {rough_text(x)}"
    if not roots:
        raise RefusalError(
            f"{place} is a turning point, where the series is singular: its first term is infinite or 0/0"
        )
    listed = " and ".join(rough_text(root) for root, _ in roots)
    if leading is None and roots[1:]:
        raise RefusalError(f"at {place} there are series that start with {listed}; choose one with `leading`")
    roots.sort(key=lambda root: abs(complex(root[0]) - (leading or 0)))
    nearest, second, *_ = [abs(complex(root) - (leading or 0)) for root, _ in roots] + [math.inf]
    if nearest > CLEARLY_NEAREST * second:
        raise RefusalError(f"`leading` is not clearly nearest to one of the first terms at {place}, which are {listed}")
    root, multiplicity = roots[0]
    if multiplicity == 1:
        return root
    if any(times > 1 for _, times in roots_at(equation, balance, ORDINARY_POINT)):
        raise RefusalError(
            f"the first term {rough_text(root)} is a multiple root at every {equation.reading.variable}, so the "
            f"series has fractional powers of {equation.small}, or the exponentials have a second level"
        )
    raise RefusalError(
        f"{place} is a turning point, where two series meet and every later term is infinite; move off it"
    )


def _root_series(balance: dict[int, acb_series], root: acb, length: int) -> tuple[acb_series, acb_series]:
    """The root as a function of x, and the polynomial's derivative there. Newton's method doubles the right terms."""

    def slope(y: acb_series) -> acb_series:
        return _total(d * c * y ** (d - 1) for d, c in balance.items() if d)

    y, known = acb_series([root], prec=1), 1
    while known < length:
        known = min(2 * known, length)
        with truncated_to(known):
            y = acb_series(y.coeffs(), prec=known)
            step = _total(c * y**d for d, c in balance.items()) / slope(y)
            y = acb_series([*(y[n] for n in range(known // 2)), *(y[n] - step[n] for n in range(known // 2, known))])
    return y, slope(y)


def _total(terms: Iterable[acb_series]) -> acb_series:
    return sum(terms, acb_series([]))


def _orders(count: int) -> Iterable[int]:
    return with_bar(range(1, count), "the coefficients") if count >= LONG_WORK else range(1, count)


def _by_orders(equation: PerturbedEquation, x: acb, root: acb, count: int) -> list[acb]:
    """At eps^n the equation is F'(y_0) y_n + (earlier terms) = 0, where F is its part without eps.

    A product of two series in eps takes n products at each order, so only a nonlinear equation costs count^2 of them.
    """
    # So many terms of the Taylor series are lost for each order in eps.
    loss = max(max(orders) / power for power, orders in equation.terms if any(orders))

    def length(n: int) -> int:
        return math.ceil(loss * (count - 1 - n)) + 1 + equation.order

    with truncated_to(length(0)):
        expand: Expand = partial(taylor_series, x=x, parameters=equation.parameters(), count=length(0))
        terms = {monomial: expand(tree) for monomial, tree in equation.terms.items()}
        first, slope = _root_series({len(m.orders): c for m, c in terms.items() if not m.power}, root, length(0))
        inverse, ys = 1 / slope, [first]

    def part(orders: tuple[int, ...], n: int) -> acb_series:
        """The coefficient of eps^n in that product of derivatives, with a y_n that is not yet known taken as 0."""
        if n < len(ys):
            return known_part(orders, n)
        return convolution(orders, n) if orders[1:] else acb_series([])

    @cache
    def known_part(orders: tuple[int, ...], n: int) -> acb_series:
        if not orders:
            return acb_series([] if n else [1])
        if orders[1:]:
            return convolution(orders, n)
        with truncated_to(length(n)):
            return known_part((orders[0] - 1,), n).derivative() if orders[0] else ys[n]

    def convolution(orders: tuple[int, ...], n: int) -> acb_series:
        if len(orders) == 2 and orders[0] == orders[1]:  # a square has each product twice
            half = _total(part(orders[:1], m) * part(orders[:1], n - m) for m in range((n + 1) // 2))
            return 2 * half if n % 2 else 2 * half + part(orders[:1], n // 2) ** 2
        return _total(part(orders[:-1], m) * part(orders[-1:], n - m) for m in range(n + 1))

    for n in _orders(count):
        with truncated_to(length(n)):
            rest = _total(c * part(orders, n - power) for (power, orders), c in terms.items() if power <= n)
            ys.append(-rest * inverse)
    return [y[0] for y in ys[:count]]


def _by_transport(equation: PerturbedEquation, x: acb, root: acb, count: int) -> list[acb]:
    """eps y'/y, from y = exp(integral of (p_0 / eps + p_1)) (1 + eps b_1 + eps^2 b_2 + ...).

    The b_n obey linear equations of first order, the transport equations, so this takes count products where the
    Riccati equation itself takes count^2. With every b_n = 0 at the point, the coefficient of eps^(n+1) is b_n'.
    """
    length = count + 2 * equation.order
    with truncated_to(length):
        expand: Expand = partial(taylor_series, x=x, parameters=equation.parameters(), count=length)
        terms = {(power - m[0], m[0]): expand(tree) for (power, m), tree in equation.terms.items() if m}
        p0, slope = _root_series({k: c for (power, k), c in terms.items() if not power}, root, length)
        p1 = -_conjugated(terms, p0, acb_series([])).get((1, 0), acb_series([])) / slope
        later = {(m, d): -c / slope for (m, d), c in _conjugated(terms, p0, p1).items() if m > 1}
    found, derivatives = (
        [root, p1[0]],
        [[acb_series([1], prec=length), *[acb_series([], prec=length)] * equation.order]],
    )
    for n in _orders(count - 1):
        with truncated_to(length - n):
            rate = _total(c * derivatives[n + 1 - m][d] for (m, d), c in later.items() if m <= n + 1)
            derivatives.append([rate.integral(), rate])
            while len(derivatives[n]) <= equation.order:
                derivatives[n].append(derivatives[n][-1].derivative())
        found.append(rate[0])
    return found[:count]


def _conjugated(
    terms: dict[tuple[int, int], acb_series], p0: acb_series, p1: acb_series
) -> dict[tuple[int, int], acb_series]:
    """By (m, d), the coefficient of eps^m (d/dx)^d when p0 + eps p1 + eps d/dx takes the place of eps d/dx."""

    def gathered(parts: Iterable[tuple[tuple[int, int], acb_series]]) -> dict[tuple[int, int], acb_series]:
        found: dict[tuple[int, int], acb_series] = {}
        for key, part in parts:
            found[key] = found[key] + part if key in found else part
        return found

    powers = [{(0, 0): acb_series([1])}]
    for _ in range(max(k for _, k in terms)):
        powers.append(
            gathered(
                part
                for (m, d), c in powers[-1].items()
                for part in (((m, d), p0 * c), ((m + 1, d), p1 * c + c.derivative()), ((m + 1, d + 1), c))
            )
        )
    return gathered(((m + power, d), c * part) for (power, k), c in terms.items() for (m, d), part in powers[k].items())
