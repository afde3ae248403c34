"""The tokens of the TPTP language, as regular expressions. They follow the BNF of TPTP 9."""

import re

LANGUAGE = "cnf|fof|tff|tcf|thf|tpi|include"
QUOTED = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
COMMENT = r"%[^\n]*+|/\*(?s:.*?)(?:\*/|\Z)"
GAP = rf"(?:\s++|{COMMENT})*+"
"""What may stand between any two tokens."""
RECORD_START = rf"(?P<language>{LANGUAGE}){GAP}\("
MARKER = (
    r"(?:[%#]++[ \t]*+)?SZS (?P<marker>status|output start|output end)\b[ \t]*+(?P<word>\w*+)(?P<rest>.*)"
)
"""A line in the SZS convention, by which a prover gives its result and says where its proof is."""
PREFIX = r"(?:[%#][ \t]?)?\d+\.\d+/\d+\.\d+[ \t]|[%#]"
"""What archives put before each line of a prover's output: a comment sign, the time so far, or both."""
PREFIXED_RECORD = rf"(?m)^[ \t]*+({PREFIX})[ \t]*+(?:{LANGUAGE})\s*+\("

_PLAIN_WORD = re.compile(r"[a-z]\w*", re.ASCII)


def unquoted(name: str) -> str:
    r"""A name without its quotation marks and escapes.

    >>> print(unquoted(r"'it\'s'"))
    it's
    """
    return re.sub(r"\\(.)", r"\1", name[1:-1]) if name.startswith("'") else name


def canonical(name: str) -> str:
    """One spelling for each name: `'abc'` is `abc`, but `'1'` is not the integer `1`.

    >>> canonical("'abc'"), canonical("'1'")
    ('abc', "'1'")
    """
    return name[1:-1] if name.startswith("'") and _PLAIN_WORD.fullmatch(name[1:-1]) else name
