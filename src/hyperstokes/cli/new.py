"""`hyperstokes new`: a folder for a figure of the user's own, and its block in config.yaml."""

import re
import shutil
from pathlib import Path

from hyperstokes.errors import FigureError
from hyperstokes.files import carried_project, shown
from hyperstokes.pipeline.config import documents
from hyperstokes.pipeline.config.schema import SCHEMA_FILE, schema_text
from hyperstokes.pipeline.config.writing import default_block, overwrite, with_entry
from hyperstokes.pipeline.figures.catalogue import (
    RESERVED,
    Catalogue,
    Figure,
    catalogue,
    require_free_names,
    taken_names,
    with_blocks,
)
from hyperstokes.pipeline.figures.folders import NAME, Folder, chosen, project_here

CONFIG = Path("config.yaml")


def new(name: str, like: str | None) -> None:
    if (project := project_here()) is None:
        raise FigureError("this folder is not a project; go to a clone, or make one with `hyperstokes init DIR`")
    if not Path("workflow/rules/targets.smk").exists() and Path("scripts/compute").is_dir():
        raise FigureError(
            "this project has the rules of version 0.1.0, which do not look for folders. To move it, run "
            "`hyperstokes init NEW`, and copy your config.yaml into NEW"
        )
    figures, target = catalogue(project), Path("scripts", name)
    _require_free(name, figures)
    folders = {known: figure.folder for known, figure in with_blocks(figures).items()}
    model = Figure(Folder(carried_project() / "scripts/_template") if like is None else chosen(folders, like))
    schema_was_generated = Path(SCHEMA_FILE).is_file() and Path(SCHEMA_FILE).read_text() == schema_text(figures)
    target.mkdir(parents=True)
    try:
        _copy(model, target)
        figure = figures[name] = Figure(Folder(target))
        require_free_names(figures)
        overwrite(CONFIG, with_entry(CONFIG, "figures", name, default_block(name, figure.heading, figure.keys)))
    except BaseException:
        shutil.rmtree(target)
        raise
    if schema_was_generated:
        overwrite(Path(SCHEMA_FILE), schema_text(figures).encode())
    print(
        f"Wrote {target}/, and the block figures.{name} in {CONFIG}. Edit them, and then:\n  snakemake --cores 8 {name}"
    )


def _require_free(name: str, figures: Catalogue) -> None:
    if not re.fullmatch(NAME, name):
        problem = "is not a plain name; use up to 64 letters, digits and _, starting with a letter"
    elif owner := taken_names(figures).get(name.lower()):
        problem = f"is taken by {shown(owner.folder.path)}"
    elif re.fullmatch(RESERVED, name.lower()) or name in _own_rules():
        problem = "is a name that the workflow uses itself"
    elif documents.read(CONFIG).find(["variants", name]):
        problem = "is the name of a variant"
    elif files := [path for folder in ("scripts", "data", "figures") for path in _called(name, Path(folder))]:
        problem = f"is taken by {files[0]}, which would be overwritten"
    else:
        return
    raise FigureError(f"{name!r} {problem}; nothing was written")


def _own_rules() -> list[str]:
    files = [Path("Snakefile"), *Path("workflow").rglob("*.smk")]
    return [
        name
        for file in files
        for name in re.findall(r"^\s*rule (\w+):", file.read_text(errors="replace"), re.MULTILINE)
    ]


def _called(name: str, folder: Path) -> list[Path]:
    suffixes = ("",) if folder.name == "scripts" else (".parquet", ".pdf", ".png", ".svg", ".eps", ".pgf")
    names = {name.lower() + suffix for suffix in suffixes}
    return [path for path in folder.glob("*") if path.name.lower() in names]


def _copy(model: Figure, target: Path) -> None:
    """The copy has no number or group, and its side tables are named after it."""
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(model.folder.path, target, ignore=ignored, dirs_exist_ok=True, copy_function=shutil.copyfile)
    target.chmod(0o700 | target.parent.stat().st_mode)  # the installed copy may be read-only
    for file in target.glob("*.py"):
        text = re.sub(r"^GROUP = .*\n", "", file.read_text(encoding="utf-8"), flags=re.MULTILINE)
        text = re.sub(r'"""Figure [0-9]+([.:])', rf'"""Made from {model.name}\1', text)
        for side in model.side_tables:
            text = re.sub(rf"\b{side.name}\b", f"{target.name}_{side.name}", text)
        file.write_text(text, encoding="utf-8")
