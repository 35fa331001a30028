"""Follow a tutorial as its reader would, from an empty folder: python -m tools.manual.tutorials PAGE FOLDER.

Every docs/tutorial-*.md is followed when the site is built, so a step that fails or prints something else fails the
build. These are the steps, taken in order:

    a block of sh            is run; its `cd` holds for the later steps
    a block of text          must be part of what the last sh block printed, with ... for anything
    a block of pycon         is a doctest; the page's blocks share their names
    a block of another kind  is written to the file that its first line names, as `# config.yaml` or `% paper.tex`
    <!-- picture PATH: DESCRIPTION -->
                             on a line of its own, shows that file as it is now. Only the site shows it
"""

import contextlib
import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from mpmath import mp

import hyperstokes

PREFIX = "docs/tutorial-"
STEP = re.compile(
    r"^```(?P<language>\w*)\n(?P<block>(?s:.*?))^```$|^<!-- picture (?P<picture>\S+): (?P<description>.+) -->$",
    re.MULTILINE,
)
FILE_NAME = re.compile(r"[#%] ([\w./-]+\.\w+)\n")
DEFAULT_DIGITS = 15  # mpmath's, in a new Python
LONGEST_SECONDS = 900


class StepError(Exception):
    """A step did not go as the page says."""


class Reader:
    """What a reader has between two steps, besides the working folder."""

    def __init__(self) -> None:
        self.names: dict[str, Any] = {}
        self.printed = ""

    def take(self, language: str, block: str) -> None:
        if language == "sh":
            self.run(block)
        elif language == "text":
            self.compare(block)
        elif language == "pycon":
            self.type_in(block)
        elif named := FILE_NAME.match(block):
            Path(named[1]).parent.mkdir(parents=True, exist_ok=True)
            Path(named[1]).write_text(block, encoding="utf-8")

    def run(self, commands: str) -> None:
        if not shutil.which("pdflatex"):  # the site can be built without TeX
            commands = f"pdflatex() {{ :; }}\n{commands}"
        environment = os.environ | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "PYTHONPATH": str(Path(hyperstokes.__file__).parents[1]),  # this copy, whichever is installed
        }
        script = f"set -e -o pipefail\nexec 2>&1\n{commands}\necho\npwd"
        run = subprocess.run(
            ["bash", "-c", script], env=environment, input="", capture_output=True, text=True, timeout=LONGEST_SECONDS
        )
        if run.returncode != 0:
            raise StepError(f"the commands failed:\n{run.stdout}")
        self.printed, _, folder = run.stdout.removesuffix("\n").rpartition("\n")
        os.chdir(folder)

    def compare(self, quoted: str) -> None:
        pieces = (re.escape(" ".join(piece.split())) for piece in quoted.split("..."))
        if not re.search(".*".join(pieces), " ".join(self.printed.split())):
            raise StepError(f"the commands printed this instead:\n{self.printed}")

    def type_in(self, session: str) -> None:
        examples = doctest.DocTestParser().get_doctest(session, self.names, "the block", None, 0)
        report: list[str] = []
        runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
        if runner.run(examples, out=report.append, clear_globs=False).failed:
            raise StepError("".join(report))
        self.names = examples.globs


def followed(page: Path, text: str, folder: Path) -> str:
    """The text with its pictures, which are copied to a folder named after `page`. The steps are taken in `folder`."""
    reader, pictures = Reader(), page.absolute().with_suffix("")

    def take(step: re.Match[str]) -> str:
        line = text.count("\n", 0, step.start()) + 1
        try:
            if not step["picture"]:
                reader.take(step["language"], step["block"])
                return step[0]
            name = f"{page.stem}-{line}{Path(step['picture']).suffix}"  # a later step may draw the same file again
            shutil.copyfile(step["picture"], pictures / name)
        except (StepError, FileNotFoundError) as error:
            raise SystemExit(f"{page.name}, line {line}: {error}") from None
        return f"![{step['description']}]({pictures.name}/{name})"

    pictures.mkdir(parents=True, exist_ok=True)
    folder.mkdir(parents=True)
    with contextlib.chdir(folder), mp.workdps(DEFAULT_DIGITS):
        return STEP.sub(take, text)


if __name__ == "__main__":
    written, scratch = map(Path, sys.argv[1:])
    followed(scratch / written.name, written.read_text(encoding="utf-8"), scratch / "work")
    print(f"Every step went as written. The pictures are in {scratch / written.stem}")
