"""The text of an equation, an integrand or an expression, as trees in which every name is known.

The steps are `tokens`, `names`, `grammar`, `unknowns`, `derivatives` and `ambiguities`.
"""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from hyperstokes.errors import RefusalError, blamed_on
from hyperstokes.notation.ambiguities import Setting, refuse_mistyped_exponent, settled
from hyperstokes.notation.derivatives import Derivatives, has_derivative, with_operators
from hyperstokes.notation.grammar import parse
from hyperstokes.notation.names import CONSTANTS, is_eulers_number, named, parameter_name
from hyperstokes.notation.printed_operators import operator_word, with_operator
from hyperstokes.notation.refusals import MissingValues, UnusedValues, require_paired_brackets, shortened
from hyperstokes.notation.small_parameters import advice_on_small, is_called_small, small_parameter
from hyperstokes.notation.spellings import DIFFERENTIAL, LETTERS, SYNONYMS
from hyperstokes.notation.sympy_numbers import is_sympys, unwrapped
from hyperstokes.notation.syntax import Factors, Name, inside, names_in
from hyperstokes.notation.tokens import CLOSING, TIGHT, Token, at, end_of, split_at, tokens_of
from hyperstokes.notation.trees import (
    SPELLED_FUNCTIONS,
    UNKNOWN,
    USUAL_VARIABLES,
    VARIABLE,
    Constant,
    Parameter,
    Reading,
    Tree,
    nodes,
    parameters_in,
    replaced,
)
from hyperstokes.notation.unknowns import unknown_of
from hyperstokes.notation.writing import as_text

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
    return _complete(_read(sides, parameters, "linear" if linear else "nonlinear"), parameters, elsewhere)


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
        raise RefusalError(f"{what} must have from 1 to {LONGEST_TEXT} characters, and has {len(text.strip())}")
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
        if not has_derivative(trees) and (word := operator_word(texts, parameters)):
            tokens, trees = _parsed(texts, [*parameters, *words, word], is_equation)
            trees = with_operator(trees, word, parameters)
        trees = with_operators(trees)
        unknown = unknown_of(trees)
    derivatives = Derivatives(trees, unknown, kind == "linear")
    constants = _constants(tokens)
    if kind == "expression" or (any(map(is_sympys, texts)) and not _may_be_energy(derivatives.trees, unknown)):
        constants["E"] = "e"
    free = [name for name in names_in(*derivatives.trees) if name != unknown]
    if any(name.startswith(DIFFERENTIAL) for name in free):
        raise RefusalError("it has a differential that is not part of a derivative; write dw/dz or w'")
    free = [name for name in free if name not in constants]
    if kind != "expression":
        variable = _variable(derivatives, free, unknown, parameters, tokens)
    missing = [name for name in free if name != variable]
    if not words and (words := _whole_words(tokens, missing, (variable, unknown))):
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
        _refuse_value_of_variable(reading, parameters, ("t",) if derivatives.has_dots else USUAL_VARIABLES)
    if not missing:
        return _Draft(reading, [], "")
    advice = _advice(missing, "" if is_hidden else variable, tokens, kind == "integrand")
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


def _refuse_value_of_variable(reading: Reading, parameters: Collection[str], candidates: Sequence[str]) -> None:
    """The equation does not show its variable. So w'' = x w may be Airy's, and the value of x a leftover."""
    used = parameters_in(*reading.trees)
    name = next((name for name in candidates if name in used and name in parameters), "")
    if not name:
        return
    cause = f"{name} has a value, yet no other letter can be the variable, so the equation can be read in two ways"
    if small := small_parameter(reading, (other for other in used if other != name)):
        raise RefusalError(
            f"{cause}; remove its value if it is the variable, or give it another letter if it is a constant. "
            + advice_on_small(small)
        )
    as_variable = Reading(tuple(replaced(t, Parameter(name), VARIABLE) for t in reading.trees), name, reading.unknown)
    raise RefusalError(
        f"{cause}; write {shortened(as_text(as_variable))} with no value for {name} if it is the variable, "
        f"or {shortened(as_text(reading))} if it is a constant"
    )


def _may_be_energy(sides: Sequence[Tree], unknown: str) -> bool:
    """Whether an E multiplies the unknown itself, as in Schrödinger's equation."""
    products = (node for node in nodes(*sides) if isinstance(node, Factors))
    return any("E" in names_in(node) and Name(unknown) in (inside(f.tree) for f in node.factors) for node in products)


def _constants(tokens: Sequence[Token]) -> dict[str, str]:
    """Outside SymPy's notation E is a constant only as in E^x, and j only as in 2j."""
    constants = dict(CONSTANTS)
    for index, token in enumerate(tokens):
        is_imaginary = token.gap == TIGHT and at(tokens, index - 1).kind == "number"
        if token.kind == "name" and (
            (token.text == "E" and not is_eulers_number(tokens, index))
            or (token.text == "j" and not is_imaginary)
            or (token.text == "Pi" and not token.word)  # the capital letter
        ):
            constants.pop(token.text, None)
    return constants


def _variable(
    derivatives: Derivatives, free: list[str], unknown: str, parameters: Collection[str], tokens: Sequence[Token]
) -> str:
    """One that is named binds, and dots mean t. Otherwise it is the first of the usual letters that appears."""
    named_ones = derivatives.variables
    if len(named_ones) > 1:
        raise RefusalError(
            f"it has the variables {shortened(' and '.join(named_ones))}; "
            "only ordinary differential equations, in one variable, are supported"
        )
    if named_ones == [unknown]:
        raise RefusalError(f"{shortened(unknown)} cannot be both the unknown function and its variable")
    if named_ones and named_ones[0] in parameters:
        raise RefusalError(f"{named_ones[0]} is the variable of a derivative, so it cannot be a parameter as well")
    if named_ones:
        return named_ones[0]
    if not unknown:
        return _variable_of_integrand(derivatives.trees[0], free, parameters)
    usual = [name for name in USUAL_VARIABLES if name != unknown and name not in parameters]
    if derivatives.has_dots and "t" in usual:
        return "t"
    words = _whole_words(tokens, free, (unknown, *USUAL_VARIABLES[:3]))
    clear = {token.text for token in tokens if token.text in free and token.word not in words}
    return next((name for name in usual if name in clear), usual[0] if usual else "variable")


def _variable_of_integrand(f: Tree, free: list[str], parameters: Collection[str]) -> str:
    if "z" in free:
        raise RefusalError("z is the large parameter of exp(-z f(t)) g(t), so it cannot appear in f or g; use t")
    letters = [name for name in names_in(f) if name in free and name not in CONSTANTS]
    usual = [name for name in ("t", *USUAL_VARIABLES[1:], "w", "v", "k", "q") if name not in parameters]
    if len(letters) == 1 and not set(usual) & set(free):
        return letters[0]
    return next((name for group in (letters, free, usual) for name in usual if name in group), "variable")


def _whole_words(tokens: Sequence[Token], missing: Collection[str], roles: Collection[str]) -> list[str]:
    """The words that are more likely one name than a product: `mass` and `Re`, but not `kx` or `ik`."""
    words = []
    for word in dict.fromkeys(token.word for token in tokens if token.word):
        pieces = {token.text for token in tokens if token.word == word}
        strangers = {piece for piece in pieces if piece in missing and piece not in roles and len(piece) == 1}
        is_raised = any(
            t.word == word and t.text == "e" and at(tokens, k + 1).text == "^" for k, t in enumerate(tokens)
        )
        if strangers and "e" in pieces and not is_raised:
            strangers.add("e")
        if len(strangers) > (2 if pieces & {*roles, *SPELLED_FUNCTIONS} else 1) and not re.fullmatch("d.", word):
            words.append(word)
    return words


def _renamed(tree: Tree, meanings: Mapping[str, Tree]) -> Tree:
    return meanings[tree.text] if isinstance(tree, Name) else tree.mapped(lambda part: _renamed(part, meanings))


def _advice(missing: list[str], variable: str, tokens: Sequence[Token], is_integrand: bool) -> str:
    """It says what else the first name may be, wherever giving it a value could be the wrong thing to do."""
    name = shortened(missing[0])
    others = f" (nor {'is' if len(missing) == 2 else 'are'} {shortened(', '.join(missing[1:]))})" if missing[1:] else ""
    role = f"the variable is {shortened(variable)}, and other" if variable else "its"
    advice = f"{name!r} is not known{others}: {role} letters are i, pi, e or parameters. "
    advice += f"If it is a constant, give it a value, as in {name}=1"
    if name == "E":
        return f"{advice}; if it is Euler's number, write exp(1); a power of ten takes a small e, as in 2e3"
    if name in ("f", "g") and is_integrand:
        return f"{advice} under `parameters`; in a Python call {name} is the function, so use another letter"
    if name == "j":
        return f"{advice}; if it is sqrt(-1), write i"
    if any(token.text == missing[0] and at(tokens, k + 1).text in CLOSING for k, token in enumerate(tokens)):
        advice += "; if it is a function, write it out"
    if power := re.fullmatch("([A-Za-z]+)([2-9])", name):
        advice += f"; if it is a power, write {power[1]}^{power[2]}"
    letters = re.sub("[_0-9]", "", name)
    if len(letters) > 1 and letters not in (*LETTERS.values(), *SYNONYMS):
        advice += "; if it is a product, put spaces between its factors"
    return advice
