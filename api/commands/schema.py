"""The `schema` command: the JSON Schemas of the formats."""

from typing import Any

import orjson

from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.outputs import open_output
from mmtrace.schemas import FORMATS, json_schema


def schema(name: str | None = None, path: PathName | None = None) -> dict[str, Any]:
    """The JSON Schema of one format, such as "trace"; or those of all, by name. `path` gets a copy."""
    found = {each: json_schema(each) for each in FORMATS} if name is None else json_schema(name)
    if path is not None:
        with open_output(path, (), "json") as output:
            output.write(orjson.dumps(found, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))
    return found
