"""The spellings that the reader takes, added to the JSON Schema."""

import re
from typing import Any

from beamtab.inputs.case.fields import Schema
from beamtab.inputs.words import normal


def as_lenient_as_the_reader(schema: Any, path: str = "#") -> Any:
    """Let keys and words be in any letter case, and let a mapping merge others.

    The proper spellings stay, for editors to offer.
    """
    if isinstance(schema, list):
        return [as_lenient_as_the_reader(part, f"{path}/{n}") for n, part in enumerate(schema)]
    if not isinstance(schema, dict):
        return schema
    loose: Schema = {
        name: as_lenient_as_the_reader(part, f"{path}/{name}") for name, part in schema.items()
    }
    if "enum" in schema:
        pattern = "|".join(map(_any_spelling, schema["enum"]))
        return {"anyOf": [schema, {"type": "string", "pattern": pattern}]}
    if "properties" in schema:
        loose["patternProperties"] = {"^<<$": {"type": ["object", "array"]}} | {
            _any_spelling(name): {"$ref": f"{path}/properties/{name}"}
            for name in schema["properties"]
        }
    if required := loose.pop("required", None):
        loose["allOf"] = [_has_key(name) for name in required]
    return loose


def _any_spelling(word: str) -> str:
    letters = re.sub(r"[a-z]", lambda found: f"[{found[0]}{found[0].upper()}]", normal(word))
    return "^" + letters.replace("_", "[ _-]+") + "$"


def _has_key(name: str) -> Schema:
    """`required` knows only one spelling. A key may also come from a merge."""
    spelled = {"not": {"propertyNames": {"not": {"pattern": f"{_any_spelling(name)}|^<<$"}}}}
    return {"anyOf": [{"required": [name]}, spelled]}
