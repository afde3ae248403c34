"""Each argument of each public function, replaced by a thing of no use, gets one of our errors."""

import importlib
import inspect
from collections.abc import Iterator

import pytest
from support import DEMO

import mmtrace
from mmtrace.exporter import open_source
from mmtrace.render import RenderError
from mmtrace.reorder import DagError, PolicyError

OURS = (mmtrace.UsageError, RenderError, DagError, PolicyError)
MODULES = [
    "mmtrace",
    *(f"mmtrace.{name}" for name in ("verifier", "exporter", "reorder", "render", "schemas")),
]
FUNCTIONS = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in map(importlib.import_module, MODULES)
    for name in module.__all__
    if inspect.isroutine(getattr(module, name))
}
# Any value is true or false.
FLAGS = {"strict", "descriptions", "reverse", "prune", "colour", "syntax", "search", "resume", "abbreviate"}


@pytest.fixture(scope="module")
def good(tmp_path_factory):
    """A function from the name of a function and of its parameter to a value that it takes."""
    folder = tmp_path_factory.mktemp("arguments")
    database = mmtrace.load(DEMO)
    mmtrace.export(database, folder / "trace")
    proof = mmtrace.read_proof(database, "mp2")
    values = {"database": database, "source": database, "trace": folder / "trace", "path": folder / "out"}
    values |= {"proof": proof, "dag": proof.dag, "reordering": proof.reorder(), "theorem": "mp2", "steps": []}
    values |= {"text": "$c t $.", "policy": "su", "suffix": ".mmp", "gains": [], "name": "dag"}
    values |= {"folder": folder / "site", "present": lambda *_: 0}

    def value(function, parameter):
        name = function.rpartition(".")[2]
        if name in ("replay", "validate") and parameter != "database":
            return folder / "trace"
        if name in ("reorder_all", "report") and parameter == "source":
            return open_source(database, mmtrace.verifier.Selection(["mp2"]))
        return DEMO if name == "load" else values[parameter]

    return value


def cases():
    for name, function in FUNCTIONS.items():
        for parameter in inspect.signature(function).parameters:
            if parameter not in FLAGS:
                yield name, parameter


@pytest.mark.parametrize(("name", "wrong"), list(cases()))
@pytest.mark.parametrize("junk", [object(), 1.5], ids=["object", "float"])
def test_junk_is_refused(name, wrong, junk, good):
    parameters = inspect.signature(FUNCTIONS[name]).parameters.values()
    arguments = {each.name: good(name, each.name) for each in parameters if each.default is each.empty}
    with pytest.raises(OURS):
        result = FUNCTIONS[name](**arguments | {wrong: junk})
        if isinstance(result, Iterator):
            list(result)
