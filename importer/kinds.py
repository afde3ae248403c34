"""Tell from the start of a file what it holds."""

import re
from collections.abc import Iterator
from typing import Literal

from mmtrace.importer.formats.tstp.tokens import COMMENT, MARKER, PREFIXED_RECORD, RECORD_START

Kind = Literal[
    "database", "trace", "dags", "mmverify", "steps", "parquet", "worksheet", "tstp", "draft",
    "fragment", "prover", "text", "empty", "verdict", "checkpoint", "schema", "columns", "csv", "dot",
    "graphml", "listing", "fenced", "commented",
]  # fmt: skip

_NEED_DATABASE = "lack the statements that they cite; supply those, as in 'mmtrace replay FILE --database DB'"

# Each completes the sentence "expected ..., but this file is ...".
DESCRIPTIONS: dict[Kind, str] = {
    "database": "a Metamath database; 'verify' checks it, and 'export' makes a trace of it",
    "trace": "a trace; 'replay' checks it, and 'export --format mm' makes a database of it",
    "dags": (
        "JSON with no trace header; if it holds DAGs, 'dag', 'reorder' and 'view' read it, and so do "
        "'replay', 'export' and 'uses' if you name the --database that states what they cite"
    ),
    "mmverify": f"JSON in the mmverify format, whose steps {_NEED_DATABASE}",
    "steps": f"step rows, which {_NEED_DATABASE}",
    "parquet": f"a Parquet table; if it has step rows, they {_NEED_DATABASE}",
    "worksheet": f"a proof worksheet, whose steps {_NEED_DATABASE}",
    "tstp": "a prover's output in TSTP, not Metamath; 'reorder', 'dag', 'view' and 'report' read it",
    "draft": (
        "a draft, with formulas but no labels; finish it with 'mmtrace check FILE --database DB', or give "
        "that --database to 'export', 'reorder' or 'view'"
    ),
    "fragment": (
        "a part of a database that declares no symbols, such as mmj2's .mmt files, and needs its database "
        "before it; join the two, as in 'cat set.mm FILE | mmtrace verify -'"
    ),
    "prover": (
        "a prover's output in its own format, which mmtrace does not read; ask the prover for TSTP "
        "(E: --proof-object; Vampire: --proof tptp)"
    ),
    "text": "text in no format that mmtrace reads: it has no Metamath keyword, JSON or TSTP record",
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

# These stay strings, so that a pattern is compiled only if it is tried. A database needs few of them.
_STARTS: dict[Kind, str] = {
    "fenced": "```",
    "commented": r'((//|#).*\s++)++[\[{]\s*["{]',
    "parquet": r"PAR1[^\s$]*[\x00-\x1f]",
    "graphml": r"(<\?xml[^>]*>\s*)?<graphml",
    "csv": r'"?(theorem|policy|record)"?[,;]"?\w+"?[,;]',
    "dot": r"digraph\s+[^\s$][^\n]*\{\s*\n",
    "listing": r"[^\n$]*: [\d,]+ steps?, policy ",
}
METAMATH_LOG = r'MM(-PA)?> |The log file "|Metamath - Version'
"""The start of a line that the program `metamath` prints around the output of its commands."""

_KEYWORD = r"(?<!\S)\$[cvdfeap=.\[({](?!\S)"
_DECLARATION = r"(?<!\S)\$[cvfeap\[](?!\S)"
_DATABASE_START = r"\$|[-.\w]++\s++\$[feap]\s"
_FRAGMENT_START = r"(?s)(?:\s++|\$\{|\$\(.*?\$\))*+(?:\$d|[-.\w]++\s++\$[ep])\s"
_MMJ2_HEADER = r"\$\(\s+<MM>\s+<PROOF_ASST>"
_YAMMA_START = r"\$(theorem|allowdiscouraged|getproof)\b|[!h]?\w*:[\w,?]*:|!?\w+\s+\|-\s"
_YAMMA_LINE = r"(?mi)^(\$theorem\s|qed[:\s]|h\w*::)"
_TSTP_LINE = rf"(?m)^[ \t]*+(?:/\*.*?\*/[ \t]*+)*+(?:{RECORD_START}|{MARKER})"
_TSTP_PREAMBLE = r"(?m)^[%#] *(Running in |Preprocessing class|Initializing proof)"
_OTHER_PROVER = (
    r"(?m)^(;; )?={5,} (Prover9|Mace4|prooftrans|PROOF) |^-{3,} ?(Otter|SPASS|PROOF)|^SPASS (V|beiseite)"
    r"|^(un)?sat$|^\d+\. .* \[input\b|^\d+\[\d+:Inp\]|^ *\d+ : .* : initial\b|^RESULT: |^\(\d+ \(input\)"
)
# metamath's exporter gives an empty list for a theorem with no logical steps.
_MMVERIFY = (
    r'\{\s*+(?:"(?!premises")[^"]*+"\s*+:\s*+\[\s*+\]\s*+,?\s*+)*+'
    r'(?:\}\s*(?:$|MM)|"[^"]*"\s*:\s*\[\s*\{[^{]*"(?:ref|args)"\s*:)'
)
_JSON_TOKEN = r'("[^"\\]*+(?:\\.[^"\\]*+)*+"?)(\s*:\s*)?|[][{}]'


def kind_of(head: str) -> Kind:
    """`head` is the start of the file, as text. The reader of that kind will say if anything is wrong."""
    head = head.lstrip(" \t\r\n")
    if not head:
        return "empty"
    if head.startswith(("{", "[")) and not (re.match(r"\[[\w:. -]+\]", head) and _is_tstp(head)):
        return _json_kind(head)
    if head.startswith("$("):
        # The whole of an mmj2 worksheet is one comment, which a database may begin with too.
        alone = re.match(_MMJ2_HEADER, head) and not re.search(_DECLARATION, head.partition("\n$)")[2])
        return "worksheet" if alone else _metamath_kind(head)
    for kind, pattern in _STARTS.items():
        if re.match(pattern, head):
            return kind
    return _text_kind(head.replace("\r\n", "\n").replace("\r", "\n"))


def _text_kind(head: str) -> Kind:
    if re.match(METAMATH_LOG, head) and re.search(r'(?m)^(MM(-PA)?> )?\{\s*"', head):
        return "mmverify"
    like_yamma = re.match(_YAMMA_START, head)
    if (like_yamma or head.startswith(("*", "$d"))) and re.search(_YAMMA_LINE, head):
        return "worksheet"
    starts_as_database = re.match(_DATABASE_START, head)
    if not starts_as_database and _is_tstp(head):
        return "tstp"
    if not starts_as_database and re.search(_OTHER_PROVER, head):
        return "prover"
    if like_yamma:
        return "worksheet"
    if re.match(r"(\$[ed]|\|-)\s", head) and not re.search(r"(?<!\S)\$[cvfap\[](?!\S)", head):
        return "draft"
    return _metamath_kind(head) if starts_as_database or re.search(_KEYWORD, head) else "text"


def _is_tstp(head: str) -> bool:
    """Whether a line starts a record or is a prover's marker, or there is nothing yet but TSTP's comments."""
    if any(re.search(pattern, head) for pattern in (_TSTP_LINE, PREFIXED_RECORD, _TSTP_PREAMBLE)):
        return True
    return re.match(rf"(?:(?:{COMMENT})\s*+)++(?:\Z|{RECORD_START})", head) is not None


def _metamath_kind(head: str) -> Kind:
    """A fragment has a theorem, but neither declares a constant nor includes a file that could."""
    is_fragment = (
        not re.search(r"\$[c\[]\s", head) and re.match(_FRAGMENT_START, head) and re.search(r"\s\$p\s", head)
    )
    return "fragment" if is_fragment else "database"


def _json_kind(head: str) -> Kind:
    """Decide by the first object's keys and how their values start. Nested and unknown keys are ignored."""
    members = dict(_members(head))

    def has(**patterns: str) -> bool:
        return all(key in members and re.compile(patterns[key]).match(head, members[key]) for key in patterns)

    if has(record='"header"', format='"mmtrace"'):
        return "trace"
    if has(premises=r"\[\s*\["):
        return "dags"
    if has(step=r"\d", premises=r"\[") or has(label='"', premises=""):
        return "steps"
    if has(theorem='"', step="") and (has(label="") or has(expr="")):
        return "steps"
    if has(record='"(header|assertion|proof|footer)"'):
        return "trace"
    if re.match(_MMVERIFY, head):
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
