"""Rewrite what follows from the figures' parameters.py: config.yaml's blocks, the schema, and the docs' key table."""

import textwrap
from pathlib import Path

from hyperstokes.pipeline.config.schema import SCHEMA_FILE, schema_text
from hyperstokes.pipeline.config.style import Style
from hyperstokes.pipeline.config.writing import default_block
from hyperstokes.pipeline.figures.catalogue import catalogue, problem_keys, with_blocks
from hyperstokes.pipeline.parameters.keys import as_yaml

ROOT = Path(__file__).parent.parent


def generated() -> dict[str, str]:
    figures = catalogue(ROOT)
    blocks = with_blocks(figures)
    lines = ["\n".join(default_block(name, figure.heading, figure.keys)) for name, figure in blocks.items()]
    style = "\n".join(default_block("style", Style.__doc__ or "", Style.declared()))
    config = "\nfigures:\n" + textwrap.indent("\n\n".join(lines), "  ") + f"\n\n{style}\n"
    keys = {name: figure.keys for name, figure in blocks.items()}
    keys |= {"style": Style.declared(), "problems.NAME": problem_keys(figures)}
    rows = (
        f"| `{block}.{name}` | `{as_yaml(key.default)}` | {key.description} |\n"
        for block, declared in keys.items()
        for name, key in declared.items()
    )
    table = "\n## Keys\n\n| Key | Default | Meaning |\n|---|---|---|\n" + "".join(rows)
    return {
        SCHEMA_FILE: schema_text(figures),
        "config.yaml": replaced("config.yaml", "\nfigures:\n", "\n# Each variant", config),
        "docs/configuration.md": replaced("docs/configuration.md", "\n## Keys\n", "\n## Limits", table),
    }


def replaced(file: str, start: str, stop: str, new: str) -> str:
    text = (ROOT / file).read_text()
    return text[: text.index(start)] + new + text[text.index(stop) :]


if __name__ == "__main__":
    for file, text in generated().items():
        (ROOT / file).write_text(text)
