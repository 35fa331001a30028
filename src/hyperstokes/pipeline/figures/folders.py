"""Finding the folders of figures, and loading their files. Nothing here imports flint, since plot jobs use it."""

from __future__ import annotations

import difflib
import re
import sys
import traceback
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from importlib import import_module
from importlib.machinery import FileFinder, ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from hyperstokes.compat.views import is_as_released
from hyperstokes.describing import fingerprint
from hyperstokes.errors import AccuracyError, FigureError
from hyperstokes.files import PACKAGE, carried_project, shown

NAME = r"[A-Za-z][A-Za-z0-9_]{0,63}"
REQUIRED = ("parameters.py", "compute.py", "plot.py")


class Folder:
    """`NAME`, or `figNN_NAME` for a figure with a number."""

    def __init__(self, path: Path) -> None:
        self.path, self.stem = path.absolute(), path.name
        numbered = re.fullmatch(r"fig([0-9]{2,})_(.+)", self.stem)
        self.number: int | None = int(numbered[1]) if numbered else None
        self.name: str = numbered[2] if numbered else self.stem

    @property
    def aliases(self) -> list[str]:
        """Every name that asks for it."""
        numbers = [] if self.number is None else [f"fig{self.number}", f"fig{self.number:02}"]
        return list(dict.fromkeys([self.name, self.stem, *numbers]))

    @property
    def caption(self) -> str:
        file = self.path / "caption.rst"
        return file.read_text(encoding="utf-8-sig", errors="replace").strip() if file.is_file() else ""

    @property
    def has_reference(self) -> bool:
        return (self.path / "reference.py").is_file()

    def load(self, part: str) -> ModuleType:
        with self.blamed():
            return import_module(f"{self._package}.{part}")

    def part(self, file: str, name: str) -> Any:
        """Something that one of its files must define."""
        if not hasattr(module := self.load(file), name):
            raise FigureError(f"{shown(self.path / file)}.py: it must define {name}")
        return getattr(module, name)

    @cached_property
    def _package(self) -> str:
        """A package of its own, so that its files can import one another. An edit gives a new one."""
        contents = [file.read_bytes().hex() for file in sorted(self.path.glob("*.py"))]
        name = f"_figure_{fingerprint(str(self.path), contents)}"
        if name not in sys.modules:
            spec = ModuleSpec(name, None, is_package=True)
            spec.submodule_search_locations = [str(self.path)]
            sys.path_importer_cache[str(self.path)] = FileFinder(str(self.path), (_Loader, [".py"]))
            sys.modules[name] = module_from_spec(spec)
        return name

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Turn an exception in the figure's code into a FigureError that names the file and the line."""
        try:
            yield
        except FigureError:
            raise
        except Exception as error:
            cause = error.__cause__ if isinstance(error, AccuracyError) and error.__cause__ else error
            place = self._place(cause)
            if isinstance(cause, AccuracyError):
                raise AccuracyError(f"figure {self.name}, {error}") from error
            detail = cause.msg if isinstance(cause, SyntaxError) else error
            raise FigureError(f"{place}: {type(cause).__name__}: {detail}") from error

    def _place(self, error: BaseException) -> str:
        places = [(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, SyntaxError):
            places.append((error.filename or "", error.lineno))
        if hasattr(code := getattr(error, "code", None), "co_filename"):
            places.append((code.co_filename, code.co_firstlineno))  # type: ignore[union-attr]
        own = [(Path(file), line) for file, line in places if Path(file).is_relative_to(self.path)]
        return f"{shown(own[-1][0])}, line {own[-1][1]}" if own else shown(self.path)


class _Loader(SourceFileLoader):
    """Straight from the source: no file is written, and an edit within the same second is not missed."""

    def get_code(self, fullname: str) -> Any:
        return self.source_to_code(self.get_data(self.path), self.path)


def folders_in(scripts: Path) -> dict[str, Folder]:
    found: dict[str, Folder] = {}
    for path in sorted(scripts.iterdir()) if scripts.is_dir() else []:
        missing = [file for file in REQUIRED if not (path / file).is_file()]
        if path.name[0] in "._" or len(missing) == len(REQUIRED):
            continue
        folder = Folder(path)
        if not re.fullmatch(NAME, folder.name):
            problem = "a figure's name is letters, digits and _, starting with a letter"
        elif missing:
            problem = f"a figure needs {' and '.join(missing)}"
        elif folder.name in found:
            problem = f"{shown(found[folder.name].path)} has the same name"
        else:
            found[folder.name] = folder
            continue
        raise FigureError(f"{shown(path)}: {problem}; mend that, or start the folder's name with _ to have it ignored")
    return found


def find_folders(project: Path | None = None) -> dict[str, Folder]:
    """By name: the project's figures, and the figures and views of the package. The numbered ones come first."""
    found = folders_in(carried_project() / "scripts") | folders_in(PACKAGE / "views")
    own = folders_in(project / "scripts") if project else {}
    found |= {name: folder for name, folder in own.items() if not is_as_released(folder.path)}
    return dict(sorted(found.items(), key=lambda entry: (entry[1].number is None, entry[1].number or 0, entry[0])))


def project_here() -> Path | None:
    """The working directory, if it is a project."""
    return Path.cwd() if Path("Snakefile").is_file() and Path("config.yaml").is_file() else None


def chosen(folders: Mapping[str, Folder], name: str) -> Folder:
    """The figure with this name, stem or number."""
    known = {alias: folder for folder in reversed(list(folders.values())) for alias in folder.aliases} | dict(folders)
    if folder := known.get(f"fig{int(name)}" if name.isdecimal() else name):
        return folder
    nearest = difflib.get_close_matches(name[:100], known, 1)
    hint = f"did you mean {nearest[0]}?" if nearest else f"the figures are {', '.join(folders)}"
    raise FigureError(f"there is no figure {name!r}; {hint}")
