"""Tell from the start of a file what it holds."""

import re
from collections.abc import Iterator
from typing import Literal

Kind = Literal[
    "database", "trace", "dags", "mmverify", "steps", "parquet", "worksheet", "tstp", "empty",
    "verdict", "checkpoint", "schema", "columns", "csv", "dot", "graphml", "listing", "fenced", "commented",
]  # fmt: skip

DESCRIPTIONS: dict[Kind, str] = {
    "database": "not JSON (a Metamath database, perhaps)",
    "trace": "a trace",
    "dags": "JSON, but has no trace header",
    "mmverify": "JSON in mmverify.py's export format",
    "steps": "step rows; check them with 'mmtrace replay ROWS --database DB'",
    "parquet": "a Parquet table; if it has step rows, check them with 'mmtrace replay ROWS --database DB'",
    "worksheet": "a proof worksheet, which 'reorder', 'dag' and 'view' read",
    "tstp": "a prover's output in TSTP, which 'reorder', 'dag' and 'view' read",
    "empty": "empty",
    "verdict": "a verdict, as --json prints it, and holds no proofs",
    "checkpoint": "the checkpoint of a search; run that search again with --resume",
    "schema": "a JSON Schema, and holds no proofs",
    "columns": "a table that was saved by columns; in pandas, save it with orient='records', lines=True",
    "csv": "a CSV table, which mmtrace does not read; use JSON Lines",
    "dot": "a graph in DOT, which mmtrace writes but does not read; use 'dag --format jsonl'",
    "graphml": "a graph in GraphML, which mmtrace writes but does not read; use 'dag --format jsonl'",
    "listing": "a listing, which mmtrace writes but does not read; use 'reorder --format jsonl'",
    "fenced": "inside a Markdown code fence; remove the lines of backticks",
    "commented": "JSON after a comment, which JSON does not allow; remove the comment",
}

# Patterns are compiled only as they are needed, and a database needs few.
_STARTS: dict[Kind, str] = {
    "fenced": "```",
    "commented": r'((//|#).*\s++)++[\[{]\s*["{]',
    "parquet": r"PAR1[^\s$]*[\x00-\x1f]",
    "graphml": r"(<\?xml[^>]*>\s*)?<graphml",
    "csv": r'"?(theorem|policy|record)"?[,;]"?\w+"?[,;]',
    "dot": r"digraph\s+[^\s$][^\n]*\{\s*\n",
    "listing": r"[^\n$]*: [\d,]+ steps?, policy ",
}
_DECLARATION = r"(?<!\S)\$[cvfeap\[](?!\S)"
_MMJ2_HEADER = r"\$\(\s+<MM>\s+<PROOF_ASST>"
_YAMMA_START = r"\$(theorem|allowdiscouraged|getproof)\b|[!h]?\w*:[\w,?]*:|!?\w+\s+\|-\s"
_YAMMA_LINE = r"(?mi)^(\$theorem\s|qed[:\s]|h\w*::)"
_TSTP = (
    r"(?m)^[ \t]*(cnf|fof|tff|tcf|thf)\s*\("
    r"|^[%#] *(SZS |Running in |Preprocessing class|Initializing proof)"
)
_JSON_TOKEN = r'("[^"\\]*+(?:\\.[^"\\]*+)*+"?)(\s*:\s*)?|[][{}]'


def kind_of(head: str) -> Kind:
    """What is none of the other kinds is taken for a database, whose reader says what is wrong with it."""
    head = head.lstrip(" \t\r\n")
    if not head:
        return "empty"
    if head.startswith(("{", "[")):
        return _json_kind(head)
    if head.startswith("$("):
        # The whole of an mmj2 worksheet is one comment, which a database may begin with too.
        alone = re.match(_MMJ2_HEADER, head) and not re.search(_DECLARATION, head.partition("\n$)")[2])
        return "worksheet" if alone else "database"
    return _text_kind(head)


def _text_kind(head: str) -> Kind:
    for kind, pattern in _STARTS.items():
        if re.match(pattern, head):
            return kind
    if re.match(_YAMMA_START, head) or (head.startswith(("*", "$d")) and re.search(_YAMMA_LINE, head)):
        return "worksheet"
    return "tstp" if re.search(_TSTP, head) and not re.search(_DECLARATION, head) else "database"


def _json_kind(head: str) -> Kind:
    """Only the first object's own keys count, each with the shape of its value: any other key is ignored."""
    members = dict(_members(head))

    def has(**patterns: str) -> bool:
        return all(key in members and re.compile(patterns[key]).match(head, members[key]) for key in patterns)

    if has(record='"header"', format='"mmtrace"'):
        return "trace"
    if has(premises=r"\[\s*\["):
        return "dags"
    if has(step=r"\d", premises=r"\[") or has(theorem='"', step="", label="") or has(label='"', premises=""):
        return "steps"
    if has(record='"(header|assertion|proof|footer)"'):
        return "trace"
    if re.match(r'\{\s*(\}\s*$|"[^"]*"\s*:\s*\[\s*\{[^{]*"(ref|args)"\s*:)', head):
        return "mmverify"
    if has(status='"', proofs=r"\d", diagnostics=r"\["):
        return "verdict"
    if has(key='"', order=r"\[", check='"'):
        return "checkpoint"
    if has(record=r'\{\s*"0"') or has(premises=r'\{\s*"0"') or has(columns=r'\[\s*"', index=r"\["):
        return "columns"
    return (
        "schema" if has(**{"$schema": '"', "title": '"mmtrace'}) or has(trace=r'\{\s*"\$schema') else "dags"
    )


def _members(head: str) -> Iterator[tuple[str, int]]:
    """Each key of the first object, and where its value starts."""
    depth = 0
    for token in re.compile(_JSON_TOKEN).finditer(head, max(0, head.find("{"))):
        if token[1] is None:
            depth += 1 if token[0] in "[{" else -1
            if depth <= 0:
                return
        elif depth == 1 and token[2]:
            key = re.sub(r"\\u00([0-7][\da-fA-F])", lambda code: chr(int(code[1], 16)), token[1][1:-1])
            yield key, token.end()
