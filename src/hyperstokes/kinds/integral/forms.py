"""From the typed f and g to rational functions, logarithms and powers of one variable x.

x is t, or exp(frequency t) if they hold exponentials. Where f is regular at x = infinity, a singular point of f is
sent there instead, so that every saddle, pole and end point has a finite x.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from flint import acb, acb_poly

from hyperstokes.describing import rough_text
from hyperstokes.errors import RefusalError, blamed_on
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.numbers import bounded
from hyperstokes.notation.trees import ONE, VARIABLE, Call, Leaf, Power, Reading, Sum, Tree, nodes
from hyperstokes.numerics.balls import IMAG, chopped
from hyperstokes.numerics.polynomials import HIGHEST_DEGREE, factored
from hyperstokes.numerics.rational import FREE, Linear, X, number
from hyperstokes.resurgence.algebra import evaluated

CIRCULAR = ("sin", "cos", "tan", "csc", "sec", "cot")
EXPONENTIAL = ("exp", *CIRCULAR, *(f"{name}h" for name in CIRCULAR))
THE_CLASS = (
    "f' and g must both be rational in {t}, or both rational in one exponential such as exp({t}) or exp(i {t}), but "
    "g may have powers of such functions for factors"
)
INTO_F = "A factor exp(c {t}) of g can go into f, for any c, as the term -a {t} with a = c/z"
ROUNDED = 1e-3  # a ratio this near to a simple fraction was probably meant for it
NO_SHIFT = acb(0)
SIMPLE = 12  # the largest denominator of such a fraction; with more, most decimals are near to one


def tidy(value: acb) -> acb:
    """Chopped, unless it is not finite: such a ball holds zero too."""
    return chopped(value) if value.is_finite() else acb(math.inf)


class VanishingError(RefusalError):
    """A refusal that rests on a number being 0, which a ball can only suggest."""


class Outside(RefusalError):
    """What takes a formula out of the class."""


class LogTerm(NamedTuple):
    coefficient: acb
    argument: Linear


@dataclass(frozen=True)
class Form:
    """A rational function of x, plus multiples of logarithms or times powers, which are known by their trees."""

    rational: Linear
    logarithms: dict[Hashable, LogTerm]
    powers: dict[Hashable, LogTerm] = field(default_factory=dict)  # the exponentials of these; none is whole

    def scaled(self, factor: acb) -> Form:
        logarithms = {key: LogTerm(chopped(c * factor), of) for key, (c, of) in self.logarithms.items()}
        return Form(self.rational * number(factor), logarithms, self.powers)

    def __neg__(self) -> Form:
        return self.scaled(acb(-1))

    def __sub__(self, other: Form) -> Form:
        return self + -other

    def __add__(self, other: Form) -> Form:
        logarithms = dict(self.logarithms)
        for key, (c, of) in other.logarithms.items():
            logarithms[key] = LogTerm(chopped(c + logarithms[key].coefficient) if key in logarithms else c, of)
        if not self.rational.parts or not other.rational.parts:
            return Form(self.rational + other.rational, logarithms, (self if self.rational.parts else other).powers)
        ratio = Form(other.rational, {}, other.powers).times(self.powers, -1)
        if ratio.powers:
            raise Outside(
                "has a sum of terms whose fractional powers differ (take each term alone, or substitute for the root)"
            )
        return Form(self.rational + ratio.rational, logarithms, self.powers)

    def times(self, powers: Mapping[Hashable, LogTerm], exponent: int = 1) -> Form:
        """Times those powers, each raised to the exponent."""
        rational, found = self.rational, dict(self.powers)
        for key, (c, base) in powers.items():
            power = chopped(c * exponent + (found.pop(key).coefficient if key in found else 0))
            if (whole := power.unique_fmpz()) is None:
                found[key] = LogTerm(power, base)
            else:
                rational *= _whole_power(base, int(whole))
        return Form(rational, self.logarithms, found)

    def mapped(self, change: Callable[[Linear], Linear], power: int = 1) -> Form:
        """In another variable. With a `power`, u^power is the new u."""
        logarithms = {
            key: LogTerm(c / power, of) if key == VARIABLE and power > 1 else LogTerm(c, change(of))
            for key, (c, of) in self.logarithms.items()
        }
        powers = {key: LogTerm(c, change(of)) for key, (c, of) in self.powers.items()}
        return Form(change(self.rational), logarithms, powers)

    def constant(self) -> acb | None:
        return None if self.logarithms or self.powers else self.rational.constant()

    def plain(self, where: str) -> Linear:
        if self.powers:
            raise Outside(f"has a power that is not whole {where}")
        return self.factor(where)

    def factor(self, where: str) -> Linear:
        """What multiplies the powers."""
        if VARIABLE in self.logarithms:
            raise Outside("has {t} beside an exponential of {t} (in f or in g), other than as a term of f")
        if self.logarithms:
            raise Outside(f"has a logarithm {where}")
        return self.rational


class Substitution(NamedTuple):
    """u is t - shift, or exp(frequency t); x is u, or 1 / (u - origin)."""

    frequency: acb | None
    origin: acb | None = None
    shift: acb = NO_SHIFT

    @property
    def u(self) -> Linear:
        return X if self.origin is None else X.inverse() + number(self.origin)

    def x_at(self, t: acb) -> acb:
        u = t - self.shift if self.frequency is None else (self.frequency * t).exp()
        return u if self.origin is None else 1 / (u - self.origin)

    def t_at(self, x: acb) -> acb:
        """The principal one; not finite where t is infinite."""
        u = x if self.origin is None else tidy(1 / x + self.origin)
        if self.frequency is not None:
            return tidy(u.log() / self.frequency)
        return u if self.shift.is_zero() else tidy(u + self.shift)


class Integrand(NamedTuple):
    """exp(-z f) weight dx, times powers.

    In a periodic chart the first logarithm is that of u, whether or not f holds it.
    The logarithm of each power's base comes after those of f, with the coefficient 0.
    """

    chart: Substitution
    rational: Linear
    logarithms: list[LogTerm]
    slope: Linear  # df/dx
    weight: Linear  # g dt/dx, without the powers
    stretch: Linear  # dt/dx
    typed: list[Linear]  # each logarithm's argument as it was typed, which decides its principal branch
    shed: list[int]  # the power of x that has been taken out of each
    exponents: dict[int, acb]  # of the powers, by the place of their logarithms


def integrand_of(reading: Reading, parameters: Mapping[str, acb], shift: acb = NO_SHIFT) -> Integrand:
    """Only an integrand without exponentials can be shifted."""
    frequency, forms = _frequency(reading, parameters), []
    for name, tree in zip("fg", reading.trees, strict=True):
        with _within(name, reading.variable):
            forms.append(_Forms(parameters, frequency, shift, has_powers=name == "g").fold(tree))
            if name == "g":
                forms[-1].factor("of {t}")
    f, g = forms
    chart = Substitution(frequency, shift=shift)
    if frequency is not None and (power := _common_power(f, g)) > 1:
        # As for tan(t) or sin(t)^2. In the finer exponential, a regular point at t = infinity would look like a saddle.
        chart, (f, g) = (
            Substitution(frequency * power),
            (form.mapped(partial(_deflated, power), power) for form in (f, g)),
        )
    try:
        integrand = _in_chart(f, g, chart)
    except RefusalError as error:  # of too high a degree
        raise RefusalError(f"{error}{in_a_period(chart, reading.variable)}") from None
    top, under = integrand.slope.free, integrand.slope.under
    if top.degree() < 0:
        raise VanishingError(f"f does not depend on {reading.variable}, so there is nothing to expand")
    if integrand.weight.free.degree() < 0:
        raise VanishingError("g must not be zero").blaming("g")
    if top.degree() >= under.degree() - 1:
        return integrand
    origin = min((root for root, _ in factored(under)), key=lambda root: (float(root.real), float(root.imag)))
    f, g = (form.mapped(partial(_inverted, origin)) for form in (f, g))
    integrand = _in_chart(f, g, chart._replace(origin=origin))
    return _regular_at_zero(integrand) if frequency is None else integrand


def _regular_at_zero(integrand: Integrand) -> Integrand:
    """f is regular at x = 0, so the log(x) in its logarithms add up to nothing, as in atan(t). Each is taken out."""
    logarithms, shed = list(integrand.logarithms), list(integrand.shed)
    for n, (coefficient, argument) in enumerate(integrand.logarithms):
        if n not in integrand.exponents:
            (above, top), (below, under) = _without_zeros(argument.free), _without_zeros(argument.under)
            logarithms[n], shed[n] = LogTerm(coefficient, Linear({FREE: top}, under)), above - below
    return integrand._replace(logarithms=logarithms, shed=shed)


def _without_zeros(polynomial: acb_poly) -> tuple[int, acb_poly]:
    """The power of x that divides it, and the quotient."""
    coefficients = polynomial.coeffs()
    power = next(n for n, c in enumerate(coefficients) if not c.contains(0))
    return power, acb_poly(coefficients[power:])


def in_a_period(chart: Substitution, variable: str) -> str:
    """To follow a refusal for size, which rates with a small common measure bring about."""
    if chart.frequency is None:
        return ""
    measure = f", since f' and g are taken as functions of exp({rough_text(chart.frequency)} {{t}}). {INTO_F}"
    return measure.replace("{t}", variable)


@contextmanager
def _within(name: str, variable: str) -> Iterator[None]:
    """What goes wrong is blamed on f or on g, whichever is named."""
    with blamed_on(name):
        try:
            yield
        except Outside as cause:
            raise RefusalError(f"{name} {cause}; {THE_CLASS}".replace("{t}", variable)).blaming(name) from None


def _common_power(f: Form, g: Form) -> int:
    """The highest power of u of which all is a function, but for a term in t itself."""
    functions = [f.rational, g.rational, *(log.argument for key, log in f.logarithms.items() if key != VARIABLE)]
    functions += [power.argument for power in g.powers.values()]
    polynomials = (part.coeffs() for function in functions for part in (function.free, function.under))
    return math.gcd(*(n for coefficients in polynomials for n, c in enumerate(coefficients) if not c.is_zero()))


def _deflated(power: int, function: Linear) -> Linear:
    """As a function of u^power."""
    top, under = (acb_poly(part.coeffs()[::power]) for part in (function.free, function.under))
    return Linear({FREE: top}, under)


def _inverted(origin: acb, function: Linear) -> Linear:
    """As a function of x = 1 / (u - origin)."""
    length = max(function.free.degree(), function.under.degree()) + 1
    shifted = (part(acb_poly([origin, 1])) for part in (function.free, function.under))
    top, under = (acb_poly([part[n] for n in reversed(range(length))]) for part in shifted)
    return Linear.of({FREE: top}, under)


def _in_chart(f: Form, g: Form, chart: Substitution) -> Integrand:
    logarithms = [log for key, log in f.logarithms.items() if key != VARIABLE and not log.coefficient.is_zero()]
    stretch = chart.u.derivative()
    if chart.frequency is not None:
        logarithms.insert(0, f.logarithms.get(VARIABLE, LogTerm(acb(0), chart.u)))
        stretch /= chart.u * number(chart.frequency)
    slope = f.rational.derivative()
    for coefficient, argument in logarithms:
        slope += argument.derivative() / argument * number(coefficient)
    exponents = {n: power.coefficient for n, power in enumerate(g.powers.values(), len(logarithms))}
    logarithms += [LogTerm(acb(0), power.argument) for power in g.powers.values()]
    typed, weight = [log.argument for log in logarithms], g.rational * stretch
    return Integrand(chart, f.rational, logarithms, slope, weight, stretch, typed, [0] * len(typed), exponents)


def _exponent(tree: Tree, parameters: Mapping[str, acb]) -> tuple[acb, acb] | None:
    """a and b, if this node is a function of exp(a t + b)."""
    is_exponential = isinstance(tree, Power) or (isinstance(tree, Call) and tree.function in EXPONENTIAL)
    if not is_exponential or VARIABLE not in nodes(tree.parts[-1]):
        return None
    try:
        inside = evaluated(tree.parts[-1], parameters)
    except RefusalError:
        inside = None
    if inside is None or inside.under.degree() > 0 or inside.free.degree() > 1:
        raise Outside("has an exponential or a sine of more than a {t} + b")
    factor = IMAG if isinstance(tree, Call) and tree.function in CIRCULAR else acb(1)
    if isinstance(tree, Power):
        base = None if VARIABLE in nodes(tree.base) else evaluated(tree.base, parameters).constant()
        if base is None or base.is_zero():
            raise Outside("has {t} in the exponent of something other than a non-zero number")
        factor = chopped(base).log()
    return chopped(factor * inside.free[1] / inside.under[0]), factor * inside.free[0] / inside.under[0]


def _frequency(reading: Reading, parameters: Mapping[str, acb]) -> acb | None:
    """The largest of which all the rates are whole multiples."""
    rates, owners = [], []
    for name, tree in zip("fg", reading.trees, strict=True):
        with _within(name, reading.variable):
            for node in nodes(tree):
                if (exponent := _exponent(node, parameters)) and not exponent[0].is_zero():
                    rates.append(exponent[0])
                    owners.append(name)
    if not rates:
        return None
    ratios = [Fraction(float((rate / rates[0]).real)).limit_denominator(HIGHEST_DEGREE) for rate in rates]
    for rate, ratio, owner in zip(rates, ratios, owners, strict=True):
        if not (rate * ratio.denominator - rates[0] * ratio.numerator).contains(0):
            is_nearly = ratio and ratio.denominator <= SIMPLE and abs(complex(rate / rates[0]) - ratio) < ROUNDED
            advice = f'If it is meant to be {ratio}, give fractions as text, such as "{ratio}"' if is_nearly else INTO_F
            raise RefusalError(
                f"the exponentials have the rates {rough_text(rates[0])} and {rough_text(rate)}, whose ratio is not "
                f"a simple fraction: its denominator may be {HIGHEST_DEGREE} at most, since {THE_CLASS}. "
                f"{advice}".replace("{t}", reading.variable)
            ).blaming(owner)
    common = rates[0] * math.gcd(*(r.numerator for r in ratios)) / math.lcm(*(r.denominator for r in ratios))
    is_backwards = common.real < 0 or (common.real.is_zero() and common.imag < 0)
    return -common if is_backwards else common


def rational_forms(trees: Sequence[Tree], parameters: Mapping[str, acb]) -> tuple[acb | None, list[Linear]]:
    """The frequency, if they hold exponentials, and each tree as a rational function of t or of exp(frequency t)."""
    frequency = _frequency(Reading((Sum(tuple(trees)), ONE), "t"), parameters)
    return frequency, [_Forms(parameters, frequency).fold(tree).plain("in it") for tree in trees]


@dataclass
class _Forms(Ring[Form]):
    parameters: Mapping[str, acb]
    frequency: acb | None
    shift: acb = field(default_factory=acb)
    has_powers: bool = False  # whether those that are not whole are allowed

    def fold(self, tree: Tree) -> Form:
        """Exponentials, logarithms and powers are known by their trees, which their arguments' values do not show."""
        if VARIABLE not in nodes(tree):
            return Form(evaluated(tree, self.parameters), {})
        if exponent := _exponent(tree, self.parameters):
            return Form(self._exponential(tree.function if isinstance(tree, Call) else "exp", *exponent), {})
        if isinstance(tree, Power):
            return self._raised(tree.base, self.fold(tree.exponent).constant())
        if isinstance(tree, Call) and tree.function == "sqrt":
            return self._raised(tree.argument, acb(0.5))
        if not isinstance(tree, Call) or tree.function not in ("log", "atan"):
            return super().fold(tree)
        argument = self.fold(tree.argument).plain(f"inside {tree.spelling}")
        if tree.function == "log":
            return _logarithm(Call("log", tree.argument), argument)
        below, above = (_logarithm((tree, sign), number(acb(1)) + argument * number(sign * IMAG)) for sign in (-1, 1))
        return (below - above).scaled(IMAG / 2)

    def leaf(self, leaf: Leaf) -> Form:
        """It is t, which is log(u) / frequency if there are exponentials."""
        if self.frequency is None:
            return Form(X if self.shift.is_zero() else X + number(self.shift), {})
        return Form(number(acb(0)), {VARIABLE: LogTerm(1 / self.frequency, X)})

    def call(self, function: str, argument: Form) -> Form:
        raise Outside(f"has {function} of {{t}}")

    def derivative(self, value: Form) -> Form:
        raise Outside("has a derivative")

    def multiply(self, left: Form, right: Form) -> Form:
        for one, other in ((left, right), (right, left)):
            if (factor := one.constant()) is not None:
                return other.scaled(factor)
        where = "that is multiplied by a function of {t}"
        return Form(left.factor(where) * right.factor(where), {}, left.powers).times(right.powers)

    def divide(self, left: Form, right: Form) -> Form:
        return self.multiply(left, Form(right.factor("as a divisor").inverse(), {}).times(right.powers, -1))

    def _raised(self, tree: Tree, exponent: acb | None) -> Form:
        assert exponent is not None, "the variable in an exponent makes an exponential"
        base, whole = self.fold(tree), chopped(exponent).unique_fmpz()
        if whole == 1:
            return base
        if whole is not None:
            return Form(_whole_power(base.factor("in a power"), int(whole)), {}).times(base.powers, int(whole))
        rational = base.plain("inside a fractional power")
        if (constant := rational.constant()) is not None:
            return Form(number(bounded(chopped(constant) ** exponent)), {})
        if not self.has_powers:
            raise Outside("has a power of {t} that is not whole (substitute for the root)")
        return Form(number(acb(1)), {}, {tree: LogTerm(chopped(exponent), rational)})

    def _exponential(self, function: str, rate: acb, shift: acb) -> Linear:
        times = 0 if self.frequency is None else round(float((rate / self.frequency).real))
        up = _whole_power(X, times) * number(chopped(shift.exp()))
        if function == "exp":
            return up
        one, cos = number(acb(1)), (up + up.inverse()) * number(acb(0.5))
        sin = (up - up.inverse()) * number(acb(0, -0.5) if function in CIRCULAR else acb(0.5))
        ratios = {"sin": (sin, one), "cos": (cos, one), "tan": (sin, cos)}
        ratios |= {"csc": (one, sin), "sec": (one, cos), "cot": (cos, sin)}
        top, bottom = ratios[function.removesuffix("h")]
        return top / bottom


def _logarithm(key: Hashable, argument: Linear) -> Form:
    if (constant := argument.constant()) is None:
        return Form(number(acb(0)), {key: LogTerm(acb(1), argument)})
    if constant.is_zero():
        raise VanishingError("it takes the logarithm of zero")
    return Form(number(chopped(constant).log()), {})


def _whole_power(base: Linear, exponent: int) -> Linear:
    if abs(exponent) > HIGHEST_DEGREE:
        raise RefusalError(f"it has a power over {HIGHEST_DEGREE}, the limit, of the variable or of its exponential")
    return base**exponent
