"""The choice of a power series, and the variable z = x^rank in which its exponentials are exp(lambda z)."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from fractions import Fraction

from flint import acb, acb_poly, ctx

from hyperstokes.describing import rough_text, signed_sum
from hyperstokes.errors import RefusalError
from hyperstokes.kinds.nonlinear.balances import PowerTerm, Start, developed, started
from hyperstokes.kinds.nonlinear.jets import JetPolynomial, Orders
from hyperstokes.kinds.nonlinear.laurent import Laurent
from hyperstokes.numerics.balls import fraction_ball
from hyperstokes.numerics.polynomials import has_repeats, roots_of
from hyperstokes.resurgence.family import in_order

SUPPORTED = (
    "supported is a series in whole powers of 1/z whose exponentials are all exp(lambda z), with distinct lambda, "
    "where z is the variable or one power of it"
)
MOST_LISTED = 8


class NoDivergence(RefusalError):
    """No series diverges at this point, so the other of 0 and infinity may be meant."""


class NormalForm:
    """The equation for f, where y = z^power f(t) and t = 1/z.

    It is the sum, over the keys of `terms`, of their values times the product of the (z d/dz)^k y / z^power.
    """

    def __init__(self, polynomial: JetPolynomial, start: Start) -> None:
        self.order, self.terminates = polynomial.order, start.is_exact
        self.rank, characteristic = _exponentials(start)
        exponents = roots_of(characteristic, ctx.prec)
        self.exponents = [exponents[k] for k in in_order([acb(abs(e)) for e in exponents], exponents)]
        self.power = start.terms[0].power / self.rank
        self.first_terms = self._in_t({term.power / self.rank: term.coefficient for term in start.terms}, self.power)
        in_z = polynomial.in_power(self.rank).terms
        top = max(power + len(orders) * self.power for power, orders in in_z)
        grouped: dict[Orders, dict[Fraction, acb]] = {}
        for (power, orders), value in in_z.items():
            grouped.setdefault(orders, {})[power + len(orders) * self.power] = value
        self.terms = {orders: self._in_t(part, top) for orders, part in grouped.items()}
        # So many powers of t cancel in the coefficient of the highest derivative, and no more in the others.
        self.cancelled = int(top - self.power - start.linear_part()[self.order].power / self.rank)
        # A step of Newton's method takes n right coefficients to 2 n - lag.
        self.known = self.lag = 0
        if not self.terminates:
            following = start.next_terms()[0].power
            self.known = int(self.power - following / self.rank)
            self.lag = self.known - max(1, int((start.margin(following) or 0) / self.rank))

    def first_term(self, variable: str) -> str:
        """As `leading` takes it."""
        return _text([PowerTerm(self.first_terms[0], self.power * self.rank)], variable, 1)

    def _in_t(self, powers: Mapping[Fraction, acb], top: Fraction) -> Laurent:
        if any((top - power).denominator > 1 for power in powers):
            raise RefusalError(
                f"its exponentials are exp(lambda z), where z is the variable to the power {self.rank}, but its series "
                f"have fractional powers of z, which may also put lower terms in an exponent; {SUPPORTED}. Shifting "
                "the variable sometimes removes them: if `leading` holds such a shift, as x - 1.72 does, leave it out"
            )
        return Laurent.exact({int(top - power): value for power, value in powers.items()})


def normal_form(polynomial: JetPolynomial, leading: Mapping[Fraction, acb] | None, variable: str) -> NormalForm:
    """At infinity; or at 0, if no series diverges at infinity."""
    inverted = polynomial.in_power(Fraction(-1))
    try:
        with _in_the_limit(f"{variable} to infinity"):
            return NormalForm(polynomial, _chosen(polynomial, leading, variable, 1))
    except NoDivergence as at_infinity:
        try:
            with _in_the_limit(f"{variable} to 0"):
                start = _chosen(inverted, leading and {-power: c for power, c in leading.items()}, variable, -1)
                form = NormalForm(inverted, start)
        except NoDivergence as at_zero:
            if not _divergent(polynomial) and not _divergent(inverted):
                at_infinity.args = (f"{at_infinity}, and then {variable} to 0",)
            elif not _divergent(polynomial):
                raise at_zero.blaming("leading") from None
            raise at_infinity.blaming("leading") from None
    except RefusalError as refusal:
        with suppress(RefusalError):  # a refusal at 0 too is no offer
            if _divergent(inverted):
                refusal.args = (f"{refusal}. A series diverges at 0 too: for it, write the equation in 1/{variable}",)
        raise
    form.rank = -form.rank
    return form


@contextmanager
def _in_the_limit(limit: str) -> Iterator[None]:
    try:
        yield
    except RefusalError as refusal:
        refusal.args = (f"{refusal}. The limit examined is {limit}",)
        raise


def _chosen(polynomial: JetPolynomial, leading: Mapping[Fraction, acb] | None, variable: str, sign: int) -> Start:
    """The polynomial is in the variable to the power `sign`."""
    if leading is None:
        starts = _divergent(polynomial)
        if not starts:
            raise NoDivergence(_NONE_DIVERGES)
    else:
        start = started(polynomial, leading) if leading else None
        if start is None:
            others = _divergent(polynomial)
            cause = "`leading` solves nothing: no series starts so" if leading else _ZERO
            raise NoDivergence(
                f"{cause}; "
                + (f"for a power series, write {_listed(others, variable, sign)}" if others else _NONE_DIVERGES)
            )
        starts = list(developed(start))
        starts = [each for each in starts if _may_diverge(each)] or [each for each in starts if _rank(each) > 0]
        if not starts:
            raise NoDivergence(
                "the series that starts with `leading` has no exponential beside it, so it converges and there is "
                "no Stokes phenomenon"
            )
    if len(starts) > 1:
        raise RefusalError(
            f"it has {len(starts)} such power series; choose with leading = {_listed(starts, variable, sign)}"
        ).blaming("leading")
    if not starts[0].is_exact and not starts[0].next_terms():
        raise RefusalError(
            f"a logarithm enters its series after {_text(starts[0].terms, variable, sign)}; supported are series in "
            "powers alone"
        )
    return starts[0]


_ZERO = (
    "`leading` is the first term that is not 0. A solution that is exponentially small starts as one of the "
    "equation's linear part, which linear_ode takes"
)
_NONE_DIVERGES = (
    "no divergent power series was found. If the first coefficient is free, give it with "
    "`leading`. The series are in the variable: an expansion in a small parameter is not supported, so scale the "
    "parameter into the variable"
)


def _divergent(polynomial: JetPolynomial) -> list[Start]:
    return list(filter(_may_diverge, developed(Start((), polynomial))))


def _may_diverge(start: Start) -> bool:
    return not start.is_exact and _rank(start) > 0


def _rank(start: Start) -> Fraction:
    """The steepest slope of the linear part's polygon; 0 if it has no exponential solution."""
    linear, order = start.linear_part(), start.rest.order
    if order not in linear:
        return Fraction(0)
    return max([Fraction(0), *((linear[k].power - linear[order].power) / (order - k) for k in linear if k < order)])


def _exponentials(start: Start) -> tuple[Fraction, acb_poly]:
    """p, and the polynomial whose roots are the lambda of the linear part's solutions exp(lambda x^p)."""
    linear, order, rank = start.linear_part(), start.rest.order, _rank(start)
    edge = [k for k in linear if linear[k].power + k * rank == linear[order].power + order * rank]
    if any(linear[k].power > linear[min(edge)].power for k in linear):
        raise RefusalError(
            f"it has several levels of exponential: some with the power {rank} of the variable, and some with a "
            f"lower one; {SUPPORTED}"
        )
    polynomial = acb_poly(
        [linear[k].coefficient * fraction_ball(rank**k) if k in edge else 0 for k in range(min(edge), order + 1)]
    )
    if has_repeats(polynomial):
        raise RefusalError(
            f"two of its exponents are equal, which is a caustic; {SUPPORTED}. Move a parameter off this value"
        )
    return rank, polynomial


def _listed(starts: Sequence[Start], variable: str, sign: int) -> str:
    """Each with as many terms as tell it from the others."""
    texts = []
    for start in starts[:MOST_LISTED]:
        for count in range(1, len(start.terms) + 1):
            text = _text(start.terms[:count], variable, sign)
            if sum(_text(other.terms[:count], variable, sign) == text for other in starts) == 1:
                break
        texts.append(f'"{text}"')
    return " or ".join(texts) + (" or another" if len(starts) > MOST_LISTED else "")


def _text(terms: Sequence[PowerTerm], variable: str, sign: int) -> str:
    """As `leading` takes it."""
    parts = []
    for coefficient, power in terms:
        number = rough_text(coefficient)
        if coefficient.real != 0 and coefficient.imag != 0:
            number = f"({number})"
        factor = variable if sign * power == 1 else f"{variable}^({sign * power})"
        if not power:
            parts.append(number)
        else:
            parts.append(number[:-1] + factor if number in ("1", "-1") else f"{number} {factor}")
    return signed_sum(parts)
