"""The kinds of key that only `style` has. Each reads the config's text, and gives plain JSON."""

import math
import re
from collections.abc import Callable, Mapping
from typing import Any

from hyperstokes.errors import RefusalError
from hyperstokes.pipeline.parameters import checks
from hyperstokes.pipeline.parameters.keys import NUMBER_SCHEMA, Key, Reading

PER_INCH = {"mm": 25.4, "cm": 2.54, "in": 1.0, "pt": 72.0, "texpt": 72.27}
PAGE_INCHES = (1, 50)  # from a thumbnail to a poster
LONGEST_LABEL = 300
MOST_ENTRIES = 50  # in a list with one for each panel or curve
LINE_POINTS = (0.1, 20)
TEXT_SCHEMA: dict[str, Any] = {"type": ["string", "number", "boolean", "null"]}


class StyleKey(Key[Any]):
    def __init__(
        self, default: Any, description: str, read: Reading, schema: dict[str, Any] = TEXT_SCHEMA, name: str = ""
    ) -> None:
        super().__init__(default, description, name)
        self.read, self.schema = read, schema


def one_or_list(schema: dict[str, Any]) -> dict[str, Any]:
    return {"anyOf": [schema, {"type": "array", "items": schema}]}


LIMITS_SCHEMA = one_or_list(one_or_list({"anyOf": [NUMBER_SCHEMA, {"type": "null"}]}))


def _is_auto(value: object) -> bool:
    return isinstance(value, str) and value.strip().lower() == "auto"


def or_auto(read: Reading) -> Reading:
    """`auto` leaves it to the picture, and is settled as None."""
    return lambda value: None if _is_auto(value) else read(value)


def each(read: Reading) -> Reading:
    """One value for all, or a list with one for each."""
    return lambda value: (
        checks.list_of(or_auto(read), 1, MOST_ENTRIES)(value) if isinstance(value, list) else or_auto(read)(value)
    )


def choice(*names: str, also: Mapping[str, str] | None = None) -> Callable[[object], str]:
    """`also` has other spellings."""

    def read(value: object) -> str:
        word = " ".join(re.split(r"[\s_-]+", str(value).strip().lower().removeprefix(".")))
        word = (also or {}).get(word, word.replace("center", "centre"))
        if word not in names:
            raise RefusalError(f"must be one of {', '.join(names)}")
        return word

    return read


def flag_or(read: Reading) -> Reading:
    def either(value: object) -> Any:
        try:
            return checks.flag(value)
        except RefusalError:
            return read(value)

    return either


def inches(value: object) -> float:
    given = re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+) *([a-z]*)", str(value).strip().lower())
    if not given or given[2] not in PER_INCH:
        example = f"{given[1]}mm or {given[1]}pt" if given else "84mm"
        raise RefusalError(f"must be a length in {', '.join(PER_INCH)}; write it with its unit, as {example}")
    length, (least, most) = float(given[1]) / PER_INCH[given[2]], PAGE_INCHES
    if not least <= length <= most:
        unit = PER_INCH[given[2]]
        raise RefusalError(f"must be between {least * unit:g}{given[2]} and {most * unit:g}{given[2]}")
    return length


def label(value: object) -> str:
    """Text, with mathtext between dollars. It is tried here, so that a mistake is reported with its line."""
    if not isinstance(value, str | None):
        raise RefusalError("expected text here; write it in single quotes if it has a bracket, a comma or a colon")
    text = (value or "").strip()
    if len(text) > LONGEST_LABEL:
        raise RefusalError(f"must have at most {LONGEST_LABEL} characters")
    if not text.replace("\n", "").isprintable():
        raise RefusalError("has a control character; write it in single quotes, where a backslash stays a backslash")
    for line in text.split("\n"):
        if dollars := len(re.findall(r"(?<!\\)\$", line)):
            if dollars % 2:
                raise RefusalError(r"has a $ that is not closed; for a dollar sign write \$")
            _require_mathtext(line)
    return text


def _require_mathtext(line: str) -> None:
    from matplotlib.mathtext import MathTextParser  # slow to import, and most configs have no formula

    try:
        MathTextParser("path").parse(line)
    except (ValueError, RecursionError) as error:
        reason = re.sub(r"^\w+Exception: |\s*\(at char.*", "", str(error).strip().splitlines()[-1])
        raise RefusalError(f"is not mathtext ({reason}); write it in matplotlib's subset of TeX") from None


def colour(value: object) -> str:
    from matplotlib.colors import is_color_like

    if not isinstance(value, str) or not is_color_like(value.strip()):
        raise RefusalError("is not a colour; write a name such as navy, or '#0072b2' with its quotes")
    return value.strip()


def colours(value: object) -> Any:
    if isinstance(value, dict):
        return {checks.part_of(old, colour, old): checks.part_of(old, colour, new) for old, new in value.items()}
    return each(colour)(value)


def line_points(value: object) -> float:
    return float(checks.between(*LINE_POINTS)(value).real)


def limits(value: object) -> Any:
    """{"ends": [low, high]} for all panels, or a list with one of those for each."""
    if isinstance(value, list) and any(isinstance(entry, list) for entry in value):
        return each(_ends)(value)
    return or_auto(_ends)(value)


def _ends(value: object) -> dict[str, list[float | None]]:
    if not isinstance(value, list) or len(value) != 2:
        raise RefusalError("must be the two ends; write [0, 1], or [0, auto] to set only one")
    ends = [None if end is None or _is_auto(end) else float(checks.real(end).real) for end in value]
    low, high = -math.inf if ends[0] is None else ends[0], math.inf if ends[1] is None else ends[1]
    if low >= high:
        raise RefusalError("the ends must differ; write the lower one first")
    return {"ends": ends}
