"""Every derivative as primes: w^(4), u_xx, and operators such as (z d/dz)^3. The unknown loses its argument."""

from collections.abc import Sequence
from itertools import islice

from hyperstokes.errors import RefusalError
from hyperstokes.notation.leibniz import WHOLE_ORDER
from hyperstokes.notation.refusals import two_ways
from hyperstokes.notation.spellings import DIFFERENTIAL
from hyperstokes.notation.syntax import (
    DOT,
    ORDER,
    ROUND,
    Factor,
    braced,
    ending,
    factors_of,
    inside,
    is_bracket,
    opening,
    product_of,
)
from hyperstokes.notation.trees import HIGHEST_ORDER, Tree, derived, names_in, nodes, underived
from hyperstokes.notation.unknowns import has_operator, is_free, raised_order, subscripted

LARGEST_TREE = 20_000  # nodes; each power of a sum of operators multiplies their number
_NO_OPERAND = "d/dz has nothing to act on, or it is not clear on what; write it before a bracket, as in d/dz(z w)"


def with_operators(sides: Sequence[Tree]) -> list[Tree]:
    """Partial signs with a subscript are operators. So is a D that has no value, if nothing else is a derivative."""
    operators = {name: name.partition("_")[2] for name in names_in(*sides) if name.startswith(f"{DIFFERENTIAL}_")}
    if not any(node.kind in ("prime", "operator") or raised_order(node) for node in nodes(*sides)):
        operators |= {name: name[2:] for name in names_in(*sides) if name == "D" or subscripted(name)[0] == "D"}

    def replaced(tree: Tree) -> Tree:
        if tree.kind != "name" or tree.text not in operators:
            return tree._replace(parts=tuple(map(replaced, tree.parts)))
        variables = subscripted(tree.text)[1] or [operators[tree.text]]
        return braced(product_of([Factor("*", Tree("operator", variable)) for variable in variables]))

    return list(map(replaced, sides))


class Derivatives:
    """`trees` are the sides, and `variables` are those that the derivatives and the arguments name."""

    def __init__(self, sides: Sequence[Tree], unknown: str, linear: bool) -> None:
        self.unknown = Tree("name", unknown)
        self.arguments: set[str] = set()
        self._refuse_doubtful_orders(sides, linear)
        self.trees = [self._explicit(side) for side in sides]
        if any(map(has_operator, self.trees)):
            raise RefusalError(_NO_OPERAND)
        marks = {node.text for node in nodes(*self.trees) if node.kind == "prime"}
        self.has_dots = DOT in marks
        if self.has_dots and "" in marks:
            raise RefusalError("it has both dots and primes, as if for two variables; use one or the other")
        self.variables = sorted((marks | self.arguments) - {"", DOT})

    def _refuse_doubtful_orders(self, sides: Sequence[Tree], linear: bool) -> None:
        """Beside y'', y^(2) is hardly a derivative. Where powers of y are expected, nor is it beside y'."""
        primed = {order for base, order in map(underived, nodes(*sides)) if order and inside(base) == self.unknown}
        raised = (node for node in nodes(*sides) if node[:2] == ("^", ROUND) and node.parts[0] == self.unknown)
        for order in map(raised_order, raised):
            if order in (2, 3) and primed and (not linear or max(primed) == order):
                y = self.unknown.text
                raise two_ways(f"{y}^({order})", y + "'" * order, f"{y}^{order}")

    def _has_unknown(self, tree: Tree) -> bool:
        return self.unknown in nodes(tree)

    def _explicit(self, tree: Tree) -> Tree:
        if tree.kind == "name" and self.unknown.text and subscripted(tree.text)[0] == self.unknown.text:
            found = self.unknown
            for variable in subscripted(tree.text)[1]:
                found = derived(found, 1, variable)
            return found
        tree = tree._replace(parts=tuple(map(self._explicit, tree.parts)))
        if tree.kind == "^" and (tree.parts[0] == self.unknown or (tree.text == ORDER and self._has_unknown(tree))):
            if (order := raised_order(tree)) is not None:
                return derived(tree.parts[0], order)
            if tree.parts[1].kind == "^" and is_bracket(opening(tree.parts[1])):
                raise two_ways("w^(a)^b", "(w^(a))^b", "w^((a)^b)")
            if tree.text == ORDER or (tree.text == ROUND and inside(tree.parts[1]).kind == "name"):
                raise RefusalError(f"{WHOLE_ORDER}, as in w^(4); write a power without brackets, as w^n")
        if tree.kind == "product":
            return self._applied(self._without_arguments(factors_of(tree)))
        return tree

    def _is_unknown(self, tree: Tree) -> bool:
        """Or one of its derivatives."""
        while tree.kind in ("group", "prime"):
            tree = tree.parts[0]
        return tree == self.unknown

    def _without_arguments(self, factors: list[Factor]) -> list[Factor]:
        kept, has_argument = factors[:1], False
        for factor in factors[1:]:
            head, bracket = kept[-1].tree, opening(factor.tree)
            may_be_argument = factor.is_side_by_side and is_bracket(bracket) and not has_argument
            has_argument = may_be_argument and self._is_argument(head, factor.tree)
            if has_argument:
                self.arguments.add(inside(bracket).text)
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
        if content.kind == "name" and is_free(content.text):
            if self._is_unknown(head) or (is_bracket(factor) and (self._is_unknown(last) or self._is_power(head))):
                return True
        elif last.kind == "group" or last.text not in ("", self.unknown.text) or not self._is_unknown(last):
            return False
        y = self.unknown.text
        raise RefusalError(f"a bracket after {y} could be its argument; write a coefficient before it, or use *")

    def _is_power(self, tree: Tree) -> bool:
        return tree.kind == "^" and self._is_unknown(tree.parts[0])

    def _applied(self, factors: list[Factor]) -> Tree:
        """Each operator acts on the factors after it, as far as the unknown. One at the end waits for its operand."""
        while not has_operator(factors[-1].tree):
            start = max((k for k, factor in enumerate(factors) if has_operator(factor.tree)), default=None)
            if start is None:
                break
            operator, *later = factors[start:]
            if "/" in (operator.operator, later[0].operator):
                raise RefusalError("d/dz cannot divide or be divided; write the coefficient before it")
            count = self._reach(later)
            result = braced(self._acting(operator.tree, product_of(later[:count])))
            factors = [*factors[:start], Factor(operator.operator, result), *later[count:]]
        return product_of(factors)

    def _reach(self, later: list[Factor]) -> int:
        """How many of the factors after an operator are its operand."""
        starts_with_bracket = is_bracket(later[0].tree)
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
        if operator.kind == "operator":
            return derived(braced(operand), 1, operator.text)
        if operator.kind in ("negative", "sum") and (operator.kind == "negative" or has_operator(operator)):
            return operator._replace(parts=tuple(self._acting(part, operand) for part in operator.parts))
        if not has_operator(operator):
            factors = [] if operator == Tree("number", "1") else factors_of(operator)
            return product_of([*factors, Factor("*", braced(operand))])
        if operator.kind == "group":
            return self._acting(operator.parts[0], operand)
        if operator.kind == "product":
            return self._applied([*factors_of(operator), Factor("*", Tree("group", ROUND, (operand,)))])
        power = inside(operator.parts[-1])
        if operator.kind != "^" or not power.text.isdigit():
            raise RefusalError("d/dz can be added, multiplied, and raised to a power that is written as a whole number")
        if int(power.text) > HIGHEST_ORDER:
            raise RefusalError(f"its order is over {HIGHEST_ORDER}, the limit")
        for _ in range(int(power.text)):
            operand = self._acting(operator.parts[0], operand)
        return operand


def _with_opening(tree: Tree, head: Tree) -> Tree:
    """y^2 from (x)^2 and y."""
    if tree.kind not in ("^", "prime"):
        return head
    return tree._replace(parts=(_with_opening(tree.parts[0], head), *tree.parts[1:]))
