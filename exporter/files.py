"""What every format of `export` has: parts that workers make from batches, and a file that holds them."""

from contextlib import closing
from typing import TypeVar

import orjson

from mmtrace.importer.readers import Reader
from mmtrace.reconstruction.proofs import Details
from mmtrace.reconstruction.writers import Writer
from mmtrace.runtime.compression import Compress
from mmtrace.runtime.outputs import Output

Result = TypeVar("Result")


class FileWriter(Writer[Result]):
    """Workers format and compress their own batches."""

    def __init__(self, compress: Compress, descriptions: bool) -> None:
        self.compress = compress
        self.takes_descriptions = descriptions

    def described(self, description: str | None) -> str | None:
        return description if self.takes_descriptions else None

    def description_key(self, details: Details) -> bytes:
        """The description as the packed engine's writer takes it.

        That is empty, or a comma and the key with its value.
        """
        if not self.takes_descriptions or details.description is None:
            return b""
        return b',"description":' + orjson.dumps(details.description)

    def write(self, reader: Reader, output: Output) -> None:
        with closing(reader.run(self)) as parts:
            for part in parts:
                output.write_compressed(part)
