"""A proof as a DAG of labels, and the same as the codes that the machine runs."""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.machine import SAVE_CODE, UNKNOWN_CODE

_FIRST_RECALL: Final = -3


@final
class Derivation:
    """A label, and what proves each of its hypotheses. `step` numbers a logical step, and is 0 for syntax.

    A `?` with an `assumed` expression stands for the typing of a substitution that could not be decided.
    """

    def __init__(self, label: str, arguments: "list[Derivation]", step: i64 = 0) -> None:
        self.label = label
        self.arguments = arguments
        self.step = step
        self.assumed: str | None = None
        self.listing: i64 = 0  # the number of the last Listing that it was put in
        self.code: i64 = 0  # the code that cites or recalls it in that listing


@final
class Listing:
    """The proofs of `roots`. `codes` index `cited` and, past its end, the saved steps.

    `steps` has each logical step with the count of the codes that put it on top of the stack. `number` must
    differ from 0, and from that of any other listing of the same derivations.
    """

    def __init__(self, roots: list[Derivation], number: i64) -> None:
        self.cited: list[Derivation] = []
        self.codes: list[int] = []
        self.steps: list[tuple[int, int]] = []
        self.by_label: dict[str, int] = {}
        self.saved: i64 = 0
        path = [Derivation("", roots)]
        done = [0]  # how many arguments of each on the path are listed
        while path:
            derivation = path[-1]
            count = done[-1]
            if count == len(derivation.arguments):
                path.pop()
                done.pop()
                if path:
                    self.add(derivation, number)
                continue
            done[-1] = count + 1
            argument = derivation.arguments[count]
            if argument.listing == number:
                self.codes.append(argument.code)
            else:
                path.append(argument)
                done.append(0)
        for index in range(len(self.codes)):
            if self.codes[index] <= _FIRST_RECALL:
                self.codes[index] = len(self.cited) + _FIRST_RECALL - self.codes[index]

    def add(self, derivation: Derivation, number: i64) -> None:
        code = self.code_of(derivation)
        self.codes.append(code)
        if derivation.step:
            self.steps.append((derivation.step, len(self.codes)))
        # Even a hypothesis is saved if it is a logical step, so that the DAG stays as it was.
        if derivation.step or derivation.arguments:
            self.codes.append(SAVE_CODE)
            code = _FIRST_RECALL - self.saved
            self.saved += 1
        derivation.listing = number
        derivation.code = code

    def code_of(self, derivation: Derivation) -> int:
        code = self.by_label.get(derivation.label)
        if code is None:
            code = len(self.cited)
            if derivation.label != UNKNOWN_LABEL:
                self.by_label[derivation.label] = code
            elif derivation.assumed is None:
                return UNKNOWN_CODE
            self.cited.append(derivation)
        return code
