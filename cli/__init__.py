"""The `mmtrace` command."""

from mmtrace.cli.app import main

__all__ = ["main"]
