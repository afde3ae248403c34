import doctest
import importlib
import subprocess
import sys

import pytest


@pytest.mark.parametrize("name", ["formulas", "graphs", "layers", "quoting", "typesetting"])
def test_examples(name):
    result = doctest.testmod(importlib.import_module(f"mmtrace.render.{name}"))
    assert result.attempted and not result.failed


def test_importing_the_package_loads_no_heavy_library():
    code = "import sys, mmtrace.render; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"jinja2", "matplotlib", "numpy", "rich", "xml", "pydantic"} & set(loaded.split())
