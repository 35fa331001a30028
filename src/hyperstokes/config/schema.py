"""The JSON schema of config.yaml. `python -m hyperstokes.config.schema` prints it."""

import json
from typing import Any

from hyperstokes.config.fields import Block
from hyperstokes.config.loading import VARIANT_NAME
from hyperstokes.config.models import MODELS, Style


def schema() -> dict[str, Any]:
    figures = {"$ref": "#/$defs/figures"}
    variants = {"type": ["object", "null"], "propertyNames": {"pattern": VARIANT_NAME}, "additionalProperties": figures}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "hyperstokes configuration",
        **_mapping({"figures": figures, "style": _block(Style), "variants": variants}),
        "$defs": {"figures": _mapping({name: _block(model) for name, model in MODELS.items()})},
    }


def _mapping(properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": ["object", "null"], "properties": properties, "additionalProperties": False}


def _block(model: type[Block]) -> dict[str, Any]:
    properties = model.model_json_schema(by_alias=True)["properties"]
    defaults = {field.alias or name: field.default for name, field in model.model_fields.items()}
    return _mapping({name: {**entry, "title": name, "default": defaults[name]} for name, entry in properties.items()})


if __name__ == "__main__":
    print(json.dumps(schema(), indent=1, sort_keys=True))
