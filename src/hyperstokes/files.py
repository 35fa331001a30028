"""Where the package's files are, and writing files so that a reader never sees a part of one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

PACKAGE = Path(__file__).parent


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path that takes the place of `path` when the block ends without an error."""
    path.parent.mkdir(parents=True, exist_ok=True)
    scratch = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        yield scratch
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def write_if_changed(path: Path, text: str) -> None:
    """Leave the file, and so its time stamp, alone if it already has this content."""
    content = text.encode()
    if not path.is_file() or path.read_bytes() != content:
        with replacing(path) as scratch:
            scratch.write_bytes(content)


def carried_project() -> Path:
    """The wheel's copy of the workflow, or the checkout that the package lies in."""
    return PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parent.parent


def shown(path: Path) -> str:
    """Relative to the working directory, if it is under it."""
    return str(path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path)
