"""Which letters are the constants and the variable, and what to say of one that has no part and no value."""

import re
from collections.abc import Collection, Sequence

from hyperstokes.errors import RefusalError
from hyperstokes.notation.derivatives import Derivatives
from hyperstokes.notation.names import CONSTANTS, is_eulers_number
from hyperstokes.notation.refusals import (
    shortened,
    value_of_variable,
)
from hyperstokes.notation.small_parameters import advice_on_small, small_parameter
from hyperstokes.notation.spellings import LETTERS, SYNONYMS
from hyperstokes.notation.syntax import Factors, Name, inside, names_in
from hyperstokes.notation.tokens import CLOSING, TIGHT, Token, at
from hyperstokes.notation.trees import (
    SPELLED_FUNCTIONS,
    USUAL_VARIABLES,
    VARIABLE,
    Parameter,
    Reading,
    Tree,
    nodes,
    parameters_in,
    replaced,
)
from hyperstokes.notation.writing import as_text


def constants_in(tokens: Sequence[Token]) -> dict[str, str]:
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


def may_be_energy(sides: Sequence[Tree], unknown: str) -> bool:
    """Whether an E multiplies the unknown itself, as in Schrödinger's equation."""
    products = (node for node in nodes(*sides) if isinstance(node, Factors))
    return any("E" in names_in(node) and Name(unknown) in (inside(f.tree) for f in node.factors) for node in products)


def variable_of(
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
        raise value_of_variable(named_ones[0])
    if named_ones:
        return named_ones[0]
    if not unknown:
        return _variable_of_integrand(derivatives.trees[0], free, parameters)
    usual = [name for name in USUAL_VARIABLES if name != unknown and name not in parameters]
    if derivatives.has_dots and "t" in usual:
        return "t"
    words = whole_words(tokens, free, (unknown, *USUAL_VARIABLES[:3]))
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


def whole_words(tokens: Sequence[Token], missing: Collection[str], roles: Collection[str]) -> list[str]:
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


def refuse_value_of_variable(reading: Reading, parameters: Collection[str], candidates: Sequence[str]) -> None:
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


def advice_on_missing(missing: list[str], variable: str, tokens: Sequence[Token], is_integrand: bool) -> str:
    """It says what else the first name may be, wherever giving it a value could be the wrong thing to do."""
    name = shortened(missing[0])
    others = f" (nor {'is' if len(missing) == 2 else 'are'} {shortened(', '.join(missing[1:]))})" if missing[1:] else ""
    role = f"the variable is {shortened(variable)}, and other" if variable else "its"
    advice = f"{name!r} is not known{others}: {role} letters are i, pi, e or parameters. "
    if any(token.text == missing[0] and at(tokens, k + 1).text in CLOSING for k, token in enumerate(tokens)):
        advice += f"If it is a function, write it out, or put one parameter for the whole of {name}(...), which "
        advice += f"would be read as a product if {name} had a value. "
    advice += f"If it is a constant, give it a value, as in {name}=1"
    if name == "E":
        return f"{advice}; if it is Euler's number, write exp(1); a power of ten takes a small e, as in 2e3"
    if name in ("f", "g") and is_integrand:
        return f"{advice} under `parameters`; in a Python call {name} is the function, so use another letter"
    if name == "j":
        return f"{advice}; if it is sqrt(-1), write i"
    if power := re.fullmatch("([A-Za-z]+)([2-9])", name):
        advice += f"; if it is a power, write {power[1]}^{power[2]}"
    letters = re.sub("[_0-9]", "", name)
    if len(letters) > 1 and letters not in (*LETTERS.values(), *SYNONYMS):
        advice += "; if it is a product, put spaces between its factors"
    return advice
