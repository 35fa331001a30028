"""The cost of a command, with everything that it starts."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

SNAKEMAKE = (sys.executable, "-m", "snakemake", "--cores", "8")


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float  # of the largest single process


def measure(folder: Path, *command: str | Path) -> Cost:
    start = time.perf_counter()
    # The floor gets the same single BLAS thread as our jobs do.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    process = subprocess.Popen(
        command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"failed in {folder}: {' '.join(map(str, command))}")
    return Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
