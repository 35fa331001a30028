"""The reference, from signatures and docstrings. Nothing is listed here: it is found from the public names."""

import ast
import inspect
import pkgutil
import re
import sys
import textwrap
from collections.abc import Iterable, Iterator
from functools import cached_property
from importlib import import_module
from types import ModuleType
from typing import Any

import hyperstokes
from hyperstokes import kit

from tools.manual.docstrings import markdown_of, prose

# Where the classes that users are handed live. The objects inside those are no part of the interface.
PUBLIC_HOMES = ("hyperstokes.library.", "hyperstokes.pipeline.interactive")
LONGEST_VALUE = 100
# To mypy these are all Any, since mpmath has no stubs. As a result, each stands for these types.
RESULTS = {"Number": "mpf | mpc", "Mp": "mpf | mpc", "Numbers": "mpf | mpc | ndarray", "Balls": "acb | ndarray"}


def pages() -> dict[str, str]:
    """Markdown, by its path in the site's source."""
    public = {name: getattr(hyperstokes, name) for name in hyperstokes.__all__}
    modules = [thing for thing in public.values() if isinstance(thing, ModuleType)]
    modules += [import_module(f"{kit.__name__}.{part.name}") for part in pkgutil.iter_modules(kit.__path__)]
    functions = {name: thing for name, thing in public.items() if not isinstance(thing, ModuleType)}
    functions = dict(sorted(functions.items(), key=lambda entry: inspect.isclass(entry[1])))
    results = {cls.__name__: cls for cls in handed_out(functions.values()) if cls.__name__ not in functions}
    found = {
        "reference/functions.md": _page("Functions", "Import these from `hyperstokes`.", "hyperstokes", functions),
        "reference/results.md": _page("Results", "What the functions return.", "hyperstokes", results),
    }
    for module in modules:
        title = module.__name__.removeprefix("hyperstokes.")
        found[f"reference/{title}.md"] = _page(title, markdown_of(module), module.__name__, public_names(module))
    return found


def public_names(module: ModuleType) -> dict[str, Any]:
    if hasattr(module, "__all__"):
        return {name: getattr(module, name) for name in module.__all__}
    own = {name: thing for name, thing in vars(module).items() if getattr(thing, "__module__", "") == module.__name__}
    return {name: thing for name, thing in own.items() if callable(thing) and not name.startswith("_")}


def handed_out(functions: Iterable[Any]) -> list[type]:
    """The classes that these return, and those that their attributes and methods give in turn."""
    found: list[type] = []
    pending = list(functions)
    while pending:
        for cls in _classes_from(pending.pop(0)):
            if cls not in found and cls.__module__.startswith(PUBLIC_HOMES):
                found.append(cls)
                pending.append(cls)
    return found


def _classes_from(thing: Any) -> Iterator[type]:
    if inspect.isclass(thing):
        yield from (*thing.__mro__[1:], *thing.__subclasses__())
        members = [_function_of(member) for member in _members(thing).values()]
        texts = [str(getattr(member, "__annotations__", {}).get("return", "")) for member in members]
        texts += [ast.unparse(statement) for _, statement in _attributes(thing)]
    else:
        texts = [str(getattr(thing, "__annotations__", {}).get("return", ""))]
    home = vars(sys.modules[thing.__module__])
    yield from (home[word] for word in re.findall(r"\w+", " ".join(texts)) if inspect.isclass(home.get(word)))


def _page(title: str, introduction: str, module: str, things: dict[str, Any]) -> str:
    entries = (_entry(name, thing, module) for name, thing in things.items())
    return "\n\n".join([f"# {title}", introduction, f"```{{py:currentmodule}} {module}\n```", *entries]) + "\n"


def _entry(name: str, thing: Any, module: str) -> str:
    """The names of a module that is itself a public name are listed under it."""
    if isinstance(thing, ModuleType):
        inner = (_entry(f"{name}.{key}", member, module) for key, member in public_names(thing).items())
        return "\n\n".join([_directive("data", name, markdown_of(thing)), *inner])
    home = getattr(thing, "__module__", None) or type(thing).__module__
    if home.partition(".")[0] in ("flint", "mpmath"):
        return _directive("data", name, f"`{name}` of {home.partition('.')[0]}.")
    if inspect.isclass(thing) and home.startswith("hyperstokes"):
        return _class_entry(name, thing)
    if inspect.isfunction(inspect.unwrap(thing)):
        return _directive("function", name + _signature(thing), markdown_of(thing))
    return _directive("data", name, f"`{textwrap.shorten(_plain(repr(thing)), LONGEST_VALUE)}`")


def _class_entry(name: str, cls: type) -> str:
    bases = [f"`{base.__name__}`" for base in cls.__bases__ if base.__name__ not in ("object", "tuple", "Generic")]
    parts = [markdown_of(cls), f"A kind of {' and '.join(bases)}." if bases else ""]
    fields = {field: statement for field, statement in _attributes(cls) if field not in _members(cls)}
    parts += [_attribute_entry(cls, field, statement) for field, statement in fields.items()]
    for key, member in _members(cls).items():
        function = _function_of(member)
        if isinstance(member, property | cached_property):
            parts.append(_directive("property", key, markdown_of(function), kind=_returned(function)))
        else:
            parts.append(_directive("method", key + _signature(function), markdown_of(getattr(cls, key))))
    is_error = issubclass(cls, Exception)
    is_handed_out = cls.__module__.startswith(PUBLIC_HOMES)  # and so never made by a user
    signature = "" if is_handed_out or (is_error and "__init__" not in vars(cls)) else _signature(cls)
    return _directive("exception" if is_error else "class", name + signature, "\n\n".join(filter(None, parts)))


def _members(cls: type) -> dict[str, Any]:
    own = {key: member for key, member in vars(cls).items() if key in ("__call__", "__getitem__") or key[0] != "_"}
    return {key: member for key, member in own.items() if inspect.isfunction(_function_of(member))}


def _function_of(member: Any) -> Any:
    for holder in ("fget", "func", "__func__", "__wrapped__"):
        member = getattr(member, holder, member)
    return member


def _attributes(cls: type) -> Iterator[tuple[str, ast.stmt]]:
    """The public fields that a class of ours declares, and those that its `__init__` sets."""
    if not cls.__module__.startswith("hyperstokes"):
        return
    body = next(
        node.body
        for node in ast.walk(ast.parse(inspect.getsource(sys.modules[cls.__module__])))
        if isinstance(node, ast.ClassDef) and node.name == cls.__name__
    )
    for statement in body:
        if isinstance(statement, ast.AnnAssign):
            yield from [(name, statement) for name in re.findall(r"^[a-zA-Z]\w*", ast.unparse(statement.target))]
        elif isinstance(statement, ast.FunctionDef) and statement.name == "__init__":
            for inner in (node for node in ast.walk(statement) if isinstance(node, ast.Assign | ast.AnnAssign)):
                targets = inner.targets if isinstance(inner, ast.Assign) else [inner.target]
                names = re.findall(r"self\.([a-zA-Z]\w*)(?![\w.\[])", " ".join(map(ast.unparse, targets)))
                yield from [(name, inner) for name in names]


def _attribute_entry(cls: type, name: str, statement: ast.stmt) -> str:
    """The comment at the end of its line describes it."""
    line = inspect.getsource(sys.modules[cls.__module__]).splitlines()[(statement.end_lineno or statement.lineno) - 1]
    comment = line.partition("  # ")[2]
    kind = ast.unparse(statement.annotation) if isinstance(statement, ast.AnnAssign) else ""
    return _directive("attribute", name, "" if comment.startswith("type:") else prose(comment), kind)


def _signature(thing: Any) -> str:
    signature = inspect.signature(thing)
    kinds = {name: parameter.annotation for name, parameter in signature.parameters.items()}
    if not inspect.isclass(thing):
        kinds |= _annotations(thing)
    parameters = [
        parameter.replace(annotation=_spelt(kinds[name]), default=_default(parameter.default))
        for name, parameter in signature.parameters.items()
        if name not in ("self", "cls")
    ]
    returned = signature.empty if inspect.isclass(thing) else Verbatim(_returned(thing))
    return str(signature.replace(parameters=parameters, return_annotation=returned))


class Verbatim(str):
    """A signature prints it without quotes."""

    __repr__ = str.__str__


def _default(value: Any) -> Any:
    return Verbatim(value.__name__) if inspect.isroutine(value) else value


def _spelt(annotation: Any) -> Any:
    if annotation is inspect.Signature.empty:
        return annotation
    text = getattr(annotation, "__forward_arg__", annotation)
    return Verbatim(_plain(text if isinstance(text, str) else inspect.formatannotation(annotation)))


def _returned(function: Any) -> str:
    return re.sub(r"\w+", lambda word: RESULTS.get(word[0], word[0]), _plain(_annotations(function)["return"]))


def _annotations(function: Any) -> dict[str, str]:
    """As the source spells them: once it is evaluated, an alias has lost its name."""
    node = ast.parse(textwrap.dedent(inspect.getsource(function)))
    definition = next(inner for inner in ast.walk(node) if isinstance(inner, ast.FunctionDef))
    written = {inner.arg: inner.annotation for inner in ast.walk(definition.args) if isinstance(inner, ast.arg)}
    return {name: ast.unparse(kind) for name, kind in (written | {"return": definition.returns}).items() if kind}


def _plain(text: str) -> str:
    """Without the modules before each name, and the ~ of a type variable."""
    return re.sub(r"\b(?:[a-z_][a-z_0-9]*\.)+(?=[A-Za-z])|~", "", text)


def _directive(name: str, signature: str, content: str, kind: str = "") -> str:
    fence = "`" * max([3, *(len(inner) + 1 for inner in re.findall("`{3,}", content))])
    option = f":type: {kind!r}\n" if kind else ""
    return f"{fence}{{py:{name}}} {signature}\n{option}\n{content}\n{fence}"
