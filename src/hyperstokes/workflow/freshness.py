"""Whether an output is what the config asks for. The fingerprint inside the file decides, and time stamps do not.

A job reads its parameters from a file named by its content, so no later command can change them. Going back to
earlier parameters then finds an old file, which would not make Snakemake run the job. So each job also has a stamp
among its inputs, which is renewed when an output has the wrong fingerprint, and marked `ancient` otherwise.
"""

import os
import time
from collections.abc import Sequence
from pathlib import Path

from snakemake.io import ancient

from hyperstokes.describing import as_json, fingerprint
from hyperstokes.files import replacing, write_if_changed

PARAMETERS = Path("data/.parameters")
STAMPS = Path(".snakemake/hyperstokes")  # not under data/, where a dry run changes nothing
PARQUET_FOOTER = 8


def stored(value: object) -> str:
    """The path of a file that holds this value, and never another."""
    path = PARAMETERS / f"{fingerprint(value)}.json"
    write_if_changed(path, as_json(value))
    return ancient(str(path))  # type: ignore[no-any-return]


class Stamp:
    """For outputs that must carry `mark`. Its file is made at once, since Snakemake lists each folder only once."""

    def __init__(self, outputs: Sequence[str], mark: str) -> None:
        self.outputs, self.mark, self.path = list(map(Path, outputs)), mark, STAMPS / f"{fingerprint(outputs[0])}.stamp"
        if not self.path.exists():
            self._renew()

    def as_input(self, judge: bool) -> str:
        stale = [output for output in self.outputs if judge and output.is_file() and not carries(output, self.mark)]
        if not stale:
            return ancient(str(self.path))  # type: ignore[no-any-return]
        self._renew()
        # Only a clock that is coarse, or ahead, leaves the stamp no newer than the output.
        if (ahead := stale[0].stat().st_mtime - self.path.stat().st_mtime) >= 0:
            time.sleep(1 if ahead < 1 else 0)
            os.utime(self.path, (stale[0].stat().st_mtime + 1,) * 2)
        return str(self.path)

    def _renew(self) -> None:
        with replacing(self.path) as scratch:
            scratch.write_text(f"{self.outputs[0]} {time.time_ns()}\n")  # Snakemake also compares an input's content


def carries(path: Path, mark: str) -> bool:
    """Importing pyarrow would slow every run, and the mark is plain text in a table's footer."""
    with path.open("rb") as file:
        if path.suffix == ".parquet" and (size := file.seek(0, os.SEEK_END)) > PARQUET_FOOTER:
            file.seek(-PARQUET_FOOTER, os.SEEK_END)
            file.seek(max(0, size - PARQUET_FOOTER - int.from_bytes(file.read(4), "little")))
        return mark.encode() in file.read()
