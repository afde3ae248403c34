"""What a theorem rests on, as text."""

from mmtrace.library.dependencies import Uses
from mmtrace.render.wording import counted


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
    if uses.unproved:
        lists.append((f"is not proved: it needs {counted(len(uses.unproved), 'more proof')}", uses.unproved))
    return "".join(
        f"{uses.theorem} {heading}:\n{_wrapped(labels, width - 2)}"
        if labels
        else f"{uses.theorem} {heading}.\n"
        for heading, labels in lists
    )


def _wrapped(labels: list[str], width: int) -> str:
    """Line by line and not word by word, since a library has a hundred million labels to list."""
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
