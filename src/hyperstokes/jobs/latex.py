"""Write the values and pictures for a manuscript: latex SUBJECTS RESULT."""

import json
import sys
from pathlib import Path

from hyperstokes.files import replacing
from hyperstokes.pipeline.latex.document import text_of

if __name__ == "__main__":
    subjects, result = map(Path, sys.argv[1:])
    with replacing(result) as scratch:
        scratch.write_text(text_of(json.loads(subjects.read_text())), encoding="utf-8")
    print("wrote", result)
