"""Print the verdicts, and fail if any did: summary [CLAIMS] SECOND_OPINION."""

import sys
from pathlib import Path

from hyperstokes.paper.claims.reporting import rows_of, summary

if __name__ == "__main__":
    *claims, opinions = (rows_of(Path(path)) for path in sys.argv[1:])
    lines, passed = summary(claims[0] if claims else [], opinions)
    print(*lines, sep="\n")
    if not passed:
        sys.exit("error: " + "\n".join(["these failed:", *(line for line in lines if "FAILED" in line)]))
