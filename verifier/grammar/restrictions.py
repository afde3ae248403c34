"""Tell whether values keep a rule's `$d`, so that a search can pass over those that the machine refuses."""

from typing import final

from mmtrace.verifier.frames import Frame


@final
class Restrictions:
    """The `$d` pairs that one theorem has."""

    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        self.variables: set[str] | None = None  # most proofs never ask
        self.partners: dict[str, set[str]] = {}

    def variables_in(self, symbols: list[str]) -> set[str]:
        if self.variables is None:
            hypotheses = self.frame.hypotheses + self.frame.dummies
            self.variables = {expr.partition(" ")[2] for _, kind, expr in hypotheses if kind == "floating"}
        return self.variables.intersection(symbols)

    def partners_of(self, name: str) -> set[str]:
        if name not in self.partners:
            groups = [group for group in self.frame.disjoint if name in group]
            self.partners[name] = {other for group in groups for other in group if other != name}
        return self.partners[name]

    def allow(self, groups: tuple[tuple[int, ...], ...], values: list[list[str]]) -> bool:
        """`groups` are the rule's `$d`, as positions in `values`. Each value is a list of symbols."""
        for group in groups:
            earlier: set[str] = set()
            for position in group:
                names = self.variables_in(values[position])
                if not all(earlier <= self.partners_of(name) for name in names):
                    return False
                earlier |= names
        return True
