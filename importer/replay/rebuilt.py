"""Decide a proof from its logical steps: have the full proof rebuilt, and run that on the machine.

Of the rebuilt proof only the labels and codes are taken, and each label is looked up again here.
"""

from collections.abc import Callable
from typing import Final, final

from mmtrace.importer.replay.inferences import wrong_expression
from mmtrace.runtime.diagnostics import Diagnostic, Fault
from mmtrace.runtime.limits import Limits
from mmtrace.verifier.disjoint import with_all_missing
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.grammar.derivations import Derivation, Listing
from mmtrace.verifier.grammar.phrasing import Phrasing
from mmtrace.verifier.grammar.steps import Assembly, Step
from mmtrace.verifier.log import UNKNOWN_LABEL, Log
from mmtrace.verifier.machine import Machine
from mmtrace.verifier.rules import Entry, Rule

# The numbers of a proof's two listings: what the conclusion rests on, and the steps that are left over.
_USED: Final = 1
_UNUSED: Final = 2


@final
class Rebuilt:
    """The result of rebuilding and running a proof.

    If one step caused the fault, the fault has its number.
    """

    def __init__(self, frame: Frame, find_rule: Callable[[str], Rule], limits: Limits) -> None:
        self.frame = frame
        self.find_rule = find_rule
        self.limits = limits
        self.cited: list[str] = []  # every label of the full proof
        self.unused: list[int] = []  # indices of steps
        self.has_unknown = False
        self.doubt: Diagnostic | None = None  # the warning, if a typing could not be decided and was assumed

    def check(self, phrasing: Phrasing, steps: list[Step], last: int, log: Log | None) -> None:
        """The step at index `last` must prove the theorem. Those that it does not use must hold too."""
        assembly = Assembly(phrasing)
        derivations = assembly.derivations
        try:
            assembly.assemble(steps)
        except Fault as fault:
            if fault.cause.code == "ill-typed":
                fault.cause = fault.cause._replace(step=steps[len(derivations)].number)
            raise
        listing = Listing([derivations[last]], _USED)
        run = _Run(self, steps, listing, log, True)
        run.run()
        self.cited = [each.label for each in listing.cited if each.assumed is None]
        self.has_unknown = run.machine.incomplete
        doubts = [assembly.doubts[each] for each in listing.cited if each.assumed is not None]
        self.doubt = doubts[0] if doubts else None
        self.unused = [index for index in range(len(steps)) if derivations[index].listing != _USED]
        if self.unused:
            _Run(
                self, steps, Listing([derivations[index] for index in self.unused], _UNUSED), None, False
            ).run()


@final
class _Run:
    def __init__(
        self, proof: Rebuilt, steps: list[Step], listing: Listing, log: Log | None, concludes: bool
    ) -> None:
        self.machine = Machine(proof.frame, proof.limits, log)
        self.steps = steps
        self.listing = listing
        self.concludes = concludes
        self.labels = [each.label for each in listing.cited]
        self.table = [self.look_up(each, proof) for each in listing.cited]
        self.codes: list[int] = []  # as far as the step in hand
        self.done = 0

    def look_up(self, cited: Derivation, proof: Rebuilt) -> Rule | Entry:
        if cited.assumed is not None:
            return self.machine.entry(cited.assumed)
        hypothesis = self.machine.hypotheses.get(cited.label)
        return proof.find_rule(cited.label) if hypothesis is None else hypothesis

    def run(self) -> None:
        try:
            self.go_on()
        except Fault as fault:
            step = self.listing.steps[min(self.done, len(self.listing.steps) - 1)][0]
            fault.cause = fault.cause._replace(step=self.steps[step - 1].number)
            if fault.cause.missing:
                self.machine.log = None
                fault.cause = with_all_missing(fault.cause, self.machine, self.go_on)[0]
            raise

    def go_on(self) -> None:
        machine, listing = self.machine, self.listing
        while self.done < len(listing.steps):
            number, end = listing.steps[self.done]
            self.codes += listing.codes[len(self.codes) : end]
            machine.run(self.labels, self.table, self.codes)
            step = self.steps[number - 1]
            derived = machine.stack[machine.top - 1].text()
            if derived != step.expr and step.label != UNKNOWN_LABEL:
                raise wrong_expression(step.label, step.number, derived, step.expr)
            self.done += 1
        if self.concludes:
            machine.finish()


def logged_steps(log: Log) -> list[Step]:
    """The steps of an essential log, whose stack discipline has been checked."""
    steps: list[Step] = []
    for number in range(1, len(log.labels)):
        premises = [premise - 1 for premise in log.arguments(number)]
        substitution = log.substitutions.get(number, {})
        steps.append(
            Step(number, log.labels[number], log.rules[number], premises, substitution, log.exprs[number])
        )
    return steps
