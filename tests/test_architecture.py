import ast
import importlib
import subprocess
import sys
from functools import cache

import pytest
from support import PACKAGES, ROOT

# A package imports only from those before it, and of those not the ones in KEEPS_AWAY.
LAYERS = [
    "runtime",
    "schemas",
    "reorder",
    "verifier",
    "reconstruction",
    "importer",
    "exporter",
    "library",
    "render",
    "api",
    "cli",
]
KEEPS_AWAY = {"reorder": {"schemas"}, "verifier": {"schemas", "reorder"}}
STANDARD_LIBRARY = {"_replace", "_asdict", "_fields", "_make", "_exit"}


@cache
def nodes(package):
    return [node for path in (ROOT / package).rglob("*.py") for node in ast.walk(ast.parse(path.read_text()))]


def imports(package):
    """The full dotted name of everything that the package imports, inside functions too."""
    names = set()
    for node in nodes(package):
        if isinstance(node, ast.Import | ast.ImportFrom):
            assert not getattr(node, "level", 0), "a relative import would escape this test"
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            names |= {prefix + alias.name for alias in node.names}
    return names


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in STANDARD_LIBRARY


def foreign_private_members(tree_nodes):
    """Private attributes that the code uses and does not define itself."""
    used = {node.attr for node in tree_nodes if isinstance(node, ast.Attribute)}
    defined = {node.name for node in tree_nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}
    for node in tree_nodes:
        if isinstance(getattr(node, "ctx", None), ast.Store):
            owner = ast.unparse(node.value) if isinstance(node, ast.Attribute) else None
            defined.add(node.attr if owner == "self" else getattr(node, "id", None))
    return set(filter(is_private, used - defined))


def test_every_package_has_its_layer():
    assert sorted(LAYERS) == sorted([*PACKAGES, "api"])


@pytest.mark.parametrize("package", LAYERS)
def test_imports_go_one_way(package):
    names = imports(package) - {"mmtrace.render.notebooks.table"}  # `_repr_html_` says why
    names -= {"mmtrace.cli.main"} if package == "api" else set()  # for `python -m mmtrace`
    ours = {[*name.split("."), "api"][1] for name in names if name.split(".")[0] == "mmtrace"}
    allowed = set(LAYERS[: LAYERS.index(package) + 1]) - KEEPS_AWAY.get(package, set())
    assert {name if name in LAYERS else "api" for name in ours} <= allowed


@pytest.mark.parametrize("package", LAYERS)
def test_no_package_reaches_into_private_members(package):
    assert not foreign_private_members(nodes(package))
    assert not [name for name in imports(package) if any(map(is_private, name.split(".")))]


def test_reaching_into_a_private_member_is_noticed():
    code = "class A:\n def f(self, other):\n  self._own = other._parsed\n  other._set = self._own"
    assert foreign_private_members(list(ast.walk(ast.parse(code)))) == {"_parsed", "_set"}


def test_the_verifier_knows_no_json():
    assert not {name.split(".")[0] for name in imports("verifier")} & {"json", "orjson", "pydantic"}


def test_render_opens_no_file():
    assert not [name for name in imports("render") if name.startswith("mmtrace.runtime.outputs")]
    assert "open" not in {ast.unparse(node.func) for node in nodes("render") if isinstance(node, ast.Call)}


@pytest.mark.parametrize("package", LAYERS[:-1])
def test_only_the_command_line_prints_or_exits(package):
    called = {ast.unparse(node.func) for node in nodes(package) if isinstance(node, ast.Call)}
    assert not called & {"print", "exit", "sys.exit"}


@pytest.mark.parametrize("package", LAYERS)
def test_every_public_name_exists(package):
    module = importlib.import_module("mmtrace" if package == "api" else f"mmtrace.{package}")
    assert [name for name in getattr(module, "__all__", []) if not hasattr(module, name)] == []


@pytest.mark.parametrize(
    ("module", "unwanted"),
    [
        ("mmtrace", {"typer", "orjson", "mmtrace.verifier", "mmtrace.runtime"}),
        ("mmtrace.cli", {"orjson", "mmtrace.verifier"}),
        ("mmtrace.render", set()),
    ],
)
def test_importing_loads_no_heavy_library(module, unwanted):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not (unwanted | {"jinja2", "matplotlib", "numpy", "rich", "xml", "pydantic"}) & set(loaded.split())
