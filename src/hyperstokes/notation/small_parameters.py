"""A small parameter in an equation. Whoever types one may expect series in it, and ours are in the variable."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import product

from hyperstokes.errors import RefusalError
from hyperstokes.notation.folding import Ring
from hyperstokes.notation.refusals import shortened
from hyperstokes.notation.trees import UNKNOWN, Leaf, Negative, Number, Parameter, Power, Reading, Tree, parameters_in

# For each order of derivative, the lowest power of the parameter in a term of that order. Without the unknown it is -1.
Powers = dict[int, float]


def is_called_small(name: str) -> bool:
    return bool(re.fullmatch(r"((var)?eps(ilon)?|hbar)([_0-9].*)?", name))


def small_parameter(reading: Reading, names: Iterable[str]) -> str:
    """One of the names that is called small, or else one with which the highest derivative vanishes, if any."""
    for name in sorted(names, key=is_called_small, reverse=True):
        powers = _LowestPowers(name).difference(reading.trees)
        with_unknown = [power for order, power in powers.items() if order >= 0]
        if is_called_small(name) or (with_unknown and powers[max(powers)] > min(with_unknown)):
            return name
    return ""


def advice_on_small(name: str) -> str:
    name = shortened(name)
    return (
        f"{name} looks like a small parameter, but the series are for the variable tending to infinity, with every "
        f'parameter fixed. For the limit {name} -> 0, use perturbed_ode(text, small="{name}"), or the key `small`'
    )


@contextmanager
def advising_on_small(reading: Reading) -> Iterator[None]:
    """A refusal of an equation whose eps was given a value also says which limit was tried."""
    try:
        yield
    except RefusalError as refusal:
        if reading.unknown and (name := next(filter(is_called_small, parameters_in(*reading.trees)), "")):
            refusal.args = (f"{refusal}. {advice_on_small(name)}",)
        raise


class _LowestPowers(Ring[Powers]):
    """As the equation is written, whatever may cancel."""

    def __init__(self, name: str) -> None:
        self.parameter = Parameter(name)

    def fold(self, tree: Tree) -> Powers:
        if not isinstance(tree, Power):
            return super().fold(tree)
        times = _typed_number(tree.exponent)
        return {order: power * times for order, power in self.fold(tree.base).items()}

    def leaf(self, leaf: Leaf) -> Powers:
        return {0: 0} if leaf == UNKNOWN else {-1: 1 if leaf == self.parameter else 0}

    def call(self, function: str, argument: Powers) -> Powers:
        return {order: power / 2 if function == "sqrt" else 0 for order, power in argument.items()}

    def derivative(self, value: Powers) -> Powers:
        return {order + 1 if order >= 0 else order: power for order, power in value.items()}

    def negate(self, value: Powers) -> Powers:
        return value

    def add(self, left: Powers, right: Powers) -> Powers:
        return _lowest([*left.items(), *right.items()])

    subtract = add

    def multiply(self, left: Powers, right: Powers) -> Powers:
        return _lowest((max(j, k), left[j] + right[k]) for j, k in product(left, right))

    def divide(self, left: Powers, right: Powers) -> Powers:
        return self.multiply(left, {max(right): -min(right.values())})


def _lowest(terms: Iterable[tuple[int, float]]) -> Powers:
    return dict(sorted(terms, reverse=True))  # the last of each order stays


def _typed_number(exponent: Tree) -> float:
    """An exponent that is not a plain number counts as 1."""
    if isinstance(exponent, Negative):
        return -_typed_number(exponent.operand)
    return float(exponent.text) if isinstance(exponent, Number) else 1
