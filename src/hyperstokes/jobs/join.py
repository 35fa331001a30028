"""Join tables end to end: join RESULT PART..."""

import sys
from pathlib import Path

from hyperstokes.paper.claims.reporting import concatenate

if __name__ == "__main__":
    result, *parts = map(Path, sys.argv[1:])
    concatenate(result, parts)
    print(f"joined {len(parts)} tables")
