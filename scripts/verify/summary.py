"""Print the verdicts, and fail if any did: summary.py CLAIMS SECOND_OPINION."""

import sys
from pathlib import Path

from hyperstokes.claims.reporting import rows_of, summary

if __name__ == "__main__":
    lines, passed = summary(*(rows_of(Path(path)) for path in sys.argv[1:]))
    print(*lines, sep="\n")
    sys.exit(0 if passed else 1)
