"""Look up the statements of a database by label or by number. They are numbered from 0, in order."""

from mmtrace.verifier.source.statements import Statement


class Catalogue:
    """Looks among the plain parser's statements.

    The packed engine has a subclass that looks in its tables.
    """

    def __init__(self, statements: list[Statement], labels: dict[str, Statement]) -> None:
        self.statements = statements
        self.labels = labels

    def at(self, number: int) -> Statement:
        return self.statements[number]

    def number(self, label: str) -> int | None:
        statement = self.labels.get(label)
        return None if statement is None else statement.index

    def find(self, label: str) -> Statement | None:
        number = self.number(label)
        return None if number is None else self.at(number)

    def numbers(self, kinds: str) -> list[int]:
        """The numbers of the statements whose keyword has one of the letters `kinds`."""
        return [statement.index for statement in self.statements if statement.kind in kinds]

    def label(self, number: int) -> str:
        return self.statements[number].label

    def typecode(self, number: int) -> str:
        return self.statements[number].expr.partition(" ")[0]

    def proof_size(self, number: int) -> int:
        return self.statements[number].proof_end - self.statements[number].proof_start

    def has_hole(self, number: int) -> bool:
        """Whether the text of the statement's proof has a question mark, even one inside a comment."""
        statement = self.statements[number]
        return statement.file.text.find("?", statement.proof_start, statement.proof_end) >= 0
