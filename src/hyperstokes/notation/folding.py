"""The value of a tree in any ring: balls, rational functions, power series, or mpmath's numbers."""

from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar

from hyperstokes.errors import RefusalError
from hyperstokes.notation.trees import Call, Derivative, Divisor, Leaf, Negative, Power, Product, Sum, Tree

# Values have whichever operators their ring does not replace, which no type can say.
# mypy: disable-error-code="no-any-return"
Value = TypeVar("Value", bound=Any)


class Ring(ABC, Generic[Value]):
    """A subclass says what leaves and functions are. The arithmetic is the values' own, unless it is replaced.

    >>> from fractions import Fraction
    >>> from hyperstokes.notation.numbers import tree_of
    >>> class Fractions(Ring):
    ...     def leaf(self, leaf):
    ...         return Fraction(leaf.text)
    ...     def call(self, function, argument):
    ...         raise NotImplementedError
    >>> Fractions().fold(tree_of("1 - 0.5/3^2"))
    Fraction(17, 18)
    """

    def fold(self, tree: Tree) -> Value:
        match tree:
            case Product((first, *factors)):
                value = self.fold(first)
                for factor in factors:
                    if isinstance(factor, Divisor):
                        value = self.divide(value, self.fold(factor.operand))
                    else:
                        value = self.multiply(value, self.fold(factor))
                return value
            case Sum((first, *terms)):
                value = self.fold(first)
                for term in terms:
                    if isinstance(term, Negative):
                        value = self.subtract(value, self.fold(term.operand))
                    else:
                        value = self.add(value, self.fold(term))
                return value
            case Negative(operand):
                return self.negate(self.fold(operand))
            case Power(base, exponent):
                return self.power(self.fold(base), self.fold(exponent))
            case Call(_, argument):
                return self.call(tree.function, self.fold(argument))
            case Derivative(operand, order):
                value = self.fold(operand)
                for _ in range(order):
                    value = self.derivative(value)
                return value
        assert isinstance(tree, Leaf)
        return self.leaf(tree)

    def difference(self, sides: tuple[Tree, ...]) -> Value:
        """What an equation with these sides says is zero."""
        left, *right = map(self.fold, sides)
        return self.subtract(left, right[0]) if right else left

    @abstractmethod
    def leaf(self, leaf: Leaf) -> Value: ...

    @abstractmethod
    def call(self, function: str, argument: Value) -> Value:
        """The function is one of `trees.FUNCTIONS`."""

    def derivative(self, value: Value) -> Value:
        raise RefusalError("a derivative is not expected there")

    def negate(self, value: Value) -> Value:
        return -value

    def add(self, left: Value, right: Value) -> Value:
        return left + right

    def subtract(self, left: Value, right: Value) -> Value:
        return left - right

    def multiply(self, left: Value, right: Value) -> Value:
        return left * right

    def divide(self, left: Value, right: Value) -> Value:
        return left / right

    def power(self, base: Value, exponent: Value) -> Value:
        return base**exponent
