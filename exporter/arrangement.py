"""Where each passage of a worksheet or derivation goes, once the steps that it uses have an order."""

from collections import defaultdict, deque

from mmtrace.importer.formats.documents import Document, Passage


def arrange(document: Document, order: list[int]) -> list[int]:
    """The numbers of all passages, each after its premises.

    Hypotheses keep their own order, which is part of the statement. An unused step stays just before the used
    one that followed it, or comes as soon after as its premises allow.
    """
    kept, passages = document.kept, document.layout.passages
    unused_before: dict[int, list[int]] = {number: [] for number in kept}
    run: list[int] = []
    for number in range(len(passages)):
        if number in unused_before:
            unused_before[number], run = run, []
        else:
            run.append(number)
    unused_before[kept[order[-1]]] += run
    page = _Page(passages)
    for vertex in order:
        for number in (*unused_before[kept[vertex]], kept[vertex]):
            page.offer(number)
    return list(page.written)


class _Page:
    def __init__(self, passages: list[Passage]) -> None:
        self.written: dict[int, None] = {}
        self._passages = passages
        self._hypotheses = deque(number for number, each in enumerate(passages) if each.is_hypothesis)
        self._unseen = [iter(each.cited) for each in passages]
        self._waiting: dict[int, list[int]] = defaultdict(list)

    def offer(self, number: int) -> None:
        """Write a passage now, or when its premises have been."""
        pending = deque([number])
        if self._passages[number].is_hypothesis:
            pending.clear()
            while self._hypotheses and self._hypotheses[0] <= number:
                pending.append(self._hypotheses.popleft())
        while pending:
            number = pending.popleft()
            lacking = next((each for each in self._unseen[number] if each not in self.written), None)
            if lacking is None:
                self.written[number] = None
                pending += self._waiting.pop(number, ())
            else:
                self._waiting[lacking].append(number)
