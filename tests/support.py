"""Helpers that the tests share."""

import json
import os
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from mpmath import mp

from hyperstokes.cli.init import ENTRIES
from hyperstokes.pipeline.config import documents, loading
from hyperstokes.pipeline.figures.catalogue import catalogue
from hyperstokes.pipeline.figures.computation import computed

ROOT = Path(__file__).parent.parent
DATA = ROOT / "tests/data"
CATALOGUE = catalogue()
FIGURES = {name: figure.folder for name, figure in CATALOGUE.items() if figure.folder.number}
EXTRA_FIGURES = [name for name, figure in CATALOGUE.items() if figure.group]


def assert_close(value, expected, tolerance):
    assert abs(value - expected) <= tolerance * abs(expected), f"{value} is not {expected}"


def assert_encloses(ball, expected, digits):
    """The ball holds the value, which is known to `digits` digits: far more than the ball claims."""
    with mp.workdps(digits + 10):
        slack = abs(expected) * mp.mpf(10) ** -digits
        for part, wanted in ((ball.real, mp.re(expected)), (ball.imag, mp.im(expected))):
            assert abs(mp.mpf(part.mid()) - wanted) <= mp.mpf(part.rad()) + slack, f"{ball} misses {expected}"


def log_of(modulus, angle):
    return mp.mpc(mp.log(modulus), angle)


def configure(*texts):
    """The configuration that these files give, laid over one another."""
    return loading.resolve([documents.parse(text, f"file{index}.yaml") for index, text in enumerate(texts)], CATALOGUE)


def resolved(name, **changes):
    return configure(json.dumps({"figures": {name: changes}})).figures[""][name]


def compute(name, **changes):
    """A figure's table, computed in this process."""
    return computed(CATALOGUE[name].folder, resolved(name, **changes))


def reference(name, parameters, row):
    return CATALOGUE[name].folder.part("reference", "reference")(parameters, row)


def copy_entries(target, entries):
    for entry in entries:
        (target / entry).parent.mkdir(parents=True, exist_ok=True)
        if (ROOT / entry).is_dir():
            shutil.copytree(ROOT / entry, target / entry, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / entry, target / entry)


class Explorer:
    """A running `hyperstokes explore`."""

    def __init__(self, address):
        self.address, parts = address, urlsplit(address)
        self.port, self.token = parts.port, parse_qs(parts.fragment)["token"][0]

    def request(self, task, body, headers=None):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=120)
        own = {"X-Token": self.token, "Connection": "close"}
        connection.request("POST", f"/api/{task}", json.dumps(body), own | (headers or {}))
        return connection.getresponse()

    def ask(self, task, body):
        with self.request(task, body) as reply:
            return [json.loads(line) for line in reply]


class Workspace:
    """A throwaway project."""

    def __init__(self, path, python=sys.executable):
        self.path, self.python = path, python
        self.environment = {
            key: value for key, value in os.environ.items() if not key.startswith(("PYTHON", "HYPERSTOKES"))
        }
        if python == sys.executable:
            self.environment["PYTHONPATH"] = str(ROOT / "src")  # the code under test, whichever copy is installed

    @classmethod
    def copy_to(cls, path):
        copy_entries(path, [*ENTRIES, "src"])
        return cls(path)

    def command(self, *arguments):
        return [str(self.python), "-m", "snakemake", "--cores", "8", *arguments]

    def snakemake(self, *arguments, succeeds=True):
        run = subprocess.run(
            self.command(*arguments), cwd=self.path, env=self.environment, capture_output=True, text=True, timeout=900
        )
        output = run.stdout + run.stderr
        assert (run.returncode == 0) == succeeds, output[-5000:]
        return output

    def hyperstokes(self, *arguments, succeeds=True):
        command = [str(self.python), "-m", "hyperstokes", *arguments]
        run = subprocess.run(command, cwd=self.path, env=self.environment, capture_output=True, text=True, timeout=300)
        assert (run.returncode == 0) == succeeds, run.stdout + run.stderr
        return run.stdout + run.stderr

    @contextmanager
    def explorer(self, *arguments):
        command = [str(self.python), "-m", "hyperstokes", "explore", "--no-browser", *arguments]
        with subprocess.Popen(command, cwd=self.path, env=self.environment, stdout=subprocess.PIPE, text=True) as run:
            try:
                yield Explorer(next(line.strip() for line in run.stdout if "http" in line))
            finally:
                run.send_signal(signal.SIGINT)
        assert run.returncode == 0

    def outputs(self):
        files = (path for folder in ("data", "figures") for path in (self.path / folder).rglob("*"))
        return {
            str(path.relative_to(self.path)): path
            for path in files
            if path.suffix in (".parquet", ".pdf", ".png", ".svg", ".eps", ".pgf", ".gif", ".tex")
        }

    def rebuilt_by(self, *arguments):
        before = {name: path.stat().st_mtime_ns for name, path in self.outputs().items()}
        self.snakemake(*arguments)
        return {name for name, path in self.outputs().items() if path.stat().st_mtime_ns != before.get(name)}

    def edit(self, file, old, new):
        text = (self.path / file).read_text()
        assert old in text
        (self.path / file).write_text(text.replace(old, new, 1))
