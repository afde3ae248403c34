"""The one place that answers what rests on what, for a database, a trace, or a database with new proofs."""

from collections.abc import Callable, Collection, Container, Iterable, Iterator, Mapping
from fnmatch import fnmatchcase
from functools import cache, cached_property
from typing import NamedTuple

from mmtrace.verifier.dependencies.citers import Citer
from mmtrace.verifier.dependencies.closures import Closure, Numbering, breadth_first


class Uses(NamedTuple):
    """What a theorem rests on through its logical steps. Each list is in the order of the source."""

    theorem: str
    axioms: list[str]
    theorems: list[str]
    """In reverse, those that rest on it."""
    unproved: list[str]
    """The theorems behind it, itself included, whose proofs are incomplete, failed or not in the trace."""

    def __repr__(self) -> str:
        counts = ", ".join(f"{name}: {len(getattr(self, name)):,}" for name in self._fields[1:])
        return f"<Uses of {self.theorem!r}: {counts}>"


class Route(NamedTuple):
    """Why a theorem rests on a statement. The first four fields are those of `Uses`."""

    theorem: str
    axioms: list[str]
    theorems: list[str]
    unproved: list[str]
    route: list[str]
    """A shortest chain of citations from the theorem to that statement, with both ends; or empty."""
    between: list[str]
    """The theorems on any such chain, short or not, without the ends."""

    def __repr__(self) -> str:
        route = " -> ".join(self.route) or "none"
        return f"<Route of {self.theorem!r}: {route}; between: {len(self.between):,}>"


class Dependencies:
    """The citations among the assertions of a library. A proof is read only when an answer depends on it.

    `places` numbers the assertions in the order of their source, and each cites only earlier ones. A label
    that is not among them, such as that of a hypothesis, rests on nothing. An answer about some labels
    covers those labels too: the gaps of an unfinished theorem include that theorem.
    """

    def __init__(self, places: Mapping[str, int], axioms: Numbering, read: Callable[[str], Citer]) -> None:
        self.places = places
        self.axioms = axioms
        self._read = read
        self._citers: dict[str, Citer] = {}
        self._gaps = Numbering(())  # in the order in which they are found
        self.knows_all_gaps = False
        self.axioms_below = Closure(self._logical_links, axioms.bit)
        self.gaps_below = Closure(self._all_links, self._gap_bit)
        """`label in gaps_below` says whether it is a gap or rests on one, even if only for a syntax step."""

    @classmethod
    def of_citers(cls, citers: Iterable[Citer]) -> "Dependencies":
        """From every assertion of a source, in order."""
        known = {each.label: each for each in citers}
        axioms = Numbering(label for label, each in known.items() if each.status == "axiom")
        return cls({label: place for place, label in enumerate(known)}, axioms, known.__getitem__)

    def replacing(self, proofs: Mapping[str, Citer]) -> "Dependencies":
        """The same library with other proofs for some theorems. Theorems that it lacks go at its end.

        Later changes to `proofs` count, if nothing was yet asked about the theorem or one after it.
        """
        places = self.places
        if new := [label for label in proofs if label not in places]:
            first = max(places.values(), default=0) + 1
            places = {**places, **{label: place for place, label in enumerate(new, first)}}
        return Dependencies(places, self.axioms, lambda label: proofs.get(label) or self.citer(label))

    def citer(self, label: str) -> Citer:
        citer = self._citers.get(label)
        if citer is None:
            citer = self._citers[label] = self._read(label)
        return citer

    def learn(self, citers: Iterable[Citer]) -> None:
        """Take proofs that were read elsewhere, by worker processes for instance."""
        self._citers.update((each.label, each) for each in citers)

    def gaps(self, labels: Iterable[str]) -> list[str]:
        """The theorems among and behind `labels` whose proofs are incomplete, fail or are missing."""
        return self.gaps_in(self.gaps_below.union(labels))

    def work_out_gaps(self, doubtful: Iterable[str]) -> None:
        """Find the gaps behind every assertion now, given that only `doubtful` theorems can be gaps.

        Nothing before the first gap can rest on one, so those proofs need not be read.
        """
        first = min((self.places[each] for each in doubtful if self._gap_bit(each)), default=None)
        sound = [label for label, place in self.places.items() if first is None or place < first]
        self.gaps_below.reached.update(dict.fromkeys(sound, 0))
        self.gaps_below.union(self.places)
        self.knows_all_gaps = True

    def gaps_in(self, bits: int) -> list[str]:
        """The labels of a set from `gaps_below`, in order."""
        return sorted(self._gaps.labels(bits), key=self.places.__getitem__)

    def standing(self, label: str) -> str:
        """The status of an assertion, or "resting" if its own proof is sound but rests on a gap."""
        status = self.citer(label).status
        return "resting" if status == "verified" and label in self.gaps_below else status

    def behind(self, labels: Iterable[str]) -> set[str]:
        """The assertions among `labels`, and all that those rest on through logical or syntax steps."""
        return {label for label, _ in breadth_first(list(labels), self._all_links) if label in self.places}

    def matching(self, globs: Iterable[str]) -> set[str]:
        """The assertions whose labels match any of `globs`."""
        return {label for glob in globs for label in self.places if fnmatchcase(label, glob)}

    def resting_on(self, targets: Collection[str], syntax: bool = False) -> Closure:
        """`label in` the result says whether it is one of `targets` or rests on one. Keep it to ask again.

        Only logical steps count, unless `syntax` is true.
        """
        return Closure(self._links(syntax), lambda label: int(label in targets))

    def below(self, targets: Numbering, syntax: bool = False) -> Closure:
        """Like `resting_on`, but `result[label]` tells which of `targets` it rests on."""
        return Closure(self._links(syntax), targets.bit)

    def route(
        self,
        starts: Iterable[str],
        targets: Container[str],
        syntax: bool = False,
        within: Callable[[str], object] = bool,
    ) -> list[str]:
        """A shortest chain of citations from one of `starts` to one of `targets`, or [] if there is none.

        The search keeps to the labels for which `within` is true. Of equal chains it takes the one through
        the earliest statements, so that the answer does not depend on how the proofs were read.
        """
        links = self._links(syntax)
        cited_by: dict[str, str | None] = {}

        def onward(label: str) -> list[str]:
            return self._in_order(each for each in links(label) if each not in cited_by and within(each))

        for label, first_user in breadth_first(self._in_order(filter(within, starts)), onward):
            cited_by[label] = first_user
            if label in targets:
                route = [label]
                while (user := cited_by[route[-1]]) is not None:
                    route.append(user)
                return route[::-1]
        return []

    def routes(self, labels: Iterable[str], targets: Collection[str]) -> Iterator[Route]:
        """How each of `labels` rests on any of `targets`. Syntax steps count, as they do in `metamath`."""
        resting = self.resting_on(targets, syntax=True)

        @cache
        def leads(label: str) -> tuple[str, ...]:
            """What it cites on the way to a target."""
            return tuple(filter(resting.__contains__, self._all_links(label)))

        inner = Closure(leads, lambda label: self._theorems.bit(label) if leads(label) else 0)
        for label in labels:
            route = self.route(leads(label), targets, True, resting.__contains__)
            between = self._theorems.labels(inner.union(leads(label)))
            yield Route(*self.uses(label), [label, *route] if route else [], between)

    def uses(self, label: str, reverse: bool = False) -> Uses:
        theorems = (self._theorems_above if reverse else self._theorems_below)[label]
        return Uses(
            label,
            self.axioms.labels(self.axioms_below[label] ^ self.axioms.bit(label)),
            self._theorems.labels(theorems ^ self._theorems.bit(label)),
            self.gaps([label]),
        )

    @cached_property
    def users(self) -> dict[str, list[str]]:
        """The theorems that cite each assertion in a logical step. To know this, every proof is read."""
        users: dict[str, list[str]] = {label: [] for label in self.places}
        for label in self.places:
            for cited in self.citer(label).cited:
                users[cited].append(label)
        return users

    @cached_property
    def _theorems(self) -> Numbering:
        return Numbering(label for label in self.places if label not in self.axioms.places)

    @cached_property
    def _theorems_below(self) -> Closure:
        return self.below(self._theorems)

    @cached_property
    def _theorems_above(self) -> Closure:
        return Closure(lambda label: tuple(self.users[label]), self._theorems.bit)

    def _in_order(self, labels: Iterable[str]) -> list[str]:
        return sorted(labels, key=lambda label: (self.places.get(label, -1), label))

    def _links(self, syntax: bool) -> Callable[[str], tuple[str, ...]]:
        return self._all_links if syntax else self._logical_links

    def _logical_links(self, label: str) -> tuple[str, ...]:
        return self.citer(label).cited if label in self.places else ()

    def _all_links(self, label: str) -> tuple[str, ...]:
        if label not in self.places:
            return ()
        citer = self.citer(label)
        return citer.cited + citer.others

    def _gap_bit(self, label: str) -> int:
        if label not in self.places or self.citer(label).status in ("axiom", "verified"):
            return 0
        self._gaps.add(label)
        return self._gaps.bit(label)
