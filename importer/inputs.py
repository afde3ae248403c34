"""Tell by its content what a file holds."""

import re
from typing import Literal

from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.runtime.encoding import mistaken_for
from mmtrace.runtime.inputs import InputFile, PathName
from mmtrace.runtime.limits import Limits
from mmtrace.verifier.database import Database, read

Kind = Literal["database", "trace", "dags", "mmverify", "empty"]

_DESCRIPTIONS = {
    "database": "not JSON (a Metamath database, perhaps)",
    "trace": "a trace",
    "dags": "JSON, but has no trace header",
    "mmverify": "JSON in mmverify.py's export format",
    "empty": "empty",
}


class Input(InputFile):
    def __init__(self, path: PathName) -> None:
        super().__init__(path)
        try:
            self.kind = self._classify(self.head)
        except BaseException:
            self.close()
            raise

    def _classify(self, head: str) -> Kind:
        if what := mistaken_for(head.encode("latin-1", "replace")):
            raise self.error(Diagnostic("wrong-file", f"this is {what}"))
        head = head.lstrip(" \t\r\n")
        if not head.startswith(("{", "[")):
            return "database" if head else "empty"
        if re.match(r'\{\s*(\}\s*$|"[^"]*"\s*:\s*\[\s*\{[^{]*"(ref|args)"\s*:)', head):
            return "mmverify"
        is_trace = re.search(r'"record"\s*:\s*"(header|assertion|proof|footer)"', head)
        return "trace" if is_trace and not re.search(r'"premises"\s*:', head) else "dags"

    def unwanted(self, wanted: str) -> InputError:
        message = f"expected {wanted}, but this file is {_DESCRIPTIONS[self.kind]}"
        return self.error(Diagnostic("wrong-file", message))

    def database(self, strict: bool, limits: Limits) -> Database:
        if self.kind not in ("database", "empty"):
            raise self.unwanted("a Metamath database")
        return read(self.chunks(), self.name, self.path, strict, limits)
