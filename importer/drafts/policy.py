"""Which assertions a draft may cite, and which it had better not."""

from collections.abc import Sequence

from mmtrace.importer.drafts.mathboxes import mathbox_of
from mmtrace.importer.drafts.search.knowledge import BARRED, RELUCTANT, WELCOME
from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier.database import Database
from mmtrace.verifier.dependencies.databases import dependencies_of
from mmtrace.verifier.dependencies.marks import usage_is_discouraged
from mmtrace.verifier.source.statements import Statement

RESTS_ON_GAP = "cites-unproved"


class Policy:
    """`forbid` are globs of labels. A citation may neither match one, nor rest on a match at any depth."""

    def __init__(self, database: Database, forbid: Sequence[str], forbid_discouraged: bool) -> None:
        self.database = database
        self.forbid_discouraged = forbid_discouraged
        self.dependencies = dependencies_of(database)
        self.forbidden = self.dependencies.matching(forbid)
        self.resting_on_forbidden = self.dependencies.resting_on(self.forbidden)

    def standing(self, mathbox: str | None, cited: Statement) -> int:
        """How welcome it is to cite the assertion from a theorem in that mathbox, or in none."""
        objection = self.objection(mathbox, cited)
        if objection is None:
            return WELCOME
        return BARRED if objection.severity == "error" else RELUCTANT

    def objection(self, mathbox: str | None, cited: Statement) -> Diagnostic | None:
        """What speaks against citing it.

        An error bars the search from doing so; a warning makes it a last resort.
        """
        label = cited.label
        if self.forbidden and label in self.resting_on_forbidden:
            route = self.dependencies.route([label], self.forbidden)
            why = "is forbidden" if len(route) == 1 else f"rests on {quote(route[-1])}, which is forbidden"
            return Diagnostic("cites-forbidden", f"{quote(label)} {why}")
        is_discouraged = usage_is_discouraged(self.database, label)
        if is_discouraged and self.forbid_discouraged:
            return Diagnostic("cites-forbidden", f"{quote(label)} is discouraged, and that is forbidden")
        if label in self.dependencies.gaps_below:
            gap = self.dependencies.gaps([label])[0]
            why = "is unproved" if gap == label else f"rests on {quote(gap)}, which is unproved"
            return Diagnostic(RESTS_ON_GAP, f"{quote(label)} {why}")
        if is_discouraged:
            return Diagnostic("cites-discouraged", f"new usage of {quote(label)} is discouraged", "warning")
        owner = mathbox_of(self.database, cited)
        if owner not in (None, mathbox):
            return Diagnostic("cites-mathbox", f"{quote(label)} is in the mathbox of {owner}", "warning")
        return None
