"""The `style` block, and the style of each picture that follows from it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from hyperstokes.notation.spellings import canonical_key
from hyperstokes.pipeline.config import style_keys as kinds
from hyperstokes.pipeline.config.documents import Node
from hyperstokes.pipeline.config.reading import KeyPath, Reader
from hyperstokes.pipeline.config.style_keys import TEXT_SCHEMA, StyleKey, one_or_list
from hyperstokes.pipeline.figures.catalogue import Catalogue, with_blocks
from hyperstokes.pipeline.parameters import checks
from hyperstokes.pipeline.parameters.keys import NUMBER_SCHEMA, Flag, Keys, Numbers, Real, Whole
from hyperstokes.pipeline.parameters.resolution import plain

FORMATS = ("pdf", "png", "svg", "eps", "pgf")
FONT = kinds.choice("stix", "cm", "sans", also={"computer modern": "cm", "times": "stix", "sans serif": "sans"})
SAFE = ("colourblind", "colorblind", "colour blind", "color blind", "accessible")
PALETTE = kinds.choice("paper", "safe", also=dict.fromkeys(SAFE, "safe"))
EDGES = [f"{row} {column}" for row in ("upper", "lower") for column in ("left", "centre", "right")]
PLACE = kinds.choice("true", "false", "below", "right", "best", *EDGES, "centre left", "centre right")
OTHER_SPELLINGS = {"colors": "colours", "linewidth": "line_width", "line_widths": "line_width"}


class Style(Keys):
    """Changing the style redraws the pictures and recomputes nothing. See docs/manuscript.md."""

    formats = StyleKey(
        ["pdf", "png"],
        "Any of pdf, png, svg, eps and pgf",
        checks.list_of(kinds.choice(*FORMATS), 1, len(FORMATS)),
        {"type": "array", "items": {"enum": list(FORMATS)}, "minItems": 1},
    )
    size = Numbers([6, 4], "Width and height of a one-panel figure, in inches", (2, 2), checks.between(2, 20))
    width = StyleKey("auto", "Of every page, as 84mm (or cm, in, pt); panels stack to fit", kinds.or_auto(kinds.inches))
    dpi = Whole(200, "Dots per inch of the PNG", (30, 1200))
    font = StyleKey("stix", "stix (like Times), cm (Computer Modern) or sans", FONT)
    font_size = Real(11, "In points", (4, 40))
    palette = StyleKey("paper", "paper, or safe: distinct in greyscale and to colour-blind readers", PALETTE)
    line_width = StyleKey(
        "auto",
        "Of the curves, in points; or a list, in the legend's order",
        kinds.each(kinds.line_points),
        one_or_list(NUMBER_SCHEMA),
    )
    title = StyleKey("true", "true, false, or your own text", kinds.flag_or(kinds.label))
    legend = StyleKey("true", "true, false, below, right, best, or a place such as upper left", kinds.flag_or(PLACE))
    error_strip = Flag("true", "Whether an approximation's error has a strip under its panel")
    panel_letters = Flag("false", "Whether panels are headed (a), (b), and not by the paper's equation numbers")
    show_warnings = Flag("true", "Whether a picture says that its parameters drew a warning; false for publication")


class PictureStyle(Style):
    """What an entry of `style.figures` may hold."""

    height = StyleKey("auto", "Of the page, in the units of `width`", kinds.or_auto(kinds.inches))
    xlim = StyleKey("auto", "[low, high], or a list with a pair for each panel", kinds.limits, kinds.LIMITS_SCHEMA)
    ylim = StyleKey("auto", "Likewise; an end may be auto", kinds.limits, kinds.LIMITS_SCHEMA)
    xlabel = StyleKey("auto", "Text, or a list for the panels", kinds.each(kinds.label), one_or_list(TEXT_SCHEMA))
    ylabel = StyleKey("auto", "Likewise", kinds.each(kinds.label), one_or_list(TEXT_SCHEMA))
    panel_titles = StyleKey("auto", "Likewise", kinds.each(kinds.label), one_or_list(TEXT_SCHEMA))
    labels = StyleKey(
        "auto",
        "The legend's entries, in order; '' leaves one out",
        kinds.or_auto(checks.list_of(kinds.or_auto(kinds.label), 1, kinds.MOST_ENTRIES)),
        one_or_list(TEXT_SCHEMA),
    )
    colours = StyleKey(
        "auto",
        "A list in the legend's order, or replacements such as {red: orange}",
        kinds.colours,
        {"type": ["string", "array", "object"]},
    )


def settled_style(values: dict[str, Any]) -> dict[str, Any]:
    """As JSON. It may have only some of the keys."""
    formats = {"formats": sorted(set(values["formats"]))} if "formats" in values else {}
    return {**plain(values), **formats}


def style_for(style: Mapping[str, Any], base: str) -> dict[str, Any]:
    """The style of one picture, whose path under figures/ is `base` and a suffix. No other picture's entry is in it."""
    shared = {key: value for key, value in style.items() if key != "figures"}
    return shared | dict(style.get("figures", {}).get(base, {}))


def placed(changes: dict[str, Any], place: str) -> dict[str, Any]:
    """With where they were written, so that the drawing can name a key that does not suit its picture."""
    return changes | {"places": dict.fromkeys(changes, place)}


def laid_over(style: dict[str, Any], changes: dict[str, Any]) -> dict[str, Any]:
    """`changes` has been `placed`."""
    return style | changes | {"places": style.get("places", {}) | changes["places"]}


def read_style(reader: Reader, root: Node, figures: Catalogue) -> dict[str, Any]:
    """The style of a whole config. Its `figures` holds the changes for each picture that has some; see `style_for`."""
    node = root.find(["style"])
    given = _respelt(reader, node if node and node.value is not None else Node({}, root.source), ("style",))
    entries = given.pop("figures", None)
    for key in (PictureStyle.declared().keys() - Style.declared().keys()) & given.keys():
        advice = f"is for one picture; write it under `figures:` in `style`, as `ghost: {{{key}: ...}}`"
        reader.complain(given.pop(key), ("style", key), advice, False)
    style = settled_style(reader.block(Style.declared(), replace(root, value=given), ("style",)) or {})
    if entries is not None and entries.value is not None:
        style["figures"] = _by_picture(reader, entries, list(_scopes(root, figures)))
    return style


def read_changes(reader: Reader, node: Node, path: KeyPath) -> dict[str, Any]:
    """The keys of PictureStyle that a block gives."""
    keys = PictureStyle.declared()
    given = reader.entries(replace(node, value=_respelt(reader, node, path)), path, keys)
    return settled_style(reader.block({key: keys[key] for key in given}, replace(node, value=given), path) or {})


def _respelt(reader: Reader, node: Node, path: KeyPath) -> dict[str, Node]:
    given: dict[str, Node] = {}
    for key, child in reader.entries(node, path, None).items():
        if (usual := OTHER_SPELLINGS.get(key, key)) in given:
            reader.complain(child, (*path, key), f"{usual} is given twice, in two spellings; keep one", False)
        given[usual] = child
    return given


class Scope(NamedTuple):
    """Pictures that one entry of `style.figures` can name."""

    names: tuple[str, ...]  # the first has one meaning; the others may be shared with another scope
    bases: list[str]


def _scopes(root: Node, figures: Catalogue) -> Iterator[Scope]:
    """The wider ones first, since a later entry overrides an earlier one."""
    variants = {variant: _keys_at(root, "variants", variant) for variant in _keys_at(root, "variants")}
    problems, views = _keys_at(root, "problems"), [figure for figure in figures.values() if figure.view]
    for figure in with_blocks(figures).values():
        yield Scope((figure.stem, *figure.folder.aliases), [figure.base(variant) for variant in ("", *variants)])
    for variant, names in variants.items():
        changed = [figures[name] for name in names if name in figures]
        yield Scope((f"variant_{variant}", variant), [figure.base(variant) for figure in changed])
        for figure in changed:
            yield Scope(tuple(f"{variant}/{alias}" for alias in figure.folder.aliases), [figure.base(variant)])
    for study in _keys_at(root, "studies"):
        yield Scope((f"study_{study}", study), [f"study_{study}"])
    for view in views:
        yield Scope((view.name,), [view.problem_base(problem) for problem in problems])
    for problem in problems:
        bases = list(dict.fromkeys(view.problem_base(problem) for view in views))
        yield Scope((f"problem_{problem}", problem), bases)
        yield from (Scope((base,), [base]) for base in bases)


def _keys_at(root: Node, *path: str) -> list[str]:
    node = root.find(path)
    return list(node.value) if node and isinstance(node.value, dict) else []


def _by_picture(reader: Reader, node: Node, scopes: list[Scope]) -> dict[str, dict[str, Any]]:
    path = ("style", "figures")
    meanings: dict[str, list[int]] = {}
    for index, scope in enumerate(scopes):
        for name in dict.fromkeys(map(canonical_key, scope.names)):
            meanings.setdefault(name, []).append(index)
    chosen: dict[int, dict[str, Any]] = {}
    for name, child in reader.entries(node, path, meanings).items():
        exact = [index for index in meanings[name] if scopes[index].names[0] == name]
        index, *others = exact or meanings[name]
        if others:
            spellings = " or ".join(scopes[index].names[0] for index in meanings[name])
            reader.complain(child, (*path, name), f"has more than one meaning; write {spellings}", False)
        elif index in chosen:
            reader.complain(child, (*path, name), f"{scopes[index].names[0]} has two entries; keep one", False)
        elif child.value is not None:
            chosen[index] = placed(read_changes(reader, child, (*path, name)), ".".join((*path, name)))
    changes: dict[str, dict[str, Any]] = {}
    for index in sorted(chosen):
        for base in scopes[index].bases:
            changes[base] = laid_over(changes.get(base, {}), chosen[index])
    return changes
