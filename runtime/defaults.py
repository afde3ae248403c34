"""Defaults that the command line shows before it loads the code that uses them."""

from typing import Final

DEFAULT_SEED: Final = 2026
