"""Each argument of each public function, replaced by a thing of no use, gets the error for that argument."""

import importlib
import inspect
from collections.abc import Iterator

import pytest
from support import DEMO

import mmtrace
from mmtrace.exporter import open_source
from mmtrace.reorder import DagError, PolicyError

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
SEED_PASSED_ON = {
    "mmtrace.site",
    "mmtrace.reorder.reorder",
    "mmtrace.reorder.linearise",
    "mmtrace.render.viewer",
}
# Any value is true or false.
FLAGS = {"strict", "descriptions", "reverse", "prune", "colour", "syntax", "search", "resume", "abbreviate"}
FLAGS |= {"merge_duplicates", "checked", "verify_usage", "forbid_discouraged"}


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
    values |= {"folder": folder / "site", "present": lambda *_: 0, "draft": "|- ( ph -> ph )"}

    def value(function, parameter):
        name = function.rpartition(".")[2]
        if name in ("replay", "validate") and parameter != "database":
            return folder / "trace"
        if function.startswith("mmtrace.render.") and parameter == "source":
            return open_source(database, mmtrace.verifier.Selection(["mp2"]))
        return DEMO if name == "load" else values[parameter]

    return value


def error_for(function, parameter):
    """The package of policies has its own two errors, which reach whoever passes a policy on to it."""
    if parameter == "effort" and function in ("mmtrace.export", "mmtrace.check"):
        return mmtrace.UsageError
    if parameter in ("policy", "effort") or (parameter == "seed" and function in SEED_PASSED_ON):
        return PolicyError
    return DagError if function.startswith("mmtrace.reorder.") else mmtrace.UsageError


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
    with pytest.raises(mmtrace.Error) as caught:
        result = FUNCTIONS[name](**arguments | {wrong: junk})
        if isinstance(result, Iterator):
            list(result)
    assert type(caught.value) is error_for(name, wrong)
