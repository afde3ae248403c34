"""One theorem as Metamath source, laid out as in set.mm, for a database that declares its symbols."""

from itertools import combinations

from mmtrace.exporter.mm.compressed import Compressed, proof_lines, wrapped
from mmtrace.verifier import Frame

_INDENT = "  "


def theorem_block(frame: Frame, proof: Compressed, description: str | None) -> str:
    """With its `$d` and `$e` in a block, if it has any."""
    head = _head(frame)
    indent = _INDENT * (2 if head else 1)
    body = [*head, *_theorem(frame, description, indent), *proof_lines(proof, indent + _INDENT)]
    return "\n".join([_INDENT + "${", *body, _INDENT + "$}"] if head else body) + "\n"


def _head(frame: Frame) -> list[str]:
    """The `$d` and `$e` statements."""
    indent = _INDENT * 2
    groups = [" ".join(["$d", *group, "$."]) for group in _merged(frame)]
    lines = wrapped(groups, indent, indent) if groups else []
    for label, kind, expr in frame.hypotheses:
        if kind == "essential":
            lines += wrapped([label, "$e", *expr.split(), "$."], indent, indent + _INDENT)
    return lines


def _theorem(frame: Frame, description: str | None, indent: str) -> list[str]:
    words = (description or "").replace("$(", "$ (").replace("$)", "$ )").encode("ascii", "replace").decode()
    comment = wrapped(["$(", *words.split(), "$)"], indent, indent + "   ") if words.strip() else []
    return comment + wrapped([frame.label, "$p", *frame.expr.split(), "$="], indent, indent + _INDENT)


def _merged(frame: Frame) -> list[list[str]]:
    """A few `$d` statements that say just what the frame's do: `$d x y z` in place of its three pairs."""
    pairs = {frozenset(pair) for group in frame.disjoint for pair in combinations(group, 2)}
    names = sorted({name for pair in pairs for name in pair})
    left, groups = set(pairs), []
    for pair in combinations(names, 2):
        if frozenset(pair) in left:
            group = list(pair)
            for name in names:
                if all(frozenset((name, member)) in pairs for member in group):
                    group.append(name)
            left.difference_update(map(frozenset, combinations(group, 2)))
            groups.append(sorted(group))
    return groups
