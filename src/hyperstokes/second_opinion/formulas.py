"""A formula's tree in mpmath. The reading of the text is all that this shares with the tables."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from mpmath import mp

from hyperstokes.notation.folding import Ring
from hyperstokes.notation.trees import Constant, Leaf, Number, Parameter, Tree, Variable
from hyperstokes.second_opinion.problem_reference import Mp


def value_of(
    tree: Tree,
    parameters: Mapping[str, Mp],
    variable: Any = None,
    unknown: Any = None,
    derivative: Callable[[Any], Any] | None = None,
) -> Any:
    """The variable and the unknown may be numbers, or any objects with arithmetic, such as series.

    Functions take their principal values, and only of numbers. A prime is `derivative` of what it stands on.
    """
    return _Mpmath(parameters, variable, unknown, derivative).fold(tree)


@dataclass
class _Mpmath(Ring[Any]):
    parameters: Mapping[str, Mp]
    variable: Any
    unknown: Any
    differentiate: Callable[[Any], Any] | None

    def leaf(self, leaf: Leaf) -> Any:
        match leaf:
            case Parameter(name):
                return self.parameters[name]
            case Number(text):
                return mp.mpf(text)
            case Constant(name):
                return +{"i": mp.j, "pi": mp.pi, "e": mp.e, "deg": mp.degree}[name]
        return self.variable if isinstance(leaf, Variable) else self.unknown

    def call(self, function: str, argument: Any) -> Any:
        if function == "sqrt":  # as a power, which a series has too
            return argument ** mp.mpf(0.5)
        return abs(argument) if function == "abs" else getattr(mp, function)(argument)

    def derivative(self, value: Any) -> Any:
        assert self.differentiate is not None
        return self.differentiate(value)
