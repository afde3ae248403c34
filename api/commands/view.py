"""The `view` command: one proof as a page."""

from itertools import islice

from mmtrace import render
from mmtrace.importer.sources import Source
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.outputs import open_output


def write_page(source: Source, path: str | None, policy: str, seed: int, effort: str) -> None:
    proofs = list(islice(source.proofs(), 2))
    if len(proofs) > 1 or not source.verdict.proofs:
        raise UsageError(
            f"a page shows one proof, and there are {'more' if proofs else 'none'}; choose with -t"
        )
    for proof in proofs:
        with open_output(path, source.files, "html") as output:
            output.write(
                render.viewer(proof, policy=policy, seed=seed, effort=effort, database=source.database)
            )
