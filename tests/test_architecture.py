import ast
import doctest
import importlib

import pytest
from support import ROOT

MAY_IMPORT = {
    "verifier": set(),
    "schemas": set(),
    "reorder": set(),
    "exporter": {"verifier", "schemas", "reorder"},
    "render": {"verifier", "schemas", "reorder", "exporter"},
    "cli": {"verifier", "schemas", "reorder", "exporter", "render"},
}


def nodes(package):
    return [node for path in (ROOT / package).glob("*.py") for node in ast.walk(ast.parse(path.read_text()))]


def imports(package):
    """The full dotted name of everything that the package imports, inside functions too."""
    names = set()
    for node in nodes(package):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert getattr(node, "level", 0) < 2, (
                "a relative import of another package would escape this test"
            )
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names |= {prefix + alias.name for alias in node.names}
    return names


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_imports_go_one_way(package):
    ours = {name.split(".")[1] for name in imports(package) if name.startswith("mmtrace.")}
    assert ours - {package} <= MAY_IMPORT[package]


def test_the_verifier_knows_no_json():
    assert not {name.split(".")[0] for name in imports("verifier")} & {"json", "orjson", "pydantic"}


def test_the_exporter_takes_only_the_dag_type_from_reorder():
    used = {name for name in imports("exporter") if name.startswith("mmtrace.reorder")}
    assert used == {"mmtrace.reorder.Dag", "mmtrace.reorder.DagError"}


@pytest.mark.parametrize("package", sorted(set(MAY_IMPORT) - {"cli"}))
def test_only_the_command_line_prints_or_exits(package):
    called = {ast.unparse(node.func) for node in nodes(package) if isinstance(node, ast.Call)}
    assert not called & {"print", "exit", "sys.exit"}


@pytest.mark.parametrize("package", MAY_IMPORT)
def test_every_public_name_exists(package):
    module = importlib.import_module(f"mmtrace.{package}")
    assert [name for name in module.__all__ if not hasattr(module, name)] == []


def test_the_verifiers_doctests():
    result = doctest.testmod(importlib.import_module("mmtrace.verifier.diagnostics"))
    assert result.attempted and not result.failed
