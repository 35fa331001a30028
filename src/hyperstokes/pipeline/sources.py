"""The package's files that a script depends on. Snakemake does not follow imports, so rules list these as inputs."""

import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
# Imports at the margin only: those under TYPE_CHECKING, or inside a function, are no part of a job's result.
_IMPORT = re.compile(r"^(?:from hyperstokes([\w.]*) import (\([^)]*\)|.*)|import hyperstokes([\w.]*))", re.MULTILINE)


def claim_groups() -> dict[str, Path]:
    """The modules of claims by name, sections before appendices."""
    files = (
        file
        for pattern in ("section*.py", "appendix*.py")
        for file in sorted(PACKAGE.glob(f"claims/sections/{pattern}"))
    )
    return {file.stem: file for file in files}


def imported_by(script: str, *modules: Path) -> list[str]:
    """What the script imports, and any modules that it loads by name, with all that those import in turn."""
    found, pending = set(modules), [Path(script), *modules]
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
