"""Everything that a configuration asks for, as files."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from hyperstokes.config.loading import PAPER, Configuration, block_name
from hyperstokes.describing import describe_parameters
from hyperstokes.figures.catalogue import Catalogue, Figure


class Request(NamedTuple):
    """One table, and its pictures if it has any."""

    base: str  # its path under data/ and figures/, without a suffix
    figure: Figure
    resolved: dict[str, Any]
    block: str  # where in the config it comes from
    owner: str = ""  # the variant, study or problem
    formats: tuple[str, ...] = ()

    @property
    def is_side_table(self) -> bool:
        return bool(self.resolved["figure"] != self.figure.name)

    @property
    def table(self) -> str:
        return f"data/{self.base}.parquet"

    @property
    def pictures(self) -> list[str]:
        return [f"figures/{self.base}.{kind}" for kind in self.formats]

    @property
    def files(self) -> list[str]:
        return [*self.pictures, self.table]

    @property
    def caption(self) -> dict[str, Any]:
        """What the report says of its picture."""
        lines = describe_parameters(self.resolved["parameters"]) + self.resolved["warnings"]
        return {"text": self.figure.folder.caption, "lines": [" ".join(line.split()) for line in lines]}


def figure_requests(figures: Catalogue, configuration: Configuration) -> Iterator[Request]:
    formats = tuple(configuration.style["formats"])
    for variant, blocks in configuration.figures.items():
        for name, resolved in blocks.items():
            figure, block = figures[name], block_name(variant, name)
            yield Request(figure.base(variant), figure, resolved, block, variant, formats=formats)
            for side in figure.side_tables:
                if variant == PAPER or not side.fixed:
                    own = ({"parameters": {}, "warnings": []} if side.fixed else resolved) | {"figure": side.name}
                    yield Request(figure.base(variant, side.name), figure, own, block, variant)
