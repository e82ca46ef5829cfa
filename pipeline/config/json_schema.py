"""The JSON Schema by which editors complete and check a config or a study."""

import json
from typing import Any

from hullfatigue.config.schema import Config
from hullfatigue.config.study import Study

FILE = "hullfatigue.schema.json"


def schema_text(of_study: bool = False) -> str:
    schema = (Study if of_study else Config).model_json_schema()
    if not of_study:
        spots = schema["properties"]["hot_spots"]
        schema["properties"]["hot_spots"] = {
            "description": spots.pop("description"),
            "anyOf": [spots, {"const": "auto"}],
        }
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **_loosened(schema)}, indent=1) + "\n"


def _loosened(schema: Any) -> Any:
    """Pydantic's `oneOf` would report a fault of every kind of hull, and its titles only repeat the keys."""
    if isinstance(schema, list):
        return [_loosened(each) for each in schema]
    if not isinstance(schema, dict):
        return schema
    return {"anyOf" if key == "oneOf" else key: _loosened(value) for key, value in schema.items() if key != "title"}
