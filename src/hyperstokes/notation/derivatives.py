"""Every derivative as primes: w^(4), u_xx, and operators such as (z d/dz)^3. The unknown loses its argument."""

from collections.abc import Sequence
from itertools import islice

from hyperstokes.errors import RefusalError
from hyperstokes.notation.leibniz import WHOLE_ORDER
from hyperstokes.notation.refusals import two_ways, value_of_variable
from hyperstokes.notation.spellings import DIFFERENTIAL
from hyperstokes.notation.syntax import (
    DOT,
    Braces,
    Bracket,
    Exponent,
    Factor,
    Factors,
    Group,
    Name,
    Operator,
    Prime,
    Raised,
    derived,
    ending,
    factors_of,
    has_operator,
    inside,
    names_in,
    opening,
    product_of,
    text_of,
    underived,
)
from hyperstokes.notation.trees import HIGHEST_ORDER, ONE, USUAL_VARIABLES, Negative, Parameter, Sum, Tree, nodes
from hyperstokes.notation.unknowns import is_free, raised_order, subscripted

LARGEST_TREE = 20_000  # nodes; each power of a sum of operators multiplies their number
_NO_OPERAND = "d/dz has nothing to act on, or it is not clear on what; write it before a bracket, as in d/dz(z w)"


def has_derivative(sides: Sequence[Tree]) -> bool:
    return any(isinstance(node, Prime | Operator) or raised_order(node) for node in nodes(*sides))


def with_operators(sides: Sequence[Tree]) -> list[Tree]:
    """Partial signs with a subscript are operators. So is a D that has no value, if nothing else is a derivative."""
    operators = {name: name.partition("_")[2] for name in names_in(*sides) if name.startswith(f"{DIFFERENTIAL}_")}
    if not has_derivative(sides):
        operators |= {name: name[2:] for name in names_in(*sides) if name == "D" or subscripted(name)[0] == "D"}

    def changed(tree: Tree) -> Tree:
        if not isinstance(tree, Name) or tree.text not in operators:
            return tree.mapped(changed)
        variables = subscripted(tree.text)[1] or [operators[tree.text]]
        return Braces(product_of([Factor("*", Operator(variable)) for variable in variables]))

    return list(map(changed, sides))


class Derivatives:
    """`trees` are the sides, and `variables` are those that the derivatives and the arguments name."""

    def __init__(self, sides: Sequence[Tree], unknown: str, linear: bool) -> None:
        self.unknown = Name(unknown)
        self.arguments: set[str] = set()
        self._refuse_doubtful_orders(sides, linear)
        self.trees = [self._explicit(side) for side in sides]
        if any(map(has_operator, self.trees)):
            raise RefusalError(_NO_OPERAND)
        marks = {node.variable for node in nodes(*self.trees) if isinstance(node, Prime)}
        self.has_dots = DOT in marks
        if self.has_dots and "" in marks:
            raise RefusalError("it has both dots and primes, as if for two variables; use one or the other")
        self.variables = sorted((marks | self.arguments) - {"", DOT})

    def _refuse_doubtful_orders(self, sides: Sequence[Tree], linear: bool) -> None:
        """Beside y'', y^(2) is hardly a derivative. Where powers of y are expected, nor is it beside y'."""
        primed = {order for base, order in map(underived, nodes(*sides)) if order and inside(base) == self.unknown}
        powers = (node for node in nodes(*sides) if isinstance(node, Raised) and node.form == Exponent.ROUND)
        for order in (raised_order(power) for power in powers if power.base == self.unknown):
            if order in (2, 3) and primed and (not linear or max(primed) == order):
                y = self.unknown.text
                raise two_ways(f"{y}^({order})", y + "'" * order, f"{y}^{order}")

    def _has_unknown(self, tree: Tree) -> bool:
        return self.unknown in nodes(tree)

    def _explicit(self, tree: Tree) -> Tree:
        if isinstance(tree, Name) and self.unknown.text and subscripted(tree.text)[0] == self.unknown.text:
            found: Tree = self.unknown
            for variable in subscripted(tree.text)[1]:
                found = derived(found, 1, variable)
            return found
        tree = tree.mapped(self._explicit)
        if isinstance(tree, Raised) and (
            tree.base == self.unknown or (tree.form == Exponent.ORDER and self._has_unknown(tree))
        ):
            if (order := raised_order(tree)) is not None:
                return derived(tree.base, order)
            if isinstance(tree.exponent, Raised) and isinstance(opening(tree.exponent), Bracket):
                raise two_ways("w^(a)^b", "(w^(a))^b", "w^((a)^b)")
            is_letter = isinstance(inside(tree.exponent), Name | Parameter)
            if tree.form == Exponent.ORDER or (tree.form == Exponent.ROUND and is_letter):
                raise RefusalError(f"{WHOLE_ORDER}, as in w^(4); write a power without brackets, as w^n")
        if isinstance(tree, Factors):
            return self._applied(self._without_arguments(factors_of(tree)))
        return tree

    def _is_unknown(self, tree: Tree) -> bool:
        """Or one of its derivatives."""
        while isinstance(tree, Group | Prime):
            tree = tree.parts[0]
        return tree == self.unknown

    def _without_arguments(self, factors: list[Factor]) -> list[Factor]:
        kept, has_argument = factors[:1], False
        for factor in factors[1:]:
            head, bracket = kept[-1].tree, opening(factor.tree)
            may_be_argument = factor.is_side_by_side and isinstance(bracket, Bracket) and not has_argument
            has_argument = may_be_argument and self._is_argument(head, factor.tree)
            if has_argument:
                self.arguments.add(text_of(bracket))
                kept[-1] = Factor(kept[-1].operator, _with_opening(factor.tree, head))
                has_argument = ending(factor.tree) != self.unknown  # y(x)^y still lacks one
            else:
                kept.append(factor)
        return kept

    def _is_argument(self, head: Tree, factor: Tree) -> bool:
        """Whether the bracket that starts the factor is the argument of the head. If it may be, it is refused."""
        content, last = inside(opening(factor)), ending(head)
        if self._has_unknown(content) or has_operator(content) or not self._has_unknown(head):
            return False
        if isinstance(content, Name) and is_free(content.text):
            if self._is_unknown(head) or (
                isinstance(factor, Bracket) and (self._is_unknown(last) or self._is_power(head))
            ):
                return True
        elif isinstance(last, Group) or (isinstance(last, Prime) and last.variable) or not self._is_unknown(last):
            return False
        if isinstance(content, Parameter) and content.text in USUAL_VARIABLES:
            raise value_of_variable(content.text)
        y = self.unknown.text
        raise RefusalError(f"a bracket after {y} could be its argument; write a coefficient before it, or use *")

    def _is_power(self, tree: Tree) -> bool:
        return isinstance(tree, Raised) and self._is_unknown(tree.base)

    def _applied(self, factors: list[Factor]) -> Tree:
        """Each operator acts on the factors after it, as far as the unknown. One at the end waits for its operand."""
        while not has_operator(factors[-1].tree):
            start = max((k for k, factor in enumerate(factors) if has_operator(factor.tree)), default=None)
            if start is None:
                break
            first, *later = factors[start:]
            if "/" in (first.operator, later[0].operator):
                raise RefusalError("d/dz cannot divide or be divided; write the coefficient before it")
            count = self._operand_length(later)
            result = Braces(self._acting(first.tree, product_of(later[:count])))
            factors = [*factors[:start], Factor(first.operator, result), *later[count:]]
        return product_of(factors)

    def _operand_length(self, later: list[Factor]) -> int:
        """How many of the factors after an operator are its operand."""
        starts_with_bracket = isinstance(later[0].tree, Bracket)
        count = next((k for k, factor in enumerate(later, 1) if self._has_unknown(factor.tree)), 0)
        if not count:
            if starts_with_bracket and len(later) == 1:
                return 1
            raise RefusalError(_NO_OPERAND)
        if count > 1 and starts_with_bracket and (later[1].operator == "*" or later[count - 1].tree == self.unknown):
            raise two_ways("d/dz (a) w", "d/dz(a w)", "(d/dz(a))*w")
        rest = later[count:]
        is_closed = count == 1 and starts_with_bracket and not (rest and rest[0].is_side_by_side)
        if not is_closed and any(is_free(name) for factor in rest for name in names_in(factor.tree)):
            raise two_ways("d/dz w a", "d/dz(w*a)", "a*d/dz(w)")
        return count

    def _acting(self, operator: Tree, operand: Tree) -> Tree:
        if next(islice(nodes(operand), LARGEST_TREE, None), None):
            raise RefusalError("its operators multiply out to too many terms; write it with primes")
        if not has_operator(operator) and not isinstance(operator, Negative):
            return product_of([*([] if operator == ONE else factors_of(operator)), Factor("*", Braces(operand))])
        match operator:
            case Operator(variable):
                return derived(Braces(operand), 1, variable)
            case Negative() | Sum():
                return operator.mapped(lambda term: self._acting(term, operand))
            case Group(content):
                return self._acting(content, operand)
            case Factors(factors):
                return self._applied([*factors, Factor("*", Bracket(operand))])
            case Raised(base, exponent) if text_of(exponent).isdigit():
                if int(text_of(exponent)) > HIGHEST_ORDER:
                    raise RefusalError(f"its order is over {HIGHEST_ORDER}, the limit")
                for _ in range(int(text_of(exponent))):
                    operand = self._acting(base, operand)
                return operand
        raise RefusalError("d/dz can be added, multiplied, and raised to a power that is written as a whole number")


def _with_opening(tree: Tree, head: Tree) -> Tree:
    """y^2 from (x)^2 and y."""
    match tree:
        case Raised(base, exponent, form):
            return Raised(_with_opening(base, head), exponent, form)
        case Prime(operand, variable):
            return Prime(_with_opening(operand, head), variable)
    return head
