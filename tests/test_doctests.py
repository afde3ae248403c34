import ast
import doctest
import importlib

import pytest
from support import PACKAGES, ROOT

import mmtrace.reorder

SOURCES = [
    path.relative_to(ROOT)
    for package in PACKAGES
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]


@pytest.mark.parametrize("path", SOURCES, ids=str)
def test_the_examples_in_docstrings_hold(path):
    # Compiling drops most docstrings, so they are read from the source and run against the module in use.
    module = importlib.import_module(".".join(["mmtrace", *path.with_suffix("").parts]))
    tree = ast.parse((ROOT / path).read_bytes())
    holders = (
        node for node in ast.walk(tree) if isinstance(node, ast.Module | ast.ClassDef | ast.FunctionDef)
    )
    text = "\n\n".join(ast.get_docstring(node) or "" for node in holders)
    names = vars(mmtrace.reorder) | vars(module)
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, names, str(path), None, 0))
    assert result.attempted and not result.failed
