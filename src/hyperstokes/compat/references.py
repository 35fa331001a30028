"""`claims.second_opinion` and `claims.figure_reference`."""

from collections.abc import Iterator
from typing import Any

from hyperstokes.pipeline.figures import second_opinion
from hyperstokes.pipeline.figures.catalogue import catalogue
from hyperstokes.pipeline.figures.second_opinion import COLUMNS, chosen_rows
from hyperstokes.second_opinion.level2_reference import Level2, Reference, Values, erfc_of, exponential, number
from hyperstokes.tables import StoredTable

__all__ = [
    "COLUMNS",
    "REFERENCES",
    "Level2",
    "Reference",
    "Values",
    "chosen_rows",
    "erfc_of",
    "exponential",
    "number",
    "review",
]
_FOLDERS = {
    name: figure.folder
    for figure in catalogue().values()
    for name in (figure.name, *(side.name for side in figure.side_tables))
    if figure.folder.number and figure.folder.has_reference
}
REFERENCES = {
    name: folder.part("reference", "reference" if name == folder.name else name) for name, folder in _FOLDERS.items()
}


def review(table: StoredTable, path: str) -> Iterator[dict[str, Any]]:
    return second_opinion.review(_FOLDERS[table.metadata["figure"]], table, path)
