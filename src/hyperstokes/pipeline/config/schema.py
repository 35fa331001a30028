"""The JSON schema of config.yaml, for editors. `python -m hyperstokes.pipeline.config.schema` prints it."""

import json
from collections.abc import Mapping
from typing import Any

from hyperstokes.pipeline.config.loading import BUILDS
from hyperstokes.pipeline.config.reading import PLAIN_NAME
from hyperstokes.pipeline.config.style import PictureStyle, Style
from hyperstokes.pipeline.figures.catalogue import Catalogue, catalogue, problem_keys, with_blocks
from hyperstokes.pipeline.figures.folders import project_here
from hyperstokes.pipeline.parameters.keys import Key

SCHEMA_FILE = "workflow/config.schema.json"


def schema(figures: Catalogue | None = None) -> dict[str, Any]:
    figures, reference = figures or catalogue(), {"$ref": "#/$defs/figures"}
    study = {
        "figure": {"type": ["string", "integer"]},
        "problem": {"type": "string"},
        "vary": {"type": "object"},
        "with": {"type": ["object", "null"]},
    }
    pictures = {"type": ["object", "null"], "additionalProperties": _block(PictureStyle.declared())}
    top = {
        "build": {"enum": [*BUILDS, None]},
        "figures": reference,
        "style": _block(Style.declared(), figures=pictures),
        "variants": _named(reference),
        "studies": _named(_mapping(study | {"animation": {"type": "boolean"}})),
        "problems": _named(_block(problem_keys(figures))),
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "hyperstokes configuration",
        **_mapping(top),
        "$defs": {"figures": _mapping({name: _block(figure.keys) for name, figure in with_blocks(figures).items()})},
    }


def schema_text(figures: Catalogue) -> str:
    return json.dumps(schema(figures), indent=1, sort_keys=True) + "\n"


def _mapping(properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": ["object", "null"], "properties": properties, "additionalProperties": False}


def _named(entry: dict[str, Any]) -> dict[str, Any]:
    return {"type": ["object", "null"], "propertyNames": {"pattern": PLAIN_NAME}, "additionalProperties": entry}


def _block(keys: Mapping[str, Key[Any]], **more: Any) -> dict[str, Any]:
    return _mapping(
        {name: {**key.schema, "description": key.description, "default": key.default} for name, key in keys.items()}
        | more
    )


if __name__ == "__main__":
    print(schema_text(catalogue(project_here())), end="")
