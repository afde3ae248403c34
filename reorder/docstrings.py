"""mypyc drops docstrings. For `help()`, they are read from the source, which is installed too."""

import ast
from functools import cache
from pathlib import Path


def docstring(module: str, name: str) -> str | None:
    """The docstring of a function, class or method in a module of this folder.

    >>> docstring("mmtrace.reorder.dag", "Dag.with_weights")
    'The same DAG with other weights, or with none.'
    """
    return _docstrings(module).get(name)


@cache
def _docstrings(module: str) -> dict[str, str | None]:
    source = Path(__file__).with_name(module.rpartition(".")[2] + ".py")
    try:
        tree = ast.parse(source.read_bytes())
    except OSError:  # a bundled application may ship no source
        return {}
    found = {}
    scopes = [("", tree.body)]
    while scopes:
        prefix, body = scopes.pop()
        for node in body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                found[prefix + node.name] = ast.get_docstring(node)
                scopes.append((f"{prefix}{node.name}.", node.body))
    return found
