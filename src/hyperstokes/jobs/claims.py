"""Judge one group of claims: claims GROUP TABLE."""

import sys
from importlib import import_module
from pathlib import Path

from hyperstokes.paper.claims.ledger import COLUMNS
from hyperstokes.paper.claims.reporting import write_rows
from hyperstokes.progress import with_progress

if __name__ == "__main__":
    group, table = sys.argv[1:]
    claims = import_module(f"hyperstokes.paper.claims.sections.{group}").SECTION.claims
    write_rows(Path(table), "claims", COLUMNS, (claim.judge() for claim in with_progress(claims, group)))
