import doctest
import importlib
import pkgutil
from pathlib import Path

import pytest

import mmtrace.reorder

FOLDER = Path(mmtrace.reorder.__file__).parent
MODULES = [
    module.name
    for module in pkgutil.iter_modules([str(FOLDER)])
    if ">>>" in (FOLDER / f"{module.name}.py").read_text(encoding="utf-8")
]


@pytest.mark.parametrize("name", MODULES)
def test_the_examples_in_docstrings_hold(name):
    # Compiling drops docstrings, so they are read from the source and run against the module in use.
    module = importlib.import_module(f"mmtrace.reorder.{name}")
    source = (FOLDER / f"{name}.py").read_text(encoding="utf-8").replace('"""', "")
    names = vars(mmtrace.reorder) | vars(module)
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(source, names, name, None, 0))
    assert result.attempted and not result.failed
