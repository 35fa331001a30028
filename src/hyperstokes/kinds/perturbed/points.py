"""Where singulants can start: the turning points and the singular points, found exactly from the text."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from flint import acb, acb_poly, ctx

from hyperstokes.errors import RefusalError
from hyperstokes.kinds.integral.forms import EXPONENTIAL, rational_forms
from hyperstokes.kinds.perturbed.equation import DECIDING_BITS, PerturbedEquation
from hyperstokes.kinds.perturbed.functions import value_at
from hyperstokes.notation.trees import (
    ONE,
    VARIABLE,
    Call,
    Divisor,
    Negative,
    Number,
    Power,
    Product,
    Sum,
    Tree,
    nodes,
)
from hyperstokes.notation.writing import as_text
from hyperstokes.numerics.balls import chopped, pi_i
from hyperstokes.numerics.polynomials import factored, resultant, trimmed
from hyperstokes.numerics.power_series import RECIPROCALS
from hyperstokes.numerics.rational import Linear

DENOMINATORS = RECIPROCALS | {"tan": "cos", "cot": "sin", "tanh": "cosh", "coth": "sinh"}
THE_CLASS = "it takes functions that are rational in {x}, or in one exponential such as exp({x}), and powers of these"


class Row(NamedTuple):
    """A point, and its copies if there is a period."""

    place: acb
    period: acb | None

    def nearest(self, centre: complex) -> acb:
        if self.period is None:
            return self.place
        with ctx.workprec(DECIDING_BITS):
            return self.place + round(((centre - complex(self.place)) / complex(self.period)).real) * self.period

    def within(self, centre: complex, radius: float) -> list[acb]:
        if self.period is None:
            return [self.place]
        most = math.ceil(radius / abs(complex(self.period)))
        with ctx.workprec(DECIDING_BITS):
            copies = (self.nearest(centre) + n * self.period for n in range(-most, most + 1))
            return [chopped(copy) for copy in copies if abs(complex(copy) - centre) <= radius]


class SpecialPoint(NamedTuple):
    place: acb
    is_turning: bool  # two roots q of the characteristic polynomial meet, or one vanishes
    is_singular: bool  # a coefficient is singular, or a root is infinite
    moves_roots: bool  # the roots are not analytic there, so a path must keep clear of it


class SpecialPoints:
    def __init__(self, equation: PerturbedEquation) -> None:
        self.equation, self.variable = equation, equation.reading.variable
        self.branches: list[Tree] = []  # each is negative on a cut of a typed function
        characteristic = equation.characteristic
        is_coupled = any(degree for _, degree in characteristic)  # the roots q depend on y_0
        with ctx.workprec(DECIDING_BITS):
            self._parameters = equation.parameters()
            self._singular = [row for tree in equation.terms.values() for row in self._singularities(tree)]
            self._of_roots = [row for tree in characteristic.values() for row in self._singularities(tree)]
            self.turning: list[Row] = []
            self._infinite: list[Row] = []
            self.poles_of_y0: list[Row] = []  # where it has no limit, though the coefficients may be regular
            if is_coupled:
                self._of_roots += [row for tree in equation.balance.values() for row in self._singularities(tree)]
                self._examine_nonlinear(characteristic)
            else:
                self._examine({k: tree for (k, _), tree in characteristic.items()})
        self.singular = self._singular + self._infinite
        self._examine_infinity([*characteristic.values(), *(equation.balance.values() if is_coupled else ())])
        rows = (*self.singular, *self.turning)
        self.period = min((abs(complex(row.period)) for row in rows if row.period is not None), default=math.inf)

    def within(self, centre: complex, radius: float) -> list[SpecialPoint]:
        """All that have no period, and the copies of the others in this disc."""
        groups = (self.turning, self.singular, self.turning + self._of_roots + self._infinite)
        copies = [[place for row in rows for place in row.within(centre, radius)] for rows in groups]
        found: list[SpecialPoint] = []
        for place in sorted(copies[0] + copies[1], key=lambda place: (float(place.real), float(place.imag))):
            if not any(place.overlaps(point.place) for point in found):
                found.append(SpecialPoint(place, *(any(map(place.overlaps, places)) for places in copies)))
        return found

    def _examine_infinity(self, trees: list[Tree]) -> None:
        """Far out the roots are powers of x, or of one exponential. If they may be neither, it is not known."""
        exponentials = [node for tree in trees for node in nodes(tree) if _is_exponential(node)]
        self.frequency: acb | None = None
        self.knows_infinity = not exponentials
        if exponentials and not any(map(_has_bare_variable, trees)):
            with ctx.workprec(DECIDING_BITS), suppress(RefusalError):
                self.frequency, self.knows_infinity = rational_forms(exponentials, self._parameters)[0], True

    def _singularities(self, tree: Tree) -> Iterator[Row]:
        for node in (node for node in nodes(tree) if VARIABLE in nodes(node)):
            match node:
                case Divisor(operand):
                    yield from self._zeros(operand)
                case Power(base, exponent) if VARIABLE in nodes(base):
                    whole = None if VARIABLE in nodes(exponent) else self._number(exponent).unique_fmpz()
                    yield from self._branch_points(base) if whole is None else self._zeros(base) if whole < 0 else ()
                case Call(_, argument) if node.function in ("sqrt", "log"):
                    yield from self._branch_points(argument)
                case Call(_, argument) if node.function == "atan":
                    yield from self._branch_points(Sum((ONE, Power(argument, Number("2")))))
                case Call(_, argument) if node.function in DENOMINATORS:
                    yield from self._zeros(Call(DENOMINATORS[node.function], argument))
                case Call() if node.function == "abs":
                    raise RefusalError("abs is not analytic, so the equation has no Stokes graph")

    def _number(self, tree: Tree) -> acb:
        return chopped(value_at(tree, acb(0), self._parameters))

    def _branch_points(self, argument: Tree) -> list[Row]:
        if argument not in self.branches:
            self.branches.append(argument)
        return self._zeros(argument)

    def _zeros(self, tree: Tree) -> list[Row]:
        """Perhaps with some of its poles."""
        if VARIABLE not in nodes(tree):
            return []
        match tree:
            case Product(factors):
                return [row for factor in factors if not isinstance(factor, Divisor) for row in self._zeros(factor)]
            case Negative(operand) | Power(operand) | Call("sqrt", operand):
                return self._zeros(operand)
            case Call("exp"):
                return []
            case Call(_, argument) if tree.function == "log":
                return self._zeros(Sum((argument, Negative(ONE))))
        frequency, (function,) = self._rational([tree])
        return _rows(function.free, frequency)

    def _rational(self, trees: Sequence[Tree]) -> tuple[acb | None, list[Linear]]:
        try:
            return rational_forms(trees, self._parameters)
        except RefusalError:
            texts = ", ".join(dict.fromkeys(as_text(tree, self.variable) for tree in trees if VARIABLE in nodes(tree)))
            raise RefusalError(
                f"the Stokes graph must find every turning point and singular point, and cannot for {texts}: "
                + THE_CLASS.replace("{x}", self.variable)
            ) from None

    def _examine(self, characteristic: Mapping[int, Tree]) -> None:
        """The characteristic polynomial does not depend on y_0."""
        top, is_forced = max(characteristic), not self.equation.is_homogeneous
        if len(characteristic) <= 2:  # its roots are those of one function, which may itself be a fractional power
            self._infinite = self._zeros(characteristic[top])
            self.turning = self._zeros(characteristic[min(characteristic)]) if top > 1 or is_forced else []
        else:
            frequency, functions = self._rational(list(characteristic.values()))
            polynomial = _cleared(dict(zip(characteristic, functions, strict=True)))
            self._infinite = _rows(polynomial[top], frequency)
            self.turning = self._meeting(resultant(polynomial, _derivative(polynomial)) // polynomial[top], frequency)
            self.turning += _rows(polynomial[0], frequency) if is_forced else []
        self.poles_of_y0 = self._zeros(characteristic[0]) if is_forced else []

    def _examine_nonlinear(self, characteristic: Mapping[tuple[int, int], Tree]) -> None:
        """y_0 is eliminated by resultants. For the one in q, y stands as a power of x too high to be confused."""
        trees = self.equation.balance
        frequency, functions = self._rational([*trees.values(), *characteristic.values()])
        balance = _cleared(dict(zip(trees, functions, strict=False)))
        order, degrees = self.equation.order, 1 + max(degree for _, degree in characteristic)
        places = (k * degrees + degree for k, degree in characteristic)
        flat = _cleared(dict(zip(places, functions[len(trees) :], strict=True)))
        by_order = [flat[k * degrees : (k + 1) * degrees] for k in range(order + 1)]
        stride = 2 * order * max(part.length() for part in flat)
        packed = [
            sum((part.left_shift(d * stride) for d, part in enumerate(parts)), acb_poly([])) for parts in by_order
        ]
        discriminant = (resultant(packed, _derivative(packed)) // packed[-1]).coeffs()
        unpacked = [trimmed(acb_poly(discriminant[n : n + stride])) for n in range(0, len(discriminant), stride)]
        self.poles_of_y0 = self._meeting(resultant(balance, _derivative(balance)), frequency)
        self.turning = self._meeting(resultant(balance, _derivative(balance)) // balance[-1], frequency)
        self.turning += self._meeting(resultant(balance, unpacked), frequency) if order > 1 else []
        self._infinite = _rows(balance[-1], frequency) + self._meeting(resultant(balance, by_order[-1]), frequency)

    def _meeting(self, discriminant: acb_poly, frequency: acb | None) -> list[Row]:
        if trimmed(discriminant).degree() < 0:
            raise RefusalError(
                f"two of its exponentials, or of its series, are the same at every {self.variable}, so it has "
                f"fractional powers of {self.equation.small} or a second level of exponentials"
            )
        return _rows(discriminant, frequency)


def _is_exponential(node: Tree) -> bool:
    is_of_kind = isinstance(node, Power) or (isinstance(node, Call) and node.function in EXPONENTIAL)
    return is_of_kind and VARIABLE in nodes(node.parts[-1])


def _has_bare_variable(tree: Tree) -> bool:
    return tree == VARIABLE or (not _is_exponential(tree) and any(map(_has_bare_variable, tree.parts)))


def _cleared(functions: Mapping[int, Linear]) -> list[acb_poly]:
    """A polynomial with these coefficients, without denominators or a common factor."""
    parts = reduce(Linear.__add__, (Linear({k: each.free}, each.under) for k, each in functions.items())).parts
    parts = Linear.of(parts, parts[max(parts)]).parts
    return [parts.get(k, acb_poly([])) for k in range(max(parts) + 1)]


def _derivative(polynomial: list[acb_poly]) -> list[acb_poly]:
    return [k * coefficient for k, coefficient in enumerate(polynomial)][1:]


def _rows(polynomial: acb_poly, frequency: acb | None) -> list[Row]:
    """The zeros of a polynomial in x, or in exp(frequency x)."""
    roots = [root for root, _ in factored(trimmed(polynomial))]
    if frequency is None:
        return [Row(root, None) for root in roots]
    return [Row(chopped(root.log() / frequency), 2 * pi_i() / frequency) for root in roots if not root.is_zero()]
