"""The files that a job's code is made of. Snakemake does not follow imports, so rules list these as inputs."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from hyperstokes import HOMES, compat
from hyperstokes.describing import fingerprint
from hyperstokes.files import PACKAGE, shown
from hyperstokes.workflow.freshness import STAMPS

_IMPORT = re.compile(
    r"^( *)(?:from (hyperstokes[\w.]*|\.[\w.]*) import (\([^)]*\)|.*)|import (hyperstokes[\w.]*))", re.MULTILINE
)
_FOR_TYPES = re.compile(r"^if TYPE_CHECKING:\n(?:(?: .*)?\n)*", re.MULTILINE)


def claim_groups() -> dict[str, Path]:
    """The modules of claims by name: the paper's sections, its appendices, and then our own."""
    patterns = ("section*.py", "appendix*.py", "beyond*.py")
    return {
        file.stem: file for pattern in patterns for file in sorted(PACKAGE.glob(f"paper/claims/sections/{pattern}"))
    }


@cache
def sources_of(*files: Path, deferred: bool = False) -> list[str]:
    """These files and what they import, with all that those import in turn.

    Our own modules defer an import to a function when only a problem's jobs need it, so it counts only if asked for.
    """
    found, pending = set(files), list(files)
    while pending:
        new = _direct_imports(pending.pop(), deferred) - found
        found |= new
        pending += new
    return sorted(map(as_input, found))


@cache
def as_input(file: Path) -> str:
    """Snakemake takes braces in an input's path for wildcards, so a folder with them is reached through a link."""
    path = Path(shown(file))
    if (folder := next((parent for parent in path.parents if "{" in parent.name), None)) is None:
        return str(path)
    link = STAMPS / fingerprint(str(folder.absolute()))
    link.parent.mkdir(parents=True, exist_ok=True)
    with suppress(FileExistsError):
        link.symlink_to(folder.absolute(), target_is_directory=True)
    return str(link / path.relative_to(folder))


@cache
def _direct_imports(file: Path, deferred: bool) -> frozenset[Path]:
    text = _FOR_TYPES.sub("", file.read_text(encoding="utf-8", errors="replace"))
    is_ours = file.is_relative_to(PACKAGE) and not file.is_relative_to(PACKAGE / "project")
    names = (
        name
        for indent, package, members, module in _IMPORT.findall(text)
        if deferred or not (indent and is_ours)
        for name in _modules(
            package or module, re.findall(r"\w+", members), module == "hyperstokes" and not is_ours, text
        )
    )
    return frozenset(path for name in names if (path := _file_of(name, file.parent if name[0] == "." else PACKAGE)))


def _modules(package: str, members: list[str], whole_package: bool, text: str) -> Iterator[str]:
    yield package
    for member in re.findall(r"hyperstokes\.(\w+)", text) if whole_package else members:
        yield f"{package.rstrip('.')}.{HOMES.get(member, member) if package == 'hyperstokes' else member}"


@cache
def _file_of(module: str, folder: Path) -> Path | None:
    base = folder.joinpath(*compat.present_name(module).split(".")[1:])
    return next((path for path in (base / "__init__.py", base.with_suffix(".py")) if path.is_file()), None)
