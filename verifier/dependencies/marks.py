"""The two marks with which a library's maintainers protect a statement, in the comment before it."""

from mmtrace.verifier.database import Database, catalogue

USAGE_MARK = "New usage is discouraged"
MODIFICATION_MARK = "Proof modification is discouraged"


def usage_is_discouraged(database: Database, label: str) -> bool:
    """Whether new proofs should not cite it. A label that the database lacks has no mark."""
    return _is_marked(database, label, USAGE_MARK)


def modification_is_discouraged(database: Database, label: str) -> bool:
    """Whether its proof should stay as it is."""
    return _is_marked(database, label, MODIFICATION_MARK)


def _is_marked(database: Database, label: str, mark: str) -> bool:
    return catalogue(database).number(label) is not None and f"({mark}.)" in (
        database.description(label) or ""
    )
