"""The last lines of a run: what it built, what nothing asks for any more, and what went wrong."""

import difflib
import re
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path

MOST_LINES = 20
MOST_WARNINGS = 10
LOG_LINES = 6
OUTPUT_SUFFIXES = (".parquet", ".pdf", ".png", ".svg", ".gif")


def built(outputs: Iterable[str], seconds: float) -> Iterator[str]:
    """A line for each table with its pictures, or for each folder if there are many."""
    together: dict[str, list[Path]] = {}
    for path in sorted(map(Path, outputs)):
        if not _is_internal(path):
            together.setdefault(str(path.with_suffix("")).partition("/")[2], []).append(path)
    files = [path for paths in together.values() for path in paths]
    if not files:
        yield f"Done in {seconds:.0f} s."
        return
    yield f"Built in {seconds:.0f} s" + f", in {Path.cwd()}:"
    if len(together) <= MOST_LINES:
        for paths in together.values():
            named = (
                path.suffix if k and path.parent == paths[k - 1].parent else str(path) for k, path in enumerate(paths)
            )
            yield "  " + "  ".join(named)
        return
    folders = [str(path.parent) for path in files]
    yield from _at_most(
        (f"  {folders.count(folder)} files in {folder}/" for folder in dict.fromkeys(folders)), MOST_LINES
    )


def warnings(lines: Iterable[str]) -> list[str]:
    return _at_most((f"Warning: {line}" for line in dict.fromkeys(lines)), MOST_WARNINGS)


def left_over(known: Collection[str]) -> Iterator[str]:
    files = (path for folder in ("data", "figures") for path in sorted(Path(folder).rglob("*.*")))
    names = [
        str(path)
        for path in files
        if path.suffix in OUTPUT_SUFFIXES and str(path) not in known and not _is_internal(path)
    ]
    if names:
        more = f" and {len(names) - 3} more" * (len(names) > 3)
        yield f"Nothing asks for these any more, so they are not kept up to date: {', '.join(names[:3])}{more}"


def failure(rule: str, logs: Iterable[str]) -> Iterator[str]:
    """The end of the log, whose last line is the cause."""
    for log in map(Path, logs):
        lines = log.read_text(errors="replace").strip().splitlines() if log.is_file() else []
        yield f"Failed: {rule}. The end of {log}:"
        causes = [k for k, line in enumerate(lines) if line.startswith("error: ")]
        yield from (f"  {line}" for line in lines[causes[-1] if causes else -LOG_LINES :][-MOST_LINES:])
        if not causes:
            yield "  (The job gave no cause of its own; it may have been killed, as for lack of memory or time.)"


def suggestion(error: str, targets: Iterable[str]) -> Iterator[str]:
    if missing := re.search(r"No rule to produce (\S+)", error):
        nearest = difflib.get_close_matches(missing[1], list(targets), 1, 0.5)
        hint = f"did you mean {nearest[0]}?" if nearest else "docs/figures.md lists the targets."
        yield f"There is no target {missing[1]!r}; {hint}"


def _is_internal(path: Path) -> bool:
    return any(part.startswith(".") for part in path.parts) or (
        path.parts[1:2] == ("verify",) and path.suffix == ".parquet"
    )


def _at_most(lines: Iterable[str], most: int) -> list[str]:
    lines = list(lines)
    return lines[:most] + [f"  ... and {len(lines) - most} more"] * (len(lines) > most)
