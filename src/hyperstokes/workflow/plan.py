"""Everything that a configuration asks for, as files."""

from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

from hyperstokes.describing import describe_parameters, fingerprint
from hyperstokes.pipeline.config.loading import PAPER, Configuration, block_name
from hyperstokes.pipeline.config.style import style_for
from hyperstokes.pipeline.figures.catalogue import Catalogue, Figure
from hyperstokes.workflow.summary import first_of

STUDY_VALUES = ".studies"  # under data/. A table there is named by its parameters, so studies share it
PROBLEM_STUDY_CAPTION = "The Stokes multipliers of a problem against its parameter."


class Request(NamedTuple):
    """One table, and its pictures if it has any."""

    base: str  # its path under data/ and figures/, without a suffix
    figure: Figure
    resolved: dict[str, Any]
    block: str  # where in the config it comes from
    targets: tuple[str, ...]  # the names that ask for it
    style: dict[str, Any] | None = None  # of its pictures, if it has any
    animated: bool = False
    parts: tuple[str, ...] = ()  # of a study: the tables of its values

    @property
    def is_side_table(self) -> bool:
        return bool(self.resolved["figure"] != self.figure.name)

    @property
    def seconds(self) -> float:
        """The figure's own estimate of the time that its table takes."""
        return float(self.resolved.get("seconds", 0))

    @property
    def table(self) -> str:
        return f"data/{self.base}.parquet"

    @property
    def formats(self) -> tuple[str, ...]:
        return tuple(self.style["formats"]) if self.style else ()

    @property
    def pictures(self) -> list[str]:
        return [f"figures/{self.base}.{kind}" for kind in self.formats]

    @property
    def animations(self) -> list[str]:
        return [f"figures/{self.base}.gif"] if self.animated else []

    @property
    def files(self) -> list[str]:
        return [*self.pictures, *self.animations, self.table]

    @property
    def caption(self) -> dict[str, Any]:
        """What the report says of its picture."""
        lines = describe_parameters(self.resolved["parameters"]) + self.resolved["warnings"]
        study = [f"at {len(self.parts)} values of {' and '.join(self.resolved['vary'])}"] if self.parts else []
        text = PROBLEM_STUDY_CAPTION if "varied" in self.resolved else self.figure.folder.caption
        return {"text": text, "lines": [" ".join(line.split()) for line in study + lines]}


def requests_of(figures: Catalogue, configuration: Configuration) -> Iterator[Request]:
    style_of = partial(style_for, configuration.style)
    for variant, blocks in configuration.figures.items():
        for name, resolved in blocks.items():
            figure, block = figures[name], block_name(variant, name)
            targets = ("all", f"variant {variant}") if variant else _targets_of(figure, name in configuration.unasked)
            yield Request(figure.base(variant), figure, resolved, block, targets, style_of(figure.base(variant)))
            for side in figure.side_tables:
                if variant == PAPER or not side.fixed:
                    own = ({"parameters": {}, "warnings": []} if side.fixed else resolved) | {"figure": side.name}
                    yield Request(figure.base(variant, side.name), figure, own, block, targets)
    for name, views in configuration.problems.items():
        for view, resolved in views.items():
            base, targets = figures[view].problem_base(name), ("all", "problems", f"problem_{name}")
            yield Request(base, figures[view], resolved, f"problems.{name}", (*targets, base), style_of(base))
    for name, study in configuration.studies.items():
        yield from _study_requests(name, study, figures[study["figure"]], style_of(f"study_{name}"))


def _targets_of(figure: Figure, is_unasked: bool) -> tuple[str, ...]:
    if is_unasked and not figure.group:
        return tuple(figure.folder.aliases)
    return figure.group or "all", *figure.folder.aliases


def _study_requests(name: str, study: dict[str, Any], figure: Figure, style: dict[str, Any]) -> Iterator[Request]:
    members, parts = study["members"], []
    for member in members:
        base = f"{STUDY_VALUES}/{figure.stem}/{fingerprint(member['resolved'])}"
        parts.append(Request(base, figure, member["resolved"], f"studies.{name}, at {member['label']}", ()))
    yield from parts
    noted: dict[str, list[str]] = {}
    for member in members:
        for note in member["resolved"]["notes"]:
            noted.setdefault(note, []).append(member["label"])
    first, *others = (member["resolved"]["parameters"] for member in members)
    resolved = {
        "figure": figure.name,
        "vary": study["vary"],
        "labels": [member["label"] for member in members],
        "values": [part.base for part in parts],
        "parameters": {key: value for key, value in first.items() if all(other[key] == value for other in others)},
        "warnings": [f"at {member['label']}: {text}" for member in members for text in member["resolved"]["warnings"]],
        "notes": [f"{note} at {first_of(labels, 1)}" for note, labels in noted.items()],
    }
    if "varied" in study:
        resolved["varied"] = study["varied"]
    yield Request(
        base=f"study_{name}",
        figure=figure,
        resolved=resolved,
        block=f"studies.{name}",
        targets=("all", "studies", f"study_{name}"),
        style=style,
        animated=study["animation"],
        parts=tuple(part.table for part in parts),
    )
