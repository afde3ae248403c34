"""Put new proofs into a copy of their database, and change nothing else."""

from contextlib import closing

from mmtrace.exporter.mm.compressed import Compressed, compress
from mmtrace.exporter.mm.proofreading import NothingToWrite, read_back
from mmtrace.exporter.mm.review import review
from mmtrace.exporter.mm.splicing import Splicing
from mmtrace.importer.inputs import Input
from mmtrace.importer.opening import open_reader
from mmtrace.reconstruction.writers import Logged, Writer
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database, Selection, Verdict
from mmtrace.verifier.checker import Checker
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.dependencies.citers import Citer, logical_steps, premises
from mmtrace.verifier.dependencies.databases import dependencies_of, read_ahead
from mmtrace.verifier.log import Log
from mmtrace.verifier.verdicts import note


def merged(
    source: Input, selection: Selection, database: Database, options: Options
) -> tuple[bytes, Verdict]:
    """The text of `database` with each selected proof of `source` that is verified and is a change."""
    reader = open_reader(source, selection, database, options, needs_events=True, needs_syntax=True)
    with closing(reader.run(_Changes(database))) as parts:
        proofs = dict(change for part in parts for change in part if change is not None)
    verdict = reader.verdict
    for label in [each for each in proofs if each not in dependencies_of(database).places]:
        del proofs[label]
        _reject(label, f"{database.name} does not state this theorem; add it with the proof '?'", verdict)
    holding = _that_hold(database, proofs, options._replace(progress=None), verdict)
    if not verdict.verified and verdict.status == "failed":
        raise NothingToWrite("no proof was verified", verdict)
    accepted, warnings = review(database, holding)
    note(verdict, warnings)
    splicing = Splicing(database, {label: proofs[label] for label in accepted})
    if splicing.edits_included_file:
        message = "proofs of included files were replaced, so the output has the text of all included files"
        note(verdict, [Diagnostic("includes-inlined", message, "warning", database.name)])
    return splicing.data(inline=splicing.edits_included_file), verdict


class _Changes(Writer[tuple[str, Compressed] | None]):
    """Gives None for a proof that is unfinished, or that has the same logical steps as the database's own."""

    needs_syntax = stands_alone = True
    takes_descriptions = False

    def __init__(self, database: Database) -> None:
        self.database = database

    def logged(self, proof: Logged) -> tuple[str, Compressed] | None:
        if proof.status != "verified" or self._is_in_database(proof):
            return None
        return proof.frame.label, compress(proof.frame, proof.log)

    def _is_in_database(self, proof: Logged) -> bool:
        statement = catalogue(self.database).find(proof.frame.label)
        if statement is None or statement.faulty:
            return False
        old = Log()
        if Checker(self.database).check(statement.index, old).status != "verified":
            return False
        trees: dict[object, int] = {}
        return _tree_number(old, trees) == _tree_number(proof.log, trees)


def _tree_number(log: Log, trees: dict[object, int]) -> int:
    """A number for the logical steps of a proof, whichever of them are shared and in whatever order.

    `trees` numbers each subproof that was seen so far by its last step and the numbers of its premises.
    """
    numbers: dict[int, int] = {}
    for step in logical_steps(log):
        tree = (log.labels[step], log.exprs[step], *[numbers[each] for each in premises(log, step)])
        numbers[step] = trees.setdefault(tree, len(trees))
    return numbers[log.stack[-1]]


def _that_hold(
    database: Database, proofs: dict[str, Compressed], options: Options, verdict: Verdict
) -> list[Citer]:
    """Verify the proofs as they will be written. One can fail here if its trace misstates what it cites."""
    if not proofs:
        return []
    written = read_back(Splicing(database, proofs).data(inline=True), options, verdict)
    read_ahead(written, list(proofs), options)
    citers = list(map(dependencies_of(written).citer, proofs))
    for citer in citers:
        if citer.status != "verified":
            why = f": {citer.diagnostics[0].message}" if citer.diagnostics else ""
            _reject(
                citer.label, f"the proof does not hold in {database.name}, and was left out{why}", verdict
            )
    return [citer for citer in citers if citer.status == "verified"]


def _reject(label: str, message: str, verdict: Verdict) -> None:
    """Count as failed a proof that was counted as verified."""
    verdict.verified -= 1
    verdict.failed += 1
    note(verdict, [Diagnostic("database", message, theorem=label)])
