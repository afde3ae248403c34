"""What the writer and the readers of a trace share: its name and version."""

from typing import Final

FORMAT: Final = "mmtrace"
VERSION: Final = 1
