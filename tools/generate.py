"""Rewrite what follows from the figures: the blocks of config.yaml, the schema, the table of keys, codecheck.yml."""

import textwrap
from pathlib import Path

import yaml

from hyperstokes.pipeline.config.schema import SCHEMA_FILE, schema_text
from hyperstokes.pipeline.config.style import Style
from hyperstokes.pipeline.config.writing import default_block
from hyperstokes.pipeline.figures.catalogue import Catalogue, catalogue, problem_keys, with_blocks
from hyperstokes.pipeline.parameters.keys import as_yaml

ROOT = Path(__file__).parent.parent
KEYS = (
    "The shipped [config.yaml](../config.yaml) lists the keys of every figure and of `style`, each with its default\n"
    "and meaning. These are the keys of a block under `problems:`."
)


def generated() -> dict[str, str]:
    figures = catalogue(ROOT)
    blocks = with_blocks(figures)
    lines = ["\n".join(default_block(name, figure.heading, figure.keys)) for name, figure in blocks.items()]
    style = "\n".join(default_block("style", Style.__doc__ or "", Style.declared()))
    config = "\nfigures:\n" + textwrap.indent("\n\n".join(lines), "  ") + f"\n\n{style}\n"
    rows = (
        f"| `{name}` | `{as_yaml(key.default)}` | {key.description} |\n" for name, key in problem_keys(figures).items()
    )
    table = f"\n## Keys\n\n{KEYS}\n\n| Key | Default | Meaning |\n|---|---|---|\n" + "".join(rows)
    return {
        SCHEMA_FILE: schema_text(figures),
        "config.yaml": replaced("config.yaml", "\nfigures:\n", "\n# Each variant", config),
        "docs/configuration.md": replaced("docs/configuration.md", "\n## Keys\n", "\n## Limits", table),
        "codecheck.yml": codecheck(blocks),
    }


def codecheck(figures: Catalogue) -> str:
    """The files that a CODECHECK is to reproduce. The checker adds their own name and report."""
    paper = yaml.safe_load((ROOT / "CITATION.cff").read_text())["preferred-citation"]
    manifest = [
        {"file": f"figures/{figure.stem}.pdf", "comment": figure.heading}
        for figure in figures.values()
        if figure.folder.number is not None
    ]
    document = {
        "version": "https://codecheck.org.uk/spec/config/1.0/",
        "paper": {
            "title": paper["title"],
            "authors": [{"name": f"{one['given-names']} {one['family-names']}"} for one in paper["authors"]],
            "reference": "https://arxiv.org/abs/" + paper["identifiers"][0]["value"].removeprefix("arXiv:"),
        },
        "manifest": manifest,
    }
    return "# `make figures` builds these files, and `make generated` this list.\n" + yaml.safe_dump(
        document, explicit_start=True, sort_keys=False, width=120
    )


def replaced(file: str, start: str, stop: str, new: str) -> str:
    text = (ROOT / file).read_text()
    return text[: text.index(start)] + new + text[text.index(stop) :]


if __name__ == "__main__":
    for file, text in generated().items():
        (ROOT / file).write_text(text)
