"""`mmtrace schema`."""

from typing import Annotated

from typer import Argument

from mmtrace.cli import options as o


def schema(
    name: Annotated[
        str | None,
        Argument(
            metavar="[FORMAT]",
            help="Such as trace, steps, dag or order.  [default: all]",
        ),
    ] = None,
    output: o.OutputPath = None,
) -> None:
    """Print the JSON Schema of one format, or of all.

    Example: mmtrace schema trace
    """
    import mmtrace

    mmtrace.schema(name, output or "-")
