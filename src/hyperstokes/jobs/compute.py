"""Compute a table: compute SCRIPT PARAMETERS TABLE."""

import json
import sys
from pathlib import Path

from hyperstokes import tables
from hyperstokes.pipeline.figures.computation import computed
from hyperstokes.pipeline.figures.folders import Folder
from hyperstokes.progress import duration, report

if __name__ == "__main__":
    script, parameters, table = map(Path, sys.argv[1:])
    resolved = json.loads(parameters.read_text())
    report(f"computing {table}; expect about {duration(max(1, resolved.get('seconds', 1)))}")
    for warning in resolved["warnings"]:
        report(f"warning: {warning}")
    tables.write(table, computed(Folder(script.parent), resolved))
