"""What a theorem rests on, as text."""

from mmtrace.render.wording import counted
from mmtrace.runtime.diagnostics import printable
from mmtrace.verifier.dependencies.graph import Route, Uses


def uses_text(uses: Uses, reverse: bool, width: int) -> str:
    """A heading for each list, and its labels below it.

    >>> print(uses_text(Uses("mp2b", ["ax-mp"], [], []), False, 80), end="")
    mp2b rests on 1 axiom:
      ax-mp
    mp2b rests on 0 theorems.
    """
    if reverse:
        lists = [(f"is used, directly or not, by {counted(len(uses.theorems), 'theorem')}", uses.theorems)]
    else:
        lists = [
            (f"rests on {counted(len(uses.axioms), 'axiom')}", uses.axioms),
            (f"rests on {counted(len(uses.theorems), 'theorem')}", uses.theorems),
        ]
    return _sections(uses, lists, width)


def route_text(route: Route, globs: list[str], width: int) -> str:
    """The chain to what matches `globs`, and the theorems that lie between.

    >>> print(route_text(Route("dry", [], [], [], ["dry", "wet", "ax-luck"], ["wet"]), ["ax-l*"], 80), end="")
    dry rests on ax-luck by a chain of 2 citations:
      dry -> wet -> ax-luck
    dry reaches ax-l* through 1 theorem in all:
      wet
    """
    targets = printable(" or ".join(globs))
    if not route.route:
        verb = "is not known to rest" if route.unproved else "does not rest"
        return _sections(route, [(f"{verb} on {targets}", [])], width)
    chain = f"rests on {route.route[-1]} by a chain of {counted(len(route.route) - 1, 'citation')}"
    lists = [(chain, " -> ".join(route.route).split())]
    if route.between:
        through = f"reaches {targets} through {counted(len(route.between), 'theorem')} in all"
        lists.append((through, route.between))
    return _sections(route, lists, width)


def _sections(answer: Uses | Route, lists: list[tuple[str, list[str]]], width: int) -> str:
    theorem, unproved = answer.theorem, answer.unproved
    if unproved:
        lists = [*lists, (f"is not proved: it needs {counted(len(unproved), 'more proof')}", unproved)]
    return "".join(
        f"{theorem} {heading}:\n{_wrapped(labels, width - 2)}" if labels else f"{theorem} {heading}.\n"
        for heading, labels in lists
    )


def _wrapped(labels: list[str], width: int) -> str:
    """Break the labels into lines.

    This works a line at a time and not a word at a time, since a library has a hundred million labels to
    list.
    """
    text = " ".join(labels) + " "
    lines = [""]
    start = 0
    while start < len(text):
        end = text.rfind(" ", start, start + max(width, 0) + 1)
        if end < 0:
            end = text.index(" ", start)
        lines.append(text[start:end])
        start = end + 1
    return "\n  ".join(lines)[1:] + "\n"
