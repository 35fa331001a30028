"""`hyperstokes init`: a copy of the workflow, for use with the installed package."""

import errno
import os
import shlex
from collections.abc import Iterator
from pathlib import Path

from hyperstokes.files import carried_project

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


def project_files() -> Iterator[tuple[Path, bytes]]:
    """From the wheel's copy, or from the checkout that an editable install points to."""
    root = carried_project()
    for entry in ENTRIES:
        for path in sorted((root / entry).rglob("*")) if (root / entry).is_dir() else [root / entry]:
            if not path.is_dir() and "__pycache__" not in path.parts:
                yield path.relative_to(root), path.read_bytes()


def init(directory: Path) -> None:
    files = {directory / path: content for path, content in project_files()}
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
