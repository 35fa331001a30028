"""Tokens to a tree of operations, as `syntax` describes it. What the names mean is left to whoever reads the tree."""

from collections.abc import Callable, Sequence

from hyperstokes.errors import RefusalError
from hyperstokes.notation import leibniz
from hyperstokes.notation.refusals import shortened, two_ways, unexpected, unknown_function
from hyperstokes.notation.syntax import (
    DOT,
    Bare,
    Braces,
    Bracket,
    Exponent,
    Factor,
    Factors,
    Group,
    Name,
    Prime,
    Raised,
    derived,
    inside,
    product_of,
    text_of,
)
from hyperstokes.notation.tokens import CLOSING, TIGHT, WIDE, Token, at, end_of
from hyperstokes.notation.trees import (
    ONE,
    SPELLED_FUNCTIONS,
    Call,
    Constant,
    Negative,
    Number,
    Parameter,
    Sum,
    Tree,
)

DEEPEST_NESTING = 30
_DOTS = {r"\dot": 1, r"\ddot": 2, r"\dddot": 3, r"\ddddot": 4}
_NAMES = ("name", "parameter", "constant")
_LEAVES: dict[str, Callable[[str], Tree]] = {
    "number": Number,
    "name": Name,
    "parameter": Parameter,
    "constant": Constant,
}
_STARTS = (*CLOSING, *_DOTS, "√", r"\sqrt", r"\frac", r"\dv")


def parse(tokens: Sequence[Token], subject: str = "it") -> Tree:
    """The brackets must be paired. The subject is what a message calls the text."""
    parser = _Parser(list(tokens), subject)
    tree = parser.sum()
    if parser.next.kind != "end":
        raise parser.refusal(parser.index)
    return tree


class _Parser:
    """Recursive descent: sum, product, signed, power, atom."""

    def __init__(self, tokens: list[Token], subject: str) -> None:
        self.tokens, self.subject, self.index, self.depth = tokens, subject, 0, 0

    @property
    def next(self) -> Token:
        return at(self.tokens, self.index)

    def pop(self) -> Token:
        self.index += 1
        return at(self.tokens, self.index - 1)

    def take(self, *symbols: str) -> str:
        return self.pop().text if self.next.text in symbols else ""

    def refusal(self, index: int) -> RefusalError:
        """Of the token at the index."""
        if [token.text for token in self.tokens[index:]] in ([], ["_"], ["\\"]):
            last = shortened(self.tokens[-1].text)
            return RefusalError(f"{self.subject} ends too early: something must follow the last '{last}'")
        return unexpected(self.tokens[index], at(self.tokens, index - 1))

    def nested(self, part: Callable[[], Tree]) -> Tree:
        self.depth += 1
        if self.depth > DEEPEST_NESTING:
            raise RefusalError(f"it is nested more than {DEEPEST_NESTING} deep")
        tree = part()
        self.depth -= 1
        return tree

    def sum(self) -> Tree:
        terms = [self.signed(self.product)]
        while sign := self.take("+", "-"):
            term = self.signed(self.product)
            terms.append(Negative(term) if sign == "-" else term)
        return Sum(tuple(terms)) if len(terms) > 1 else terms[0]

    def signed(self, part: Callable[[], Tree]) -> Tree:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        return Negative(part()) if negative else part()

    def product(self) -> Tree:
        factors = [Factor("*", self.power())]
        while True:
            if operator := self.take("*", "/"):
                derivative = self.as_derivative(factors, len(self.tokens)) if operator == "/" else None
                factors = derivative or [*factors, Factor(operator, self.signed(self.power))]
            elif self.next.kind in (*_NAMES, "function") or self.next.text in _STARTS:
                factors.append(Factor(self.next.gap, self.power()))
                _refuse_mixed_number(factors[-2].tree, factors[-1].tree)
            elif self.next.kind == "number":
                raise RefusalError(
                    f"an operator is missing before {shortened(self.next.text)!r}; "
                    "write * to multiply, and no spaces inside a number"
                )
            else:
                return product_of(factors)

    def as_derivative(self, numerator: list[Factor], end: int) -> list[Factor] | None:
        below = leibniz.denominator_at(self.tokens[:end], self.index)
        factors = leibniz.over(numerator, below) if below else None
        if below and factors:
            self.index = below.end
        return factors

    def power(self) -> Tree:
        base = self.primed(self.atom())
        while self.next.text == "." and at(self.tokens, self.index + 1).text == "diff":
            self.index += 2
            end = end_of(self.tokens, self.index)
            base, self.index = leibniz.method_derivative(base, self.tokens[self.index : end]), end
        if not (symbol := self.take("^", "**")):
            return base
        first, last = self.next.text, end_of(self.tokens, self.index)
        exponent = self.nested(lambda: self.signed(self.power))
        if isinstance(exponent, Prime) and not exponent.variable:
            raise two_ways("a^b'", "(a^b)'", "(a')^b")
        if self.index != last or first not in CLOSING:
            return Raised(base, exponent, Exponent.CLOSED if isinstance(exponent, Group) else Exponent.OPEN)
        if isinstance(exponent, Bracket) and symbol == "^":
            return Raised(base, exponent, Exponent.ORDER if first == "{" else Exponent.ROUND)
        return Raised(base, exponent)

    def primed(self, base: Tree) -> Tree:
        r"""Primes may stand in an exponent, as in w^{\prime\prime}, and before a power there, as in w^{\prime 2}."""
        while True:
            ahead = [at(self.tokens, self.index + k).text for k in range(4)]
            if ahead[:2] == ["^", "'"]:
                del self.tokens[self.index]
            elif ahead == ["^", "{", "'", "}"]:
                self.tokens[self.index : self.index + 4] = [self.tokens[self.index + 2]]
            elif ahead[:3] == ["^", "{", "'"]:
                self.tokens.insert(self.index, self.tokens.pop(self.index + 2))
            if not self.take("'"):
                return base
            if isinstance(base, Number | Constant):
                raise RefusalError(f"a prime is unexpected after {shortened(base.text)}")
            base = derived(base, 1)

    def atom(self) -> Tree:
        token = self.pop()
        if token.text in CLOSING:
            return self.nested(lambda: self.group(token.text))
        if token.kind in _LEAVES:
            return _LEAVES[token.kind](token.text)
        if token.kind == "function":
            return self.nested(
                lambda: self.call(token.text) if token.text in SPELLED_FUNCTIONS else self.system_call(token)
            )
        if token.text in _STARTS:
            return self.nested(lambda: self.command(token.text))
        raise self.refusal(self.index - 1)

    def group(self, bracket: str) -> Tree:
        content = self.sum()
        if self.take(r"\over"):
            content = self.fraction(content, self.sum, len(self.tokens))
        self.close(bracket)
        if bracket != "{":
            return Bracket(content)
        return content if isinstance(content, Name | Parameter | Constant | Group) else Braces(content)

    def close(self, bracket: str) -> None:
        if not self.take(CLOSING[bracket]):
            raise self.refusal(self.index)

    def fraction(self, top: Tree, bottom: Callable[[], Tree], end: int) -> Tree:
        """The bottom is still to be read, and stops by the token `end`."""
        factors = [Factor("*", Braces(top))]
        return Braces(product_of(self.as_derivative(factors, end) or [*factors, Factor("/", Braces(bottom()))]))

    def command(self, name: str) -> Tree:
        if name == r"\frac":
            top = self.argument(name)
            return self.fraction(top, lambda: self.argument(name), end_of(self.tokens, self.index))
        if name in _DOTS:
            return derived(self.argument(name), _DOTS[name], DOT)
        if name == "√":
            is_closed, radicand = self.next.text in CLOSING, self.atom()
            is_followed = self.next.kind in _NAMES and self.next.text not in ("i", "j", "I")
            if is_followed and not (is_closed or isinstance(radicand, Group)):
                raise two_ways("√a b", "√(a*b)", "√a*b")
            return Call("sqrt", radicand)
        index = self.atom() if self.next.text == "[" else None
        first = self.argument(name)
        if name == r"\dv":  # \dv[2]{w}{z}, or the operator \dv{z}
            second = self.argument(name) if self.next.text == "{" else None
            return Braces(leibniz.derivative(first if second else None, text_of(index or ONE), second or first))
        if index is None:
            return Braces(Call("sqrt", first))
        return Braces(Raised(first, product_of([Factor("*", ONE), Factor("/", index)])))

    def argument(self, command: str) -> Tree:
        """What TeX takes for one: a group in braces, or a single symbol."""
        token = self.next
        if token.text.isdigit() and len(token.text) > 1:
            self.tokens[self.index] = token._replace(text=token.text[1:])
            return Number(token.text[0])
        if token.text in ("{", r"\sqrt", r"\frac", *_DOTS) or token.kind in _NAMES or token.text.isdigit():
            return self.atom()
        raise RefusalError(f"{command} needs its argument in braces")

    def call(self, function: str) -> Tree:
        if self.next.text == "_":
            raise RefusalError(f"{function} cannot have a subscript; for a logarithm to base b, write log(x)/log(b)")
        if not self.take("^"):
            return Call(function, self.function_argument(function))
        exponent = self.signed(self.atom) if self.next.text in ("(", "-") else self.argument(f"{function}^")
        if isinstance(inside(exponent), Negative):
            raise RefusalError(
                f"{function}^-1 may be the inverse function or the reciprocal; write 1/{function}(x) for the "
                "reciprocal. Of the inverses, only log and atan are known"
            )
        return Raised(Call(function, self.function_argument(function)), exponent)

    def function_argument(self, function: str) -> Tree:
        r"""With no brackets it runs to the first letter that is no coefficient, as in \sin 2\omega t."""
        if self.next.text in CLOSING:
            return self.atom()
        if self.next.kind == "number" and self.next.gap == TIGHT and at(self.tokens, self.index + 1).text == "(":
            raise unknown_function(function + self.next.text)
        factors: list[Factor] = []
        while self.next.kind in _NAMES or (not factors and (self.next.kind == "number" or self.next.text in _STARTS)):
            token = self.next
            is_apart = token.gap != TIGHT if function in ("log", "ln") else token.gap == WIDE
            if factors and (is_apart or function == "sqrt"):
                break
            factors.append(Factor(token.gap, self.power()))
            if token.kind == "symbol" or (token.kind == "name" and token.text not in ("i", "I", "pi", "Pi")):
                break
        if not factors:
            raise RefusalError(f"{function} needs brackets, as in {function}(2)")
        return Bare(product_of(factors))

    def system_call(self, function: Token) -> Tree:
        """Derivative[2][y], and D, diff or Derivative of a function and its variables."""
        end, bracket = end_of(self.tokens, self.index), self.pop().text
        first = self.sum()
        if function.text == "Derivative" and isinstance(first, Number):
            self.close(bracket)
            return leibniz.derivative(self.atom(), first.text, Name(""))
        if self.next.text not in (",", CLOSING[bracket]):
            raise self.refusal(self.index)
        arguments, self.index = self.tokens[self.index : end - 1], end
        return leibniz.listed_derivative(Braces(first), arguments)


def _refuse_mixed_number(before: Tree, after: Tree) -> None:
    match before, after:
        case Number(), Braces(Factors((top, Factor("/", bottom)))) if all(map(_is_whole, (before, top.tree, bottom))):
            raise RefusalError(
                "a number before a fraction can be added to it or multiplied by it; write + or * between them"
            )


def _is_whole(tree: Tree) -> bool:
    return _is_whole(tree.content) if isinstance(tree, Braces) else isinstance(tree, Number) and tree.text.isdigit()
