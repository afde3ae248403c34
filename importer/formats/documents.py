"""Proofs that come with their own text, so that they can be given back in another order."""

from typing import Literal, NamedTuple

from mmtrace.importer.inputs import Input
from mmtrace.reconstruction.proofs import Proof
from mmtrace.reconstruction.pruning import used_part, used_vertices
from mmtrace.runtime.compression import COMPRESSORS
from mmtrace.runtime.diagnostics import Diagnostic
from mmtrace.runtime.limits import Limits, exceeded

Dialect = Literal["mmj2", "yamma", "tstp"]


class Passage(NamedTuple):
    """The text of one step: whole lines, with the comments before it. `cited` has the numbers of passages."""

    text: str
    cited: list[int]
    label: str
    expr: str
    is_hypothesis: bool = False
    line: int | None = None


class Layout(NamedTuple):
    """A text whose passages may move between its opening and its closing."""

    dialect: Dialect
    opening: str
    passages: list[Passage]
    closing: str


class Document(Proof):
    """A worksheet or a TSTP derivation. Vertex `v` is passage `kept[v]`; the other passages are unused."""

    def __init__(self, theorem: str, layout: Layout, conclusion: int, prune: bool) -> None:
        passages = layout.passages
        citations = [passage.cited for passage in passages]
        self.kept = used_vertices(citations, conclusion)
        labels, exprs = [each.label for each in passages], [each.expr for each in passages]
        super().__init__(used_part(theorem, self.kept, citations, labels, exprs), None, "unchecked")
        self._citations = self.dag.citations
        self.layout = layout._replace(passages=_pruned(passages, set(self.kept))) if prune else layout

    @property
    def is_intact(self) -> bool:
        """Whether `dag` still has the steps of the text."""
        return self.dag.citations == self._citations

    def without_events(self) -> "Document":
        return self


def _pruned(passages: list[Passage], used: set[int]) -> list[Passage]:
    """The document without its unused steps. Hypotheses stay, since they are part of the statement."""
    return [
        passage if number in used or passage.is_hypothesis else passage._replace(text="")
        for number, passage in enumerate(passages)
    ]


def read_text(source: Input, limits: Limits) -> str:
    """All of the file, with a line feed at the end of each line."""
    stream, data = source.utf8(), bytearray()
    while chunk := stream.read(1 << 20):
        data += chunk
        if len(data) > limits.database_size:
            raise source.error(exceeded("database-size", limits.database_size).cause)
    try:
        text = data.decode().replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        message = f"byte 0x{data[error.start]:02X} is not UTF-8; save the file as UTF-8"
        line = data.count(b"\n", 0, error.start) + 1
        raise source.error(Diagnostic("encoding", message, line=line)) from None
    text = text.rstrip("\x1a")  # the end mark of DOS
    return text if text.endswith("\n") else text + "\n"


def name_from(source: Input) -> str:
    """A name for a proof, made from the name of its file, for when the text gives none."""
    if source.path is None:
        return "proof"
    name = source.path.name.encode(errors="replace").decode()
    for _ in range(1 + (source.path.suffix.lower() in COMPRESSORS)):
        name = name.rpartition(".")[0] or name
    return name
