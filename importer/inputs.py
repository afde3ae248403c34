"""An open file that knows what it holds."""

from mmtrace.importer.kinds import DESCRIPTIONS, Kind, kind_of
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.encoding import mistaken_for
from mmtrace.runtime.inputs import InputFile, PathName
from mmtrace.runtime.options import Options
from mmtrace.verifier.database import Database, read, with_options


class Input(InputFile):
    def __init__(self, path: PathName) -> None:
        super().__init__(path)
        try:
            self.kind = self._classify(self.head)
        except BaseException:
            self.close()
            raise

    def _classify(self, head: str) -> Kind:
        kind = kind_of(head)
        if kind not in ("parquet", "graphml") and (what := mistaken_for(head.encode("latin-1", "replace"))):
            raise self.error(Diagnostic("wrong-file", f"this is {what}"))
        return kind

    def unwanted(self, wanted: str) -> InputError:
        message = f"expected {wanted}, but this file is {DESCRIPTIONS[self.kind]}"
        return self.error(Diagnostic("wrong-file", message))

    def database(self, options: Options) -> Database:
        if self.kind not in ("database", "empty"):
            raise self.unwanted("a Metamath database")
        return read(self.chunks(), self.name, self.path, options)


def database_of(source: PathName | Database, options: Options) -> Database:
    """The database in a file, plain or compressed; or one that is loaded already."""
    if isinstance(source, Database):
        return with_options(source, options)
    with Input(source) as opened:
        return opened.database(options)
