"""Ask what a library's maintainers ask of a new proof: may the old one change, and what does it rest on?"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from math import inf

from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.verifier import Database
from mmtrace.verifier.database import catalogue
from mmtrace.verifier.dependencies import marks
from mmtrace.verifier.dependencies.citers import Citer
from mmtrace.verifier.dependencies.databases import dependencies_of

_NAMED = 20  # the most gaps that one warning lists


def review(database: Database, proofs: list[Citer]) -> tuple[list[str], list[Diagnostic]]:
    """The theorems whose new proofs are to be written, and the warnings about them all.

    A new proof is turned down only if it rests on a gap and the old one does not. Marks and axioms are for
    the maintainers to decide on, so those only get warnings.
    """
    library = _Library(database)
    warnings: list[Diagnostic] = []
    places = library.before.places
    for proof in sorted(proofs, key=lambda each: places.get(each.label, inf)):
        theorem = catalogue(database).find(proof.label)
        for code, message in library.offer(proof):
            warning = Diagnostic(code, message, "warning", theorem=proof.label)
            warnings.append(theorem.file.locate(theorem.label_offset(), warning) if theorem else warning)
    return list(library.accepted), warnings


class _Library:
    """A database before and after the change. Proofs must be offered in its order."""

    def __init__(self, database: Database) -> None:
        self.database = database
        self.accepted: dict[str, Citer] = {}
        self.before = dependencies_of(database)
        self.after = self.before.replacing(self.accepted)
        self.is_discouraged: Callable[[str], bool] = cache(partial(marks.usage_is_discouraged, database))

    def offer(self, new: Citer) -> list[tuple[str, str]]:
        """Accept a proof or not. Returns the code and the message of each warning."""
        before, after = self.before, self.after
        old = before.citer(new.label) if new.label in before.places else Citer(new.label, "omitted")
        # The old proof is judged with the new lemmas, which may have closed its gaps.
        is_sound = old.status == "verified" and not after.gaps_below.union(old.cited + old.others)
        if is_sound and (gaps := after.gaps(new.cited + new.others)):
            more = f" and {len(gaps) - _NAMED:,} more" if len(gaps) > _NAMED else ""
            named = ", ".join(map(quote, gaps[:_NAMED])) + more
            message = f"the old proof is kept: it is sound, and the new one rests on the unproved {named}"
            return [("proof-kept", message)]
        self.accepted[new.label] = new
        return list(self._warnings(old, new))

    def _warnings(self, old: Citer, new: Citer) -> Iterator[tuple[str, str]]:
        if marks.modification_is_discouraged(self.database, new.label):
            message = f'the proof was replaced, though it is marked "{marks.MODIFICATION_MARK}"'
            yield "proof-protected", message
        places = self.before.places
        fresh = {label for label in new.cited + new.others if label in places}.difference(
            old.cited, old.others
        )
        for label in sorted(filter(self.is_discouraged, fresh), key=places.__getitem__):
            message = f'the new proof cites {quote(label)}, which is marked "{marks.USAGE_MARK}"'
            yield "cites-discouraged", message
        if old.status == "verified":  # which axioms an unfinished or wrong proof needs is not known
            yield from self._new_axioms(new)

    def _new_axioms(self, new: Citer) -> Iterator[tuple[str, str]]:
        after = self.after
        added = after.axioms_below[new.label] & ~self.before.axioms_below[new.label]
        if axioms := after.axioms.labels(added):
            route = after.route([new.label], axioms, within=lambda label: after.axioms_below[label] & added)
            what = "an axiom" if len(axioms) == 1 else f"{len(axioms):,} axioms"
            named = ", ".join(map(quote, axioms))
            message = f"the new proof rests on {what} that the old one did not: {named}"
            yield "axiom-added", f"{message}; a shortest route is {' -> '.join(route)}"
