"""What is written side by side is settled here, or refused if it can be read in two ways."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from hyperstokes.errors import RefusalError
from hyperstokes.notation.plain_text import plain_text
from hyperstokes.notation.refusals import shortened, two_ways
from hyperstokes.notation.syntax import (
    Bare,
    Bracket,
    Exponent,
    Factor,
    Factors,
    Group,
    Prime,
    Raised,
    ending,
    factors_of,
    finished,
    inside,
    opening,
    product_of,
)
from hyperstokes.notation.tokens import BACKSLASH, CLOSING, DIGITS, TIGHT, Token
from hyperstokes.notation.trees import (
    EULER,
    ONE,
    UNKNOWN,
    VARIABLE,
    Call,
    Constant,
    Letter,
    Negative,
    Number,
    Parameter,
    Sum,
    Tree,
    nodes,
    parameters_in,
)

_TOUCHING = (TIGHT, BACKSLASH)
_PHASES = (Constant("i"), Constant("pi"))


@dataclass(frozen=True)
class Setting:
    """`kind` is number, expression, integrand, linear or nonlinear. The parameters in `missing` have no value."""

    kind: str
    variable: str = ""
    unknown: str = ""
    missing: Collection[str] = ()

    def text(self, tree: Tree) -> str:
        return plain_text(finished(tree), self.variable, self.unknown)

    def factor(self, tree: Tree) -> str:
        return f"({self.text(tree)})" if isinstance(inside(tree), Sum | Factors | Negative) else self.text(tree)


def settled(tree: Tree, setting: Setting) -> Tree:
    """The finished tree of a parsed one, whose names are already those of a finished one."""
    _check(tree, setting)
    return finished(tree)


def _check(tree: Tree, setting: Setting) -> None:
    for part in tree.parts:
        _check(part, setting)
    if isinstance(tree, Call) and isinstance(tree.argument, Bare):
        _check_bare_argument(tree, tree.argument.content, setting)
    factors = factors_of(tree)
    for count in range(2, len(factors) + 1):
        for check in (_check_function, _check_after_power, _check_after_call, _check_after_division):
            check(factors[:count], setting)


def _times(left: Tree, right: Tree, operator: str = "*") -> Tree:
    return product_of([*factors_of(left), Factor(operator, right)])


def _unsigned(tree: Tree) -> Tree:
    return tree.operand if isinstance(tree, Negative) else tree


def _check_function(factors: list[Factor], setting: Setting) -> None:
    """V(x) is a function, whether or not V has been given a value."""
    before, last = _unsigned(factors[-2].tree), factors[-1]
    head = opening(before) if isinstance(opening(before), Letter) else ending(before)
    may_be_function = isinstance(head, Letter) and head not in (Constant("pi"), Constant("deg"))
    if not (may_be_function and last.is_side_by_side and isinstance(opening(last.tree), Bracket)):
        return
    name, content = setting.text(head), inside(opening(last.tree))
    if head == VARIABLE:
        is_function = isinstance(content, Parameter) and content.text in setting.missing
    else:
        needs_no_brackets = not isinstance(content, Sum) and last.operator in _TOUCHING and head == before
        is_function = content == VARIABLE or (name in setting.missing and needs_no_brackets)
    if is_function:
        name, argument = shortened(name), shortened(setting.text(content))
        raise RefusalError(
            f"{name}({argument}) reads as a function, and the function {name} is not known; write it out. "
            f"Only if {name} is a constant factor, write {name}*({argument})"
        )


def _check_after_power(factors: list[Factor], setting: Setting) -> None:
    """x^2n, e^2x and x^1/2 have two readings. x^2y'', k^2x^2 and x^2(1 + x) have only one that anybody means."""
    power, last = _unsigned(factors[-2].tree), factors[-1]
    if not isinstance(power, Raised) or power.form != Exponent.OPEN:
        return
    base, exponent, start = power.base, power.exponent, opening(last.tree)
    if last.operator == "/" and _unsigned(exponent) == ONE and isinstance(start, Number) and setting.kind != "number":
        root = Raised(base, _times(exponent, last.tree, "/"))
        typed = f"{setting.text(base)}^{setting.text(exponent)}/{setting.text(last.tree)}"
        raise two_ways(typed, setting.text(root), f"({setting.text(power)})/{setting.text(last.tree)}")
    if not last.is_side_by_side:
        return
    if setting.kind == "number":
        is_doubtful = isinstance(start, Letter)
    elif inside(base) == EULER:
        is_phase = _unsigned(exponent) in _PHASES or start in _PHASES
        is_doubtful = (last.operator in _TOUCHING and not isinstance(last.tree, Prime)) or is_phase
    else:
        is_doubtful = last.operator == TIGHT and isinstance(last.tree, Letter) and last.tree != UNKNOWN
    if is_doubtful:
        typed = setting.text(power) + ("" if last.operator in _TOUCHING else " ") + setting.factor(last.tree)
        whole = Raised(base, _times(exponent, last.tree))
        raise two_ways(typed, setting.text(whole), f"({setting.text(power)})*{setting.factor(last.tree)}")


def _check_bare_argument(call: Call, argument: Tree, setting: Setting) -> None:
    if setting.kind == "number" and not isinstance(argument, Group):
        raise RefusalError(f"{call.spelling} needs brackets, as in {call.spelling}(2)")
    *coefficients, last = factors_of(argument)
    if UNKNOWN in nodes(last.tree) and coefficients:
        first = product_of(coefficients)
        if parameters_in(first) or last.operator != TIGHT or isinstance(last.tree, Prime):
            apart = _times(Call(call.spelling, first), last.tree)
            raise two_ways(f"{call.spelling} {setting.text(argument)}", setting.text(call), setting.text(apart))


def _check_after_call(factors: list[Factor], setting: Setting) -> None:
    """After sin t, only another function or the unknown is clearly outside the argument."""
    call, last = opening(_unsigned(factors[-2].tree)), factors[-1]
    if (
        not (isinstance(call, Call) and isinstance(call.argument, Bare))
        or last.operator == "*"
        or setting.kind == "number"
    ):
        return
    argument = call.argument.content
    is_unknown = UNKNOWN in nodes(last.tree) and (last.operator != TIGHT or isinstance(last.tree, Prime))
    if last.operator == "/" or not (isinstance(opening(last.tree), Call) or is_unknown):
        operator = "/" if last.operator == "/" else "*"
        typed = f"{call.spelling} {setting.text(_times(argument, last.tree, operator))}"
        whole = Call(call.spelling, _times(argument, last.tree, operator))
        raise two_ways(typed, setting.text(whole), setting.text(_times(call, last.tree, operator)))


def _check_after_division(factors: list[Factor], setting: Setting) -> None:
    """a/b c has two readings, but for 1/z w in an equation and 1/3 t^3 in an integrand."""
    written = [k for k, factor in enumerate(factors) if not factor.is_side_by_side]
    slash, last = written[-1], factors[-1]
    if factors[slash].operator != "/" or not last.is_side_by_side:
        return
    above, below = product_of(factors[:slash]), product_of(factors[slash:-1])
    is_apart = last.operator not in _TOUCHING
    if setting.kind == "integrand":
        divisor = factors[slash].tree
        is_clear = is_apart and VARIABLE in nodes(last.tree) and VARIABLE not in nodes(divisor)
    else:
        is_coefficient = UNKNOWN in nodes(last.tree) and UNKNOWN not in nodes(factors[slash].tree)
        is_first = UNKNOWN not in nodes(above, below)
        is_plain = setting.kind == "linear" or isinstance(inside(last.tree), Prime)
        is_clear = is_coefficient and (is_apart or (is_first and is_plain))
    if not is_clear:
        quotient = setting.text(_times(above, below, "/"))
        raise two_ways(
            f"{quotient} {setting.factor(last.tree)}",
            f"({quotient})*{setting.factor(last.tree)}",
            setting.text(_times(above, _times(below, last.tree), "/")),
        )


def refuse_mistyped_exponent(tokens: Sequence[Token]) -> None:
    """An e beside digits is Euler's number only where it cannot be a slip for the e of 1e-6."""
    text = "".join(("" if token.gap == TIGHT else " ") + _outline(token) for token in tokens)
    for match in re.finditer(rf"(?<![0-9.])(?P<digits>{DIGITS})?(?P<gap>\s*)(?<![^\W\d])[eE](?![^\W\d])", text):
        digits, rest = match["digits"], text[match.end() :]
        if digits and not match["gap"] and re.match(r"[+-]?[0-9]", rest):
            continue
        if digits and re.match(r"\s*\^", rest):
            slip = re.match(r"\s*\^\s*(?P<power>\([\s(]*[+-]?\s*[0-9]+\s*\)|[+-]?\s*[0-9]+(?![0-9.]))", rest)
            if not slip:
                continue
            power = re.sub(r"[\s()]", "", slip["power"])
            euler = f"{digits}*exp({power})"
        elif digits or re.match(r"[+-][0-9]+(?![0-9.])", rest):
            slip, digits = re.match(r"[\s*(]*(?P<power>[+-]?[\s(]*[0-9]+)", rest), digits or "1"
            power = re.sub(r"[\s(]", "", slip["power"]) if slip else "3"
            euler = f"{digits}*e" + (f" {power[0]} {power[1:]}" if power[0] in "+-" else "")
        else:
            continue
        raise RefusalError(
            f"the e may be a mistyped exponent; write {shortened(f'{digits}e{power}')} with no spaces for a power of "
            f"ten, or {shortened(euler)} for Euler's number"
        )


def _outline(token: Token) -> str:
    if token.text in CLOSING or token.text in CLOSING.values():
        return "(" if token.text in CLOSING else ")"
    if token.kind == "number" or token[:2] == ("name", "e") or token.text in "+-*/^":
        return token.text
    return "^" if token.text == "**" else "x" if token.word else "#"
