"""Join the tables of a study's values: join_study STUDY TABLE PART..."""

import json
import sys
from pathlib import Path

from hyperstokes import tables
from hyperstokes.tables.studies import joined

if __name__ == "__main__":
    study, table, *parts = map(Path, sys.argv[1:])
    tables.write(table, joined(json.loads(study.read_text()), [tables.read(part) for part in parts]))
    print(f"joined {len(parts)} tables")
