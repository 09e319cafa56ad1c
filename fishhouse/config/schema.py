"""A JSON Schema of the project file, made from the settings, by which editors complete and check it."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue, models_json_schema
from pydantic_core import core_schema

from fishhouse.analysis.engine.registry import METHODS, settings_class
from fishhouse.common.concerns import concerns
from fishhouse.config.folder import Folder
from fishhouse.config.project_file import NAMED, TABLES
from fishhouse.etl.kinds import KINDS
from fishhouse.etl.sources.layouts import layout_names

SCHEMA_FILE = "fishhouse.schema.json"
SCHEMA_LINE = f"#:schema ./{SCHEMA_FILE}\n"
"""As the first line of a project file, this shows editors where its schema is."""


def write_schema(folder: Folder) -> None:
    """Put the schema beside the project file, unless one is there."""
    if not (path := folder.root / SCHEMA_FILE).exists():
        path.write_text(schema_text(), encoding="utf-8")


def schema_text() -> str:
    methods = {method: settings_class(method) for method in METHODS}
    found, shared = models_json_schema(
        [(model, "validation") for model in (*TABLES.values(), *methods.values())],
        ref_template="#/definitions/{model}",
        schema_generator=_AsWritten,
    )
    definitions = shared["$defs"]
    tables = {section: found[model, "validation"] for section, model in TABLES.items()}
    tables["analyses"] = {
        "type": "object",
        "required": ["method"],
        "properties": {"method": {"enum": list(METHODS)}},
        "allOf": [
            {
                "if": {"required": ["method"], "properties": {"method": {"const": name}}},
                "then": found[model, "validation"],
            }
            for name, model in methods.items()
        ],
    }
    _list_the_words(definitions)
    named = {section: {"type": "object", "additionalProperties": tables[section]} for section in NAMED}
    whole = {"type": "object", "additionalProperties": False, "properties": tables | named, "definitions": definitions}
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "fishhouse.toml"}
    return json.dumps(head | whole, indent=1, ensure_ascii=False) + "\n"


def _list_the_words(definitions: dict[str, Any]) -> None:
    """Kinds, layouts and findings are declared in data files, of which the settings' types know nothing."""
    source = definitions["Source"]
    source["properties"]["kind"] = {"enum": [name for name, kind in KINDS.items() if not kind.input_only]}
    source["properties"]["layout"] = {"enum": list(layout_names())}
    source["required"].remove("kind")
    source["anyOf"] = [{"required": ["kind"]}, {"required": ["layout"]}]
    code = {"$ref": "#/definitions/Finding"}
    for table in definitions.values():
        if "accept" in table.get("properties", {}):
            table["properties"]["accept"] = {"anyOf": [{"type": "array", "items": code}, code]}
    definitions["Finding"] = {"enum": sorted(concerns())}


class _AsWritten(GenerateJsonSchema):
    """Settings as they may be written in TOML, in draft 7, which is the one that editors know."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        return {key: value for key, value in super().default_schema(schema).items() if value is not None}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def tuple_schema(self, schema: core_schema.TupleSchema) -> JsonSchemaValue:
        return {"items" if key == "prefixItems" else key: part for key, part in super().tuple_schema(schema).items()}

    def function_before_schema(self, schema: core_schema.BeforeValidatorFunctionSchema) -> JsonSchemaValue:
        """Where a setting is tidied before it is read, one value may stand for a list, and a number for a code."""
        return _as_written(super().function_before_schema(schema))


def _as_written(tidied: JsonSchemaValue) -> JsonSchemaValue:
    if "anyOf" in tidied:
        return tidied | {"anyOf": list(map(_as_written, tidied["anyOf"]))}
    if tidied.get("type") == "array" and isinstance(tidied.get("items"), dict):
        return {"anyOf": [tidied | {"items": (item := _or_number(tidied["items"]))}, item]}
    return _or_number(tidied)


def _or_number(schema: JsonSchemaValue) -> JsonSchemaValue:
    return {"type": ["string", "number"]} if schema == {"type": "string"} else schema
