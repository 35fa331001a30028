"""From what a user calls a table to its file, and whether that file is still what the config asks for."""

import difflib
from collections.abc import Iterator
from pathlib import Path

from hyperstokes import tables
from hyperstokes.describing import fingerprint, in_words
from hyperstokes.errors import ConfigError, FigureError, TableError
from hyperstokes.pipeline.config.loading import load
from hyperstokes.pipeline.figures.catalogue import catalogue, with_blocks
from hyperstokes.pipeline.figures.folders import project_here
from hyperstokes.workflow.plan import requests_of

PICTURE_SUFFIXES = (".pdf", ".png", ".svg", ".eps", ".pgf", ".gif")


def locate(name: str) -> Path:
    if (path := Path(name)).suffix.lower() in PICTURE_SUFFIXES:
        return _table_of_picture(path)
    if path.suffix == ".parquet" or path.is_file():
        return path
    bases = {name: name for name in ("claims", "second_opinion")} | {
        file.stem: file.stem for file in Path("data").glob("*.parquet")
    }
    for figure in with_blocks(catalogue(project_here())).values():
        numbers = [alias[3:] for alias in figure.folder.aliases[2:]]
        bases |= dict.fromkeys([*figure.folder.aliases, *numbers], figure.base())
        bases |= {side.name: figure.base(stem=side.name) for side in figure.side_tables}
    variant, _, name = name.rpartition("/")
    if name not in bases:
        nearest = difflib.get_close_matches(name, bases, 1)
        hint = f"did you mean {nearest[0]}?" if nearest else "give its number, its name, or the path of a table"
        raise TableError(f"there is no figure {name!r}; {hint}")
    return Path("data", "" if bases[name].startswith(f"{variant}/") else variant, f"{bases[name]}.parquet")


def _table_of_picture(picture: Path) -> Path:
    """A variant may itself be called `figures`, so each such folder on the way is tried."""
    parts = (picture if "figures" in picture.parts[:-1] else picture.absolute()).with_suffix(".parquet").parts
    candidates = [
        Path(*parts[:k], "data", *parts[k + 1 :]) for k in reversed(range(len(parts) - 1)) if parts[k] == "figures"
    ]
    if not candidates:
        raise TableError(
            f"{picture} is a picture outside a project's figures/, so its table cannot be found; name the figure"
        )
    return next(filter(Path.exists, candidates), candidates[-1])


def differences(path: Path, table: tables.StoredTable) -> Iterator[str]:
    """Lines on how the table differs from what its project's config.yaml asks for now."""
    folders = (folder.parent for folder in path.absolute().parents if folder.name == "data")
    root = next((folder for folder in folders if (folder / "config.yaml").is_file()), None)
    if root is None or table.metadata.get("figure") in ("claims", "second_opinion"):
        return
    try:
        # Only the code of the project that the user is in is run; a table may come from anywhere.
        here = project_here()
        figures = catalogue(here if here and here.resolve() == root.resolve() else None)
        requests = {
            root / request.table: request for request in requests_of(figures, load([root / "config.yaml"], {}, figures))
        }
    except (ConfigError, FigureError) as error:
        yield f"It could not be compared with config.yaml: {str(error).splitlines()[0]}"
        return
    if (request := requests.get(path.absolute())) is None:
        yield "Nothing in config.yaml itself asks for this table, so a plain `snakemake` does not keep it up to date."
        return
    if request.parts and table.metadata.get("fingerprint") != fingerprint(request.resolved):
        yield "This study no longer matches config.yaml; `snakemake --cores 8` rebuilds it."
        return
    wanted = request.resolved.get("parameters", {})
    if keys := [key for key, value in wanted.items() if table.parameters.get(key) != value]:
        yield "This table no longer matches config.yaml; `snakemake --cores 8` rebuilds it:"
        for key in keys:
            yield f"  {key} is {in_words(table.parameters.get(key, 'absent'))} here, and {in_words(wanted[key])} there"
