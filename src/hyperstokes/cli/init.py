"""`hyperstokes init`: a copy of the workflow, for use with the installed package."""

import errno
import os
import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

from hyperstokes.files import PACKAGE, carried_project

# The wheel's force-include table in pyproject.toml has the same entries; a test compares them.
ENTRIES = (
    "Snakefile",
    "config.yaml",
    "environment.yml",
    "data/README.md",
    "figures/README.md",
    "docs",
    "examples",
    "profiles",
    "scripts",
    "workflow",
)
# A bare project has these, and its own Snakefile and config.yaml.
BARE_ENTRIES = ("environment.yml", "profiles", "workflow/config.schema.json", "workflow/profiles")


def project_files(is_bare: bool = False) -> Iterator[tuple[Path, bytes]]:
    """From the wheel's copy, or from the checkout that an editable install points to."""
    if is_bare:
        yield from _files_in(PACKAGE / "cli/bare", ("Snakefile", "config.yaml"))
    yield from _files_in(carried_project(), BARE_ENTRIES if is_bare else ENTRIES)


def _files_in(root: Path, entries: Sequence[str]) -> Iterator[tuple[Path, bytes]]:
    for entry in entries:
        for path in sorted((root / entry).rglob("*")) if (root / entry).is_dir() else [root / entry]:
            if not path.is_dir() and "__pycache__" not in path.parts:
                yield path.relative_to(root), path.read_bytes()


def init(directory: Path, is_bare: bool = False) -> None:
    files = {directory / path: content for path, content in project_files(is_bare)}
    for folder in {parent for path in files for parent in path.parents}:
        if os.path.lexists(folder) and not folder.is_dir():
            raise NotADirectoryError(
                errno.ENOTDIR, "is a file, where a folder is needed; nothing was written", str(folder)
            )
    written = 0
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with path.open("xb") as file:
                file.write(content)
            written += 1
        except FileExistsError:
            if not path.is_file() or path.read_bytes() != content:
                print(f"kept your {path}, which differs from this version's")
    print(f"Wrote {written} files. Next:\n  cd {shlex.quote(str(directory))} && snakemake --cores 8")
