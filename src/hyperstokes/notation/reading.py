"""The text of an equation, an integrand or an expression, as trees in which every name is known.

The steps are `tokens`, `names`, `grammar`, `unknowns`, `derivatives`, `letters` and `ambiguities`.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from hyperstokes.errors import RefusalError, blamed_on
from hyperstokes.notation.ambiguities import Setting, refuse_mistyped_exponent, settled
from hyperstokes.notation.derivatives import Derivatives, has_derivative, with_operators
from hyperstokes.notation.grammar import parse
from hyperstokes.notation.letters import (
    advice_on_missing,
    constants_in,
    may_be_energy,
    refuse_value_of_variable,
    variable_of,
    whole_words,
)
from hyperstokes.notation.names import named, parameter_name
from hyperstokes.notation.printed_operators import operator_word, refuse_bracketed_powers, with_operator
from hyperstokes.notation.refusals import (
    MissingValues,
    UnusedValues,
    ValueOfVariable,
    require_paired_brackets,
    shortened,
)
from hyperstokes.notation.small_parameters import advice_on_small, is_called_small, small_parameter
from hyperstokes.notation.spellings import DIFFERENTIAL, LETTERS
from hyperstokes.notation.sympy_numbers import is_sympys, unwrapped
from hyperstokes.notation.syntax import Name, names_in
from hyperstokes.notation.tokens import Token, at, end_of, split_at, tokens_of
from hyperstokes.notation.trees import (
    UNKNOWN,
    USUAL_VARIABLES,
    VARIABLE,
    Constant,
    Parameter,
    Reading,
    Tree,
    nodes,
    parameters_in,
)
from hyperstokes.notation.unknowns import unknown_of

__all__ = ["Reading", "parameter_name", "read_equation", "read_expression", "read_integrand"]

LONGEST_TEXT = 2000


def read_equation(
    text: str, parameters: Collection[str], elsewhere: Collection[str] = (), *, linear: bool = True
) -> Reading:
    """One tree for each side. The parameters that are used `elsewhere` need not appear.

    A nonlinear equation is read in any case. But if one is expected, 1/2y and y^(2) have second readings.
    """
    tokens = _tokens(text, "the equation")
    sides = split_at(tokens, "=")
    if [at(tokens, k).text for k in (0, 1)] == ["Eq", "("] and end_of(tokens, 1) == len(tokens):
        sides = split_at(tokens[2:-1], ",")
    if len(sides) > 2 or not all(sides):
        raise RefusalError("write one equals sign, with something on each side, and leave out any conditions")
    kind = "linear" if linear else "nonlinear"
    try:
        draft = _read(sides, parameters, kind)
    except ValueOfVariable as refusal:
        reading = _read(sides, [name for name in parameters if name != refusal.name], kind).reading
        if small := small_parameter(reading, parameters_in(*reading.trees)):
            raise ValueOfVariable(f"{refusal}. {advice_on_small(small)}", refusal.name) from None
        raise
    return _complete(draft, parameters, elsewhere)


def read_integrand(f: str, g: str, parameters: Collection[str], elsewhere: Collection[str] = ()) -> Reading:
    """The trees of f and g in exp(-z f(t)) g(t), where t may be another letter."""
    texts = []
    for name, text in (("f", f), ("g", g)):
        with blamed_on(name):
            texts.append(_tokens(text, name))
    try:
        draft = _read(texts, parameters, "integrand")
    except RefusalError:
        # They are read together, since they share their letters. If f can be read alone, the fault is in g.
        with blamed_on("f"):
            _read(texts[:1], parameters, "integrand")
        with blamed_on("g"):
            raise
    is_in_f = set(draft.missing[:1]) <= set(parameters_in(draft.reading.trees[0]))
    with blamed_on("f" if is_in_f else "g"):
        return _complete(draft, parameters, elsewhere)


def read_expression(text: str, parameters: Collection[str], variable: str = "", what: str = "it") -> Tree:
    """A formula in the given variable, or a constant if there is none. It need not use every parameter."""
    draft = _read([_tokens(text, what)], parameters, "expression", variable)
    if draft.missing:
        raise MissingValues(draft.advice, draft.missing)
    return draft.reading.trees[0]


class _Draft(NamedTuple):
    reading: Reading
    missing: list[str]
    advice: str


def _tokens(text: object, what: str) -> list[Token]:
    """Without what surrounds a formula that was copied: a name for it, outer braces, and punctuation."""
    if not isinstance(text, str):
        raise TypeError(f"{what} must be text, not {shortened(repr(text))}")
    if not text.strip() or len(text) > LONGEST_TEXT:
        raise RefusalError(f"it must have from 1 to {LONGEST_TEXT} characters, and has {len(text.strip())}")
    require_paired_brackets(tokens := tokens_of(text))
    if len(assignment := split_at(tokens, ":=")) == 2:
        tokens = assignment[1]
    while tokens:
        if tokens[-1].text in (",", ".", ";", ":"):
            tokens = tokens[:-1]
        elif tokens[-1].text.endswith("."):
            tokens[-1] = tokens[-1]._replace(text=tokens[-1].text[:-1])
        elif (tokens[0].text, tokens[-1].text) == ("{", "}") and end_of(tokens, 0) == len(tokens):
            if len(split_at(tokens[1:-1], r"\over")) > 1:
                break
            tokens = tokens[1:-1]
        else:
            break
    return tokens


def _complete(draft: _Draft, parameters: Collection[str], elsewhere: Collection[str]) -> Reading:
    used = parameters_in(*draft.reading.trees)
    unused = [name for name in parameters if name not in used and name not in elsewhere]
    spare = _advice_on_unused(unused[0], draft) if unused else ""
    if draft.missing:
        raise MissingValues(draft.advice + (spare and f". Also, {spare}"), draft.missing, draft.reading)
    if unused:
        raise UnusedValues(spare, unused, draft.reading)
    return draft.reading


def _advice_on_unused(name: str, draft: _Draft) -> str:
    absent = f"the parameter {shortened(name)} does not appear"
    for letter in (draft.reading.unknown, draft.reading.variable, *draft.missing):
        if letter in LETTERS.values() and letter.startswith(name):
            return f"{absent}, as {letter} is one letter; for a product, write {name} {letter.removeprefix(name)}"
    return f"{absent}; remove it, or check its spelling"


def _read(
    texts: Sequence[list[Token]], parameters: Collection[str], kind: str, variable: str = "", words: Sequence[str] = ()
) -> _Draft:
    """The `words` have no value, and are each to be taken for one name."""
    is_equation = kind in ("linear", "nonlinear")
    tokens, trees = _parsed(texts, [*parameters, *words], is_equation)
    unknown = ""
    if is_equation:
        refuse_bracketed_powers(trees, texts, parameters)
        if not has_derivative(trees) and (word := operator_word(texts, parameters)):
            tokens, trees = _parsed(texts, [*parameters, *words, word], is_equation)
            trees = with_operator(trees, word, parameters)
        trees = with_operators(trees)
        unknown = unknown_of(trees)
    derivatives = Derivatives(trees, unknown, kind == "linear")
    constants = constants_in(tokens)
    if kind == "expression" or (any(map(is_sympys, texts)) and not may_be_energy(derivatives.trees, unknown)):
        constants["E"] = "e"
    free = [name for name in names_in(*derivatives.trees) if name != unknown]
    if any(name.startswith(DIFFERENTIAL) for name in free):
        raise RefusalError("it has a differential that is not part of a derivative; write dw/dz or w'")
    free = [name for name in free if name not in constants]
    if kind != "expression":
        variable = variable_of(derivatives, free, unknown, parameters, tokens)
    missing = [name for name in free if name != variable]
    if not words and (words := whole_words(tokens, missing, (variable, unknown))):
        return _read(texts, parameters, kind, variable, words)
    if "e" not in (variable, unknown):
        refuse_mistyped_exponent(tokens)
    meanings: dict[str, Tree] = {name: Constant(meaning) for name, meaning in constants.items()}
    meanings |= {name: Parameter(name) for name in missing} | {variable: VARIABLE, unknown: UNKNOWN}
    trees = [_renamed(tree, meanings) for tree in derivatives.trees]
    missing = [name for name in parameters_in(*trees) if name not in parameters]
    setting = Setting(kind, variable, unknown, missing)
    reading = Reading(tuple(settled(tree, setting) for tree in trees), variable, unknown)
    is_hidden = is_equation and not derivatives.variables and VARIABLE not in nodes(*trees)
    if is_hidden:
        refuse_value_of_variable(reading, parameters, ("t",) if derivatives.has_dots else USUAL_VARIABLES[:3])
    if not missing:
        return _Draft(reading, [], "")
    advice = advice_on_missing(missing, "" if is_hidden else variable, tokens, kind == "integrand")
    if is_hidden and not is_called_small(missing[0]):
        name = shortened(missing[0])
        advice += f"; if it is the variable, so that the primes mean d/d{name}, write {shortened(unknown)}({name})"
    if is_equation and (small := small_parameter(reading, missing)):
        advice += f". {advice_on_small(small)}"
    return _Draft(reading, missing, advice)


def _parsed(texts: Sequence[list[Token]], names: Collection[str], is_equation: bool) -> tuple[list[Token], list[Tree]]:
    if not all(texts):
        raise RefusalError("there is no formula, only spacing or punctuation")
    separator = Token("separator", "\n")
    tokens = named(unwrapped([token for text in texts for token in (*text, separator)], names), names)
    subjects = ["its left side" if is_equation and len(texts) > 1 else "it", "it"]
    return tokens, list(map(parse, split_at(tokens, separator.text)[:-1], subjects))


def _renamed(tree: Tree, meanings: Mapping[str, Tree]) -> Tree:
    return meanings[tree.text] if isinstance(tree, Name) else tree.mapped(lambda part: _renamed(part, meanings))
