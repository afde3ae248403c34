"""Replace some proofs in the text of a database, and leave every other byte as it was."""

import codecs
import re
from collections.abc import Iterator

from mmtrace.exporter.mm.compressed import Compressed, proof_lines
from mmtrace.verifier import Database
from mmtrace.verifier.database import declarations
from mmtrace.verifier.source.files import SourceFile, without_comments

Edit = tuple[int, int, list[str] | None]
"""The start and end of a proof with the lines that replace it, or those of an inclusion with None."""

_LONGEST_LINE = 400
_INCLUSION = r"(?<!\S)\$\[\s+[^\s$]+\s+\$\](?!\S)"
_CODECS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
    b"": "utf-8",
}


class Splicing:
    """The edits that put `proofs` into `database`, and the text of `new` theorems at its end."""

    def __init__(self, database: Database, proofs: dict[str, Compressed], new: list[str]) -> None:
        self._new = new
        parsed = declarations(database)
        self._top = parsed.scanner.file
        self._answers = parsed.includes.answers
        self._edits: dict[SourceFile, list[Edit]] = {}
        for label, proof in proofs.items():
            theorem = parsed.labels[label]
            lines = proof_lines(proof, _indent(theorem.file.text, theorem.keyword))
            edit = (theorem.proof_start, theorem.proof_end + len("$."), lines)
            self._edits.setdefault(theorem.file, []).append(edit)
        self.edits_included_file = any(file is not self._top for file in self._edits)

    def data(self, inline: bool) -> bytes:
        """The new top file. With `inline`, each `$[ ... $]` gives way to the text of the file that it names.

        Either all files are inlined or none is. One that stayed outside might include one that was inlined,
        whose statements would then be read twice.
        """
        mark, codec, _ = _lossless(self._top)
        answers = iter(self._answers)
        pieces: list[str] = []
        open_files = [self._pieces(self._top, inline)]
        while open_files:
            piece = next(open_files[-1], False)
            if piece is False:
                open_files.pop()
                if open_files:
                    pieces.append("\n")
            elif isinstance(piece, str):
                pieces.append(piece)
            elif isinstance(included := next(answers, None), SourceFile):
                open_files.append(self._pieces(included, inline))
        ending = _line_ending(self._top.text)
        pieces += (f"\n{theorem}".replace("\n", ending) for theorem in self._new)
        return mark + "".join(pieces).encode(codec, "backslashreplace")

    def _pieces(self, file: SourceFile, inline: bool) -> Iterator[str | None]:
        """The edited text of one file, in pieces. None marks where an included file belongs."""
        text = _lossless(file)[2] if file is self._top else file.text
        edits = list(self._edits.get(file, ()))
        if inline and "$[" in text:
            edits += [(*each.span(), None) for each in re.finditer(_INCLUSION, without_comments(text))]
        ending = _line_ending(text)
        done = 0
        for start, end, lines in sorted(edits, key=lambda edit: edit[0]):
            yield text[done:start]
            yield None if lines is None else ending.join(["", *lines])
            done = end
        yield text[done:]


def _line_ending(text: str) -> str:
    found = re.search(r"\r\n?|\n", text)
    return found[0] if found else "\n"


def _indent(text: str, keyword: int) -> str:
    """For the proof of the `$p` at `keyword`: two spaces more than its line has, as `metamath` counts them.

    It counts from the end of the last statement if that is on the same line, and none if `$p` ends the line.
    """
    if text[keyword + len("$p")] in "\r\n":
        return "  "
    line = re.split(r"[\r\n]", text[max(0, keyword - _LONGEST_LINE) : keyword])[-1]
    if ends := list(re.finditer(r"\$[.{}]\s", without_comments(line))):
        line = line[ends[-1].end() :]
    return " " * (len(line) - len(line.lstrip(" ")) + 2)


def _lossless(file: SourceFile) -> tuple[bytes, str, str]:
    """The file's byte-order mark, a codec, and a text that this codec turns back into the same bytes.

    `file.text` does not always do so, but offsets into it hold for this text too.
    """
    mark = next(each for each in _CODECS if file.data.startswith(each))
    try:
        return mark, _CODECS[mark], file.data[len(mark) :].decode(_CODECS[mark])
    except UnicodeDecodeError:
        return mark, "latin-1", file.data[len(mark) :].decode("latin-1")
