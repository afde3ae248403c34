"""Read a draft that is text with a formula on each line, as people and language models paste it."""

import re
from collections.abc import Container, Iterator

from mmtrace.importer.drafts.drafts import Draft, Line
from mmtrace.runtime.diagnostics import Diagnostic

_FENCE = re.compile(r"\s*+(```|~~~)[^`]*$")
_COMMENT = re.compile(r"(?<!\S)\$\((?!\S).*?(?:\$\)|\Z)", re.DOTALL)
_IGNORED = re.compile(r"\s*+(?:$|#|//|-{3,}\s*$|\$[{}]\s*$)")
_NUMBER = re.compile(r"\s*+(?:[-*+•>]\s++)?(?:\**+(?i:step|line)?\s*+[(\[]?(\d{1,9})(?:[.):\]*]++|\s))?\s*+")
_PROSE = re.compile(r"[\w\s.,:;'\u2019!?*-]*+")
_KEYWORDS = ("$e", "$d", "$p")


def text_draft(text: str, typecodes: Container[str], draft: Draft) -> Draft:
    """`draft` says where the text is from. A formula starts with one of `typecodes`."""
    lines: list[Line] = []
    goals: list[Line] = []
    disjoint: list[tuple[str, ...]] = []
    skipped: list[Diagnostic] = []
    for line, source in _statements(text, typecodes):
        number, words = _words(source)
        start = _start(words, typecodes)
        if start is None and _is_prose(source):
            message = "this line was taken for prose, and skipped"
            skipped.append(draft.place(Diagnostic("draft-prose", message, "warning", line=line)))
            continue
        label = words[0].rstrip(":") if start else None
        keyword, *body = words[start or 0 :] or [""]
        if keyword == "$d":
            disjoint += [tuple(group.split()) for group in " ".join(body).split("$d")]
            continue
        expr = " ".join(body if keyword in _KEYWORDS else [keyword, *body])
        read = Line(number, expr, None if keyword == "$p" else label, None, keyword == "$e", line, source)
        (goals if keyword == "$p" else lines).append(read)
    lines += goals
    if 0 in (numbers := {each.step for each in lines}) or len(numbers) < len(lines):
        lines = [each._replace(step=step) for step, each in enumerate(lines, 1)]
    return draft._replace(lines=lines, disjoint=tuple(disjoint), diagnostics=tuple(skipped))


def _statements(text: str, typecodes: Container[str]) -> Iterator[tuple[int, str]]:
    """Each statement with its first line's number. An indented line that starts no formula continues one."""
    first, indent = 0, 0
    held: list[str] = []
    for number, line in _code_lines(_COMMENT.sub(lambda found: re.sub(r"[^\n]", " ", found[0]), text)):
        depth = len(line) - len(line.lstrip())
        is_adjacent = bool(held) and number == first + len(held)
        if is_adjacent and depth > indent and line.strip() and _start(_words(line)[1], typecodes) is None:
            held.append(line)
        elif not _IGNORED.match(line):
            if held:
                yield first, "\n".join(held)
            first, indent, held = number, depth, [line]
    if held:
        yield first, "\n".join(held)


def _code_lines(text: str) -> Iterator[tuple[int, str]]:
    """If the text has code fences, only the lines inside them count."""
    lines = text.split("\n")
    inside = not any(map(_FENCE.match, lines))
    for number, line in enumerate(lines, 1):
        if _FENCE.match(line):
            inside = not inside
        elif inside:
            yield number, line


def _words(source: str) -> tuple[int, list[str]]:
    """The author's number for the step, or 0; and the words after it, without a proof or a closing `$.`."""
    prefix = _NUMBER.match(source)
    assert prefix is not None
    rest = source[prefix.end() :].strip()
    if len(rest) > 2 and rest[0] == rest[-1] == "`":
        rest = rest.strip("`")
    words = rest.replace("⊢", " |- ").partition("$=")[0].split()
    return int(prefix[1] or 0), [word for word in words if word != "$."]


def _start(words: list[str], typecodes: Container[str]) -> int | None:
    """Where the keyword or the typecode stands: first, or after a label."""
    return next((at for at, word in enumerate(words[:2]) if word in _KEYWORDS or word in typecodes), None)


def _is_prose(source: str) -> bool:
    return bool(_PROSE.fullmatch(source) and re.search(r"(?<![^\s*])[A-Z][a-z]{2}|QED", source))
