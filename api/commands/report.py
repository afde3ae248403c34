"""The `report` command: the paper's experiment, into a folder."""

from mmtrace import render
from mmtrace.importer.sources import Source
from mmtrace.runtime.outputs import open_folder


def write_report(source: Source, path: str, search: bool, seed: int, effort: str) -> None:
    with open_folder(path, source.files) as folder:
        for name, content in render.report(source, search=search, seed=seed, effort=effort).items():
            folder.write(name, content)
