"""Load a database once, to use it many times."""

from mmtrace.importer.inputs import database_of
from mmtrace.runtime.arguments import expect_path
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.limits import DEFAULT_LIMITS, Limits
from mmtrace.runtime.options import EngineName, checked_options
from mmtrace.verifier import Database
from mmtrace.verifier.database import faultless


def load(
    path: PathName, *, strict: bool = False, limits: Limits = DEFAULT_LIMITS, engine: EngineName = "auto"
) -> Database:
    """Read a database, plain or compressed, to use it more than once. Raises InputError with every fault.

    With `strict`, a form that the Metamath book forbids is an error and not a warning. `engine="plain"`
    leaves the packed engine out of all that is done with the database.
    """
    return faultless(database_of(expect_path("path", path), checked_options(strict, limits, engine)))
