"""Escape text so that it is shown and never run: a function for each format. Jinja2 does this for HTML."""

import hashlib
import re
from collections import Counter

from mmtrace.runtime.arguments import expect
from mmtrace.runtime.diagnostics import printable

_FORMULA_STARTS = tuple("=+-@\uff1d\uff0b\uff0d\uff20")  # spreadsheets obey the full-width forms too
_CSV_BREAKS = re.compile('[",;]')  # some locales split at semicolons
_DOT_PIECE = 2000  # characters; Graphviz refuses a quoted string of over 16 KB
_DOT = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
_XML = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"})
_XML_SPACE = re.compile("([\t\n\r])")
_LATEX = str.maketrans(
    {char: "\\" + char for char in "#$%&_{}"}
    | {char: "{" + char + "}" for char in "-'`,"}  # each would start a ligature
    | {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\symbol{34}"}
)
_PLAIN_NAME = re.compile(r"[a-z0-9_][a-z0-9_.-]{0,99}")
_DEVICE = re.compile(r"(con|prn|aux|nul|com[0-9]|lpt[0-9])(\.|$)")


def csv_cell(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running the cell. Drop one to get the text back.

    >>> print(csv_cell("mp2"), csv_cell("su,cumul-su"), csv_cell("-1"))
    mp2 "su,cumul-su" '-1
    """
    text = printable(text)
    if text.startswith("'") or text.lstrip().startswith(_FORMULA_STARTS):
        text = "'" + text
    return '"' + text.replace('"', '""') + '"' if _CSV_BREAKS.search(text) else text


def dot_string(*lines: str) -> str:
    """A DOT string that Graphviz draws as these lines."""
    pieces: list[str] = []
    for line in map(printable, lines):
        if pieces:
            pieces[-1] += r"\n"
        pieces += [line[at : at + _DOT_PIECE].translate(_DOT) for at in range(0, len(line) or 1, _DOT_PIECE)]
    return " + ".join(f'"{piece}"' for piece in pieces)


def xml_text(text: str) -> str:
    """XML has no way to write most control characters, so they become escapes as on a terminal."""
    if not text.isprintable():
        text = "".join(part if _XML_SPACE.match(part) else printable(part) for part in _XML_SPACE.split(text))
    return text.translate(_XML)


def latex_text(text: str) -> str:
    r"""Characters outside ASCII become escapes, since pdfLaTeX stops at those that its fonts lack.

    >>> print(latex_text("50% of a_1"))
    50\% of a\_1
    """
    return printable(text).encode("ascii", "backslashreplace").decode().translate(_LATEX)


def file_name(theorem: str, suffix: str) -> str:
    """A name that is safe on every system, and that no other theorem gets even where case is ignored.

    >>> file_name("pm2.21", ".mmp"), file_name("../Up", ".mmp")
    ('pm2.21.mmp', '___Up~ca16e22d7dcd7393.mmp')
    """
    expect("suffix", suffix, str)
    if _PLAIN_NAME.fullmatch(expect("theorem", theorem, str)) and not _DEVICE.match(theorem):
        return theorem + suffix
    digest = hashlib.sha256(theorem.encode(errors="surrogatepass")).hexdigest()[:16]
    # No plain name has a tilde.
    return f"{re.sub('[^A-Za-z0-9]', '_', theorem[:60]) or '_'}~{digest}{suffix}"


def numbered_name(theorem: str, suffix: str, seen: Counter[str]) -> str:
    """A file name for one of several proofs of the same name.

    It has a plus sign, which `file_name` never writes.
    """
    seen[theorem] += 1
    return file_name(theorem, f"+{seen[theorem]}{suffix}" if seen[theorem] > 1 else suffix)
