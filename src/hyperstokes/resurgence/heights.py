"""Whether a problem's numbers are so simple that a ball which holds 0 can be trusted to be 0.

The height of a fraction is the number of bits in the larger of its numerator and its denominator. That of a sum or a
product is at most the sum of the heights, and one more. A fraction of height h that is not 0 is at least 2^-h.
"""

import math
from collections.abc import Mapping
from fractions import Fraction

from flint import acb, arb

from hyperstokes.notation.numbers import ball_of
from hyperstokes.notation.trees import (
    UNKNOWN,
    VARIABLE,
    Call,
    Constant,
    Negative,
    Number,
    Parameter,
    Power,
    Tree,
    nodes,
)
from hyperstokes.numerics.balls import fraction_ball

LOW_HEIGHT = 160  # a product of three such numbers is still seen at 512 bits; a parameter of 30 digits is within it
CONSTANT_HEIGHT = 8  # for pi and e, which no fraction of a low height comes that near to


def are_low(trees: tuple[Tree, ...], parameters: Mapping[str, acb]) -> bool:
    """Of each part that is a number. The parameters must be known to far more than twice LOW_HEIGHT bits."""
    return all(_is_low(tree, parameters) for tree in trees)


def _is_low(tree: Tree, parameters: Mapping[str, acb]) -> bool:
    if not {VARIABLE, UNKNOWN}.intersection(nodes(tree)):
        return _height(tree, parameters) <= LOW_HEIGHT
    return all(_is_low(part, parameters) for part in tree.parts)


def _height(tree: Tree, parameters: Mapping[str, acb]) -> float:
    """Infinite where the value may be irrational."""
    match tree:
        case Constant():
            return CONSTANT_HEIGHT
        case Number():
            return _height_of(ball_of(tree))
        case Parameter(name):
            return _height_of(parameters[name])
        case Power(base, Number(text) | Negative(Number(text))) if text.isdecimal() and len(text) < 4:
            return int(text) * _height(base, parameters)
        case Power() | Call():
            return math.inf
    return sum(_height(part, parameters) for part in tree.parts) + max(len(tree.parts) - 1, 0)


def _height_of(number: acb) -> float:
    return max(_real_height(number.real), _real_height(number.imag))


def _real_height(number: arb) -> float:
    mantissa, exponent = map(int, number.mid().man_exp())
    if abs(exponent) > mantissa.bit_length() + LOW_HEIGHT:
        return math.inf
    nearest = (mantissa * Fraction(2) ** exponent).limit_denominator(1 << LOW_HEIGHT)
    if not number.overlaps(fraction_ball(nearest).real):
        return math.inf
    return math.log2(max(abs(nearest.numerator), nearest.denominator))
