"""The dependencies of a loaded database."""

from mmtrace.verifier.database import Database, catalogue
from mmtrace.verifier.dependencies.citers import Citer, ProofReader
from mmtrace.verifier.dependencies.closures import Numbering
from mmtrace.verifier.dependencies.graph import Dependencies
from mmtrace.verifier.source.statements import AXIOM, THEOREM

_KEPT_AS = "_dependencies"


def dependencies_of(database: Database) -> Dependencies:
    """The same object at every call, so that no proof of the database is run twice."""
    # It is kept in the database itself. A weak dictionary would never let go, since it refers to its key.
    kept: Dependencies | None = vars(database).get(_KEPT_AS)
    return kept or vars(database).setdefault(_KEPT_AS, _dependencies(database))


def _dependencies(database: Database) -> Dependencies:
    statements = catalogue(database)
    reader = ProofReader(database)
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
