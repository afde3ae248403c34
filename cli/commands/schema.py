"""`mmtrace schema`."""

from typing import Annotated

from typer import Argument

from mmtrace.cli import options as o


def schema(
    name: Annotated[
        str | None,
        Argument(
            metavar="[FORMAT]",
            help="trace, steps, mmverify, dag, order, verdict, replay, checkpoint or uses.  [default: all]",
        ),
    ] = None,
    output: o.OutputPath = None,
) -> None:
    """Print the JSON Schema of one format, or of all.

    Example: mmtrace schema trace
    """
    import orjson

    from mmtrace.runtime.outputs import open_output
    from mmtrace.schemas import FORMATS, json_schema

    schemas = json_schema(name) if name is not None else {each: json_schema(each) for each in FORMATS}
    with open_output(output, (), "json") as stream:
        stream.write(orjson.dumps(schemas, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE))
