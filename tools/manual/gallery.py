"""The gallery: each picture that a project has built, with its caption and its parameters."""

import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from hyperstokes import tables
from hyperstokes.describing import describe_parameters
from hyperstokes.pipeline.figures.catalogue import Catalogue, catalogue

from tools.manual.docstrings import prose

SECTIONS = ("The paper's figures", "Beyond the paper", "Variants and studies", "Problems")
PAPER, BEYOND, VARIED, PROBLEMS = SECTIONS


class Exhibit(NamedTuple):
    section: str
    base: str  # the picture's path under figures/, without a suffix
    title: str
    caption: str
    parameters: list[str]

    @property
    def anchor(self) -> str:
        return "picture-" + re.sub(r"[\W_]", "-", self.base.lower())


def exhibits(project: Path, figures: Catalogue) -> Iterator[Exhibit]:
    for picture in sorted(project.glob("figures/**/*.png")):
        base = picture.relative_to(project / "figures").with_suffix("").as_posix()
        table = tables.read(project / f"data/{base}.parquet")
        figure = figures[table.metadata["figure"]]
        if base.startswith("problem_"):
            section, title = PROBLEMS, base
        elif base != figure.base():
            section, title = VARIED, base
        else:
            section, title = PAPER if figure.folder.number else BEYOND, figure.title.removeprefix(f"{BEYOND}: ")
        given = {key: value for key, value in table.parameters.items() if value not in ("", [], {})}
        yield Exhibit(section, base, title, figure.folder.caption, describe_parameters(given))


def page(project: Path, source: Path) -> str:
    """Its Markdown. The pictures are copied into `source`."""
    found = list(exhibits(project, catalogue()))
    if not found:
        raise SystemExit(f"{project / 'figures'} has no PNG for the gallery; `make docs` builds them first")
    shutil.copytree(project / "figures", source / "figures", ignore=shutil.ignore_patterns("*.md"))
    found.sort(key=lambda exhibit: SECTIONS.index(exhibit.section))
    thumbnails = (f"[![{exhibit.title}](figures/{exhibit.base}.png)](#{exhibit.anchor})" for exhibit in found)
    lines = ["# Gallery", "", "```{container} thumbnails", *thumbnails, "```"]
    for section in dict.fromkeys(exhibit.section for exhibit in found):
        lines += ["", f"## {section}"]
        for exhibit in (exhibit for exhibit in found if exhibit.section == section):
            lines += ["", f"({exhibit.anchor})=", f"### {exhibit.title}", ""]
            lines += [f"![{exhibit.title}](figures/{exhibit.base}.png)", "", prose(exhibit.caption)]
            if exhibit.parameters:
                lines += ["", ", ".join(f"`{parameter}`" for parameter in exhibit.parameters)]
    return "\n".join(lines) + "\n"
