"""docs/diagnostics.md lists exactly the codes that the source can give."""

import ast
import re
from collections import defaultdict

from support import PACKAGES, ROOT


def trees():
    return [
        ast.parse(path.read_text())
        for package in ["api", *PACKAGES]
        for path in (ROOT / package).rglob("*.py")
    ]


def texts(node):
    """The strings that an argument can be."""
    if isinstance(node, ast.IfExp):
        return texts(node.body) | texts(node.orelse)
    return {node.value} if isinstance(node, ast.Constant) and isinstance(node.value, str) else set()


def codes_in(trees):
    """Every string that is passed as a `code`, assigned to that name, or paired with a message."""
    nodes = [node for tree in trees for node in ast.walk(tree)]
    positions = defaultdict(set, {"Diagnostic": {0}, "Fault": {0}})
    for node in nodes:
        if isinstance(node, ast.FunctionDef):
            names = [each.arg for each in node.args.args if each.arg != "self"]
            positions[node.name] |= {names.index("code")} if "code" in names else set()
    found = set()
    for node in nodes:
        if isinstance(node, ast.Call):
            name = getattr(node.func, "attr", getattr(node.func, "id", None))
            given = [each for at, each in enumerate(node.args) if at in positions[name]]
            found.update(*map(texts, given + [each.value for each in node.keywords if each.arg == "code"]))
        elif isinstance(node, ast.Tuple) and len(node.elts) == 2 and "message" in ast.unparse(node.elts[1]):
            found |= texts(node.elts[0])
        elif isinstance(node, ast.Assign):
            targets, values = (getattr(side, "elts", [side]) for side in (node.targets[0], node.value))
            pairs = zip(targets, values, strict=False)
            found.update(*(texts(value) for target, value in pairs if ast.unparse(target) == "code"))
    return {code for code in found if re.fullmatch(r"[a-z][a-z0-9-]*", code)}


def test_the_table_has_every_code_and_no_other():
    from mmtrace import Limits

    limits = {f"limit-{name.replace('_', '-')}" for name in Limits._fields}
    rows = re.findall(r"(?m)^\| `([a-z0-9-]+)` \|(.*)\|(.*)\|$", (ROOT / "docs/diagnostics.md").read_text())
    assert sorted(code for code, _, _ in rows) == sorted(codes_in(trees()) | limits)
    assert all(cause.strip() and remedy.strip() for _, cause, remedy in rows)


def test_a_new_code_is_noticed():
    source = "def refuse(line, code): ...\nrefuse(1, 'a')\nFault('b' if x else 'c', '')\np._replace(code='d')"
    assert codes_in([ast.parse(source)]) == {"a", "b", "c", "d"}
