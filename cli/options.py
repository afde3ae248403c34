"""The arguments and options that several commands share."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple

from typer import Argument, Option

from mmtrace.runtime.defaults import DEFAULT_SEED

if TYPE_CHECKING:
    from mmtrace.runtime.limits import Limits
    from mmtrace.runtime.workers import Progress
    from mmtrace.verifier import Selection

DatabasePath = Annotated[str, Argument(metavar="DB", help="A Metamath database; - is standard input.")]
TracePath = Annotated[
    str, Argument(metavar="TRACE", help="A trace, plain or compressed; - is standard input.")
]
SourcePath = Annotated[
    str,
    Argument(
        metavar="SRC",
        help="A database, a trace, step rows, a worksheet, DAGs, mmverify JSON or TSTP; - is standard input.",
    ),
]
Against = Annotated[
    str | None,
    Option("--database", metavar="DB", help="Check the proofs of SRC against this, and take what SRC lacks."),
]
OutputPath = Annotated[
    str | None,
    Option(
        "-o",
        "--output",
        metavar="PATH",
        help="Write here, not to standard output; .gz, .zst, .xz and .bz2 compress.",
    ),
]
Theorems = Annotated[
    list[str] | None,
    Option("-t", "--theorem", metavar="LABEL", help="Only this theorem or glob; repeatable."),
]
Begin = Annotated[str | None, Option("-b", "--begin-label", metavar="LABEL", help="Begin at this label.")]
Stop = Annotated[str | None, Option("-s", "--stop-label", metavar="LABEL", help="Stop before this label.")]
Jobs = Annotated[
    int | None, Option("--jobs", min=1, metavar="N", help="Worker processes.  [default: all cores]")
]
Strict = Annotated[bool, Option("--strict", help="Refuse every form that the Metamath book forbids.")]
AllowIncomplete = Annotated[
    bool, Option("--allow-incomplete", help="Exit with 0, not 3, if a proof has a '?'.")
]
Engine = Annotated[
    Literal["auto", "packed", "plain"],
    Option("--engine", help="plain leaves the accelerator out; the results are the same."),
]
Json = Annotated[bool, Option("--json", help="Print the result and the diagnostics as JSON.")]
LimitSettings = Annotated[
    list[str] | None,
    Option(
        "--limit",
        metavar="NAME=N",
        help="Set expression-length, proof-size, include-depth, nesting, line-length or database-size.",
    ),
]
Policy = Annotated[
    str,
    Option(
        "--policy",
        metavar="P",
        help="A search: min-cost, min-space, no-worse (in any metric) or black-white (with claims). Or a "
        "chain, such as su,cumul-su, of: original, random, su, cumul-su, cumul-pred, num-succ, last-succ.",
    ),
]
Seed = Annotated[int, Option("--seed", metavar="N", help="For the random policy.")]
Effort = Annotated[
    Literal["quick", "default", "thorough"], Option("--effort", help="How hard a search tries.")
]
Weight = Annotated[
    Literal["given", "unit", "symbols"],
    Option("--weight", help="Weigh a step as a DAG file says (else 1), as 1, or by its formula's length."),
]
Merge = Annotated[bool, Option("--merge-duplicates", help="First make identical derivations one step.")]
Prune = Annotated[bool, Option("--prune", help="Drop the steps that the conclusion does not use.")]


class Scope(NamedTuple):
    """Which proofs a command works on, and with how much of the machine."""

    theorems: Theorems = None
    begin: Begin = None
    stop: Stop = None
    jobs: Jobs = None
    limit: LimitSettings = None

    def selection(self) -> "Selection":
        from mmtrace.verifier import Selection

        return Selection(self.theorems or (), self.begin, self.stop)

    def limits(self) -> "Limits":
        from mmtrace.runtime.diagnostics import UsageError
        from mmtrace.runtime.limits import Limits

        fields = {field.replace("_", "-"): field for field in Limits._fields}
        values = {}
        for setting in self.limit or ():
            name, _, value = setting.partition("=")
            if name not in fields or not (value.isdecimal() and len(value) <= 18):
                raise UsageError(f"--limit takes NAME=N, with one of {', '.join(fields)}; not '{setting}'")
            values[fields[name]] = int(value)
        return Limits(**values)


class Rigour(NamedTuple):
    """The options that say how strict a command is with a database."""

    strict: Strict = False
    allow_incomplete: AllowIncomplete = False
    engine: Engine = "auto"


class Shape(NamedTuple):
    """What is done to each DAG before the command sees it."""

    weight: Weight = "given"
    merge_duplicates: Merge = False
    prune: Prune = False


class Search(NamedTuple):
    """The options that steer a policy."""

    effort: Effort = "default"
    seed: Seed = DEFAULT_SEED


def keywords(rigour: Rigour, scope: Scope, progress: "Progress | None") -> dict[str, Any]:
    """The options that all the functions of `mmtrace` share."""
    from mmtrace.runtime.options import Options

    return Options(rigour.strict, scope.limits(), rigour.engine, scope.jobs, progress)._asdict()


def with_groups(command: Callable[..., None]) -> Callable[..., None]:
    """Let a command take groups of options, such as Scope, although typer knows only single ones.

    Each keyword-only parameter is a group, and typer is shown its fields instead.
    """
    flat: list[inspect.Parameter] = []
    groups: dict[str, Any] = {}
    for parameter in inspect.signature(command).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY:
            groups[parameter.name] = parameter.annotation
            flat += inspect.signature(parameter.annotation).parameters.values()
        else:
            flat.append(parameter)

    @wraps(command)
    def run(**options: Any) -> None:
        made = {name: group(*map(options.pop, group._fields)) for name, group in groups.items()}
        command(**options, **made)

    vars(run)["__signature__"] = inspect.Signature(flat)
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in flat}
    return run
