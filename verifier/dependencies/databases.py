"""The dependencies of a loaded database."""

from functools import partial

from mmtrace.runtime.options import Options
from mmtrace.verifier.database import Database, catalogue, packed_engine
from mmtrace.verifier.dependencies.citers import Citer, DatabaseCiters
from mmtrace.verifier.dependencies.closures import Numbering
from mmtrace.verifier.dependencies.graph import Dependencies
from mmtrace.verifier.source.statements import AXIOM, THEOREM
from mmtrace.verifier.verdicts import Verdict
from mmtrace.verifier.verification import run_batches

_BATCH = 250_000  # characters of proof text
_KEPT_AS = "_dependencies"


def dependencies_of(database: Database) -> Dependencies:
    """The same object at every call, so that no proof of the database is run twice."""
    # It is kept in the database itself. A weak dictionary would never let go, since it refers to its key.
    kept: Dependencies | None = vars(database).get(_KEPT_AS)
    return kept or vars(database).setdefault(_KEPT_AS, _dependencies(database))


def unchecked_dependencies(database: Database) -> Dependencies:
    """From the text of the proofs alone, which is several times quicker than running them.

    So it knows neither the gaps nor which steps are logical, and only answers about all steps are right.
    """
    known, reader = dependencies_of(database), DatabaseCiters(database)

    def read(label: str) -> Citer:
        number = known.places[label]
        if label in known.axioms.places or reader.is_faulty(number):
            return known.citer(label)
        return Citer(label, "omitted", (), reader.labels_used(number))

    return Dependencies(known.places, known.axioms, read)


def read_ahead(database: Database, labels: list[str], options: Options) -> None:
    """Run the proofs of many theorems now, with workers and progress, and not one by one when asked."""
    dependencies = dependencies_of(database)
    if packed_engine(database) is not None:
        options = options._replace(jobs=1)  # it runs a proof about as fast as a worker could send the result
    numbers = [dependencies.places[label] for label in labels]
    for citers in run_batches(partial(_citers, database), database, numbers, Verdict(), options, _BATCH):
        dependencies.learn(citers)


def work_out_gaps(database: Database) -> None:
    """For a caller that will ask many times, and wants no later answer to wait for proofs to be run.

    Without the packed engine this would take too long, so each proof is then still run when it is needed.
    """
    dependencies, engine = dependencies_of(database), packed_engine(database)
    if engine is not None and not dependencies.knows_all_gaps:
        statements = catalogue(database)
        dependencies.work_out_gaps(map(statements.label, engine.unproved(statements.numbers(THEOREM))))


def _citers(database: Database, numbers: list[int]) -> tuple[Verdict, list[Citer]]:
    labels = map(catalogue(database).label, numbers)
    return Verdict(), list(map(dependencies_of(database).citer, labels))


def _dependencies(database: Database) -> Dependencies:
    statements = catalogue(database)
    reader = DatabaseCiters(database)
    places: dict[str, int] = {}
    for number in statements.numbers(AXIOM + THEOREM):
        places.setdefault(statements.label(number), number)  # a faulty database may use a label twice
    sound = [number for number in statements.numbers(AXIOM) if not reader.is_faulty(number)]
    axioms = Numbering(label for number in sound if places[label := statements.label(number)] == number)

    def read(label: str) -> Citer:
        if label in axioms.places:
            return Citer(label, "axiom")
        return Citer(label, "failed") if reader.is_faulty(places[label]) else reader.citer(places[label])

    return Dependencies(places, axioms, read)
