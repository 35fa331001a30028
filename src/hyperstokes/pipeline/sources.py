"""The package's files that a script depends on. Snakemake does not follow imports, so rules list these as inputs."""

import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
# Imports at the margin only: those under TYPE_CHECKING, or inside a function, are no part of a job's result.
_IMPORT = re.compile(r"^(?:from hyperstokes([\w.]*) import (\([^)]*\)|.*)|import hyperstokes([\w.]*))", re.MULTILINE)


def imported_by(*files: str | Path) -> list[str]:
    found: set[Path] = set()
    pending = [Path(file) for file in files]
    while pending:
        new = _direct_imports(pending.pop()) - found
        found |= new
        pending += new
    here = Path.cwd()
    return sorted(str(path.relative_to(here) if path.is_relative_to(here) else path) for path in found)


@cache
def _direct_imports(file: Path) -> frozenset[Path]:
    candidates = []
    for package, names, module in _IMPORT.findall(file.read_text(encoding="utf-8")):
        base = PACKAGE.joinpath(*(package or module).split("."))
        candidates += [base, *(base / name for name in re.findall(r"\w+", names))]
    files = (path for base in candidates for path in (base.with_suffix(".py"), base / "__init__.py"))
    return frozenset(path for path in files if path.is_file())
