"""What `dag`, `reorder`, `view` and `report` share: a source whose DAGs are shaped as the caller asks."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal, NamedTuple

from mmtrace.arguments import Theorems, selection_of
from mmtrace.importer.sources import Source, source_of
from mmtrace.reorder import Dag, merge_duplicates, weigh_symbols
from mmtrace.runtime.arguments import expect_choice
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database

Weight = Literal["given", "unit", "symbols"]


class Shape(NamedTuple):
    weight: Weight
    merge_duplicates: bool
    prune: bool

    def given_to(self, dag: Dag) -> Dag:
        if self.weight != "given":
            dag = weigh_symbols(dag) if self.weight == "symbols" else dag.with_weights(None)
        return merge_duplicates(dag) if self.merge_duplicates else dag


def shaped_source(
    source: PathName | Database,
    theorems: Theorems,
    database: PathName | Database | None,
    shape: Shape,
    options: Options,
) -> Source:
    expect_choice("weight", shape.weight, Weight)
    return source_of(source, selection_of(theorems), database, options, shape.given_to, bool(shape.prune))


@contextmanager
def opened(
    source: PathName | Database,
    theorems: Theorems,
    database: PathName | Database | None,
    shape: Shape,
    options: Options,
) -> Iterator[Source]:
    with shaped_source(source, theorems, database, shape, options) as proofs:
        try:
            yield proofs
        except UsageError as error:
            # A fault in the input may be why it lacks what was asked for.
            for diagnostic in proofs.verdict.diagnostics:
                if diagnostic.severity == "error":
                    error.add_note(str(diagnostic))
            raise
