"""Print the verdicts, and fail if any did: summary CLAIMS SECOND_OPINION."""

import sys
from pathlib import Path

from hyperstokes.paper.claims.reporting import rows_of, summary

if __name__ == "__main__":
    lines, passed = summary(*(rows_of(Path(path)) for path in sys.argv[1:]))
    print(*lines, sep="\n")
    if not passed:
        sys.exit("error: " + "\n".join(["these failed:", *(line for line in lines if "FAILED" in line)]))
