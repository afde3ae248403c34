"""What the proofs that the packed engine has verified take on trust."""

from typing import final

from mmtrace.verifier.packed.names import Numbering
from mmtrace.verifier.packed.programs import Program


@final
class Citations:
    """Collects the citations of the proof that `program` holds at the time of each call."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.tables = program.tables
        self.told = Numbering()  # by statement

    def assertions(self) -> list[str]:
        tables = self.tables
        return [tables.label(each) for each in self.program.cited if not tables.is_hypothesis(each)]

    def new_assertions(self) -> list[str]:
        """The cited assertions that no earlier call returned.

        A replay needs only the first citation of each.
        """
        tables, told = self.tables, self.told
        told.fit(tables.count)
        labels: list[str] = []
        for statement in self.program.cited:
            if told.get(statement) < 0 and not tables.is_hypothesis(statement):
                told.set(statement, 0)
                labels.append(tables.label(statement))
        return labels

    def dummy_typecodes(self) -> list[str]:
        tables, program = self.tables, self.program
        return [tables.names.text(tables.typecode(each)) for each in program.hypotheses[program.mandatory :]]
