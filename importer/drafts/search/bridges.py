"""The index that the search uses: every assertion, both alone and composed with each *link*.

A link is a much-cited lemma that passes through a middle term, such as `syl`.

A subgoal never holds an unknown, so `syl` alone can be applied only if a known formula supplies its middle
term. But `syl` composed with `( A e. RR -> A e. CC )` concludes `( ph -> A e. CC )` from `( ph -> A e. RR )`,
and has no middle term. There are hundreds of thousands of such compositions. Only their conclusions are
indexed, and one is made when a goal first fits it.
"""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.importer.drafts.search.composing import compose
from mmtrace.importer.drafts.search.costs import Costs, cost
from mmtrace.importer.drafts.search.lemmas import Lemma, plans
from mmtrace.importer.drafts.search.library import Library
from mmtrace.importer.drafts.search.matching import ANY_COST
from mmtrace.importer.drafts.search.roles import Roles
from mmtrace.importer.drafts.search.terms import NOTHING, Term, match, unbound
from mmtrace.importer.drafts.search.tries import Node, pattern_entry, plan_entry

_LARGEST_CONCLUSION: Final = 100  # the most nodes in the conclusion of an assertion that is composed
_MOST_PREMISES: Final = 10  # the most premises of such an assertion
_BAND: Final = 200  # compositions are made in bands of cost that are this wide
_DEAREST: Final = 999  # no composition is made that would cost more
_LIFTED: Final = 40  # so many of the most cited links are also composed with ...
_LIFTS: Final = 2  # ... each of this many
_LINK_PERCENT: Final = 60


@final
class Shape:
    """A premise of a link, such as `( ps -> ch )` of `syl`. The goal gives the slots in `keys`: here `ch`."""

    def __init__(self, pattern: Term, keys: list[int]) -> None:
        self.pattern = pattern
        self.keys = keys
        self.width: i64 = pattern.variables.bit_length()
        self.trie = Node(0, 0)  # of what each fitting assertion has at the keys


@final
class Bridge:
    """The links that share a conclusion and a shape. `keys` are the shape's, as slots of the conclusion."""

    def __init__(self, conclusion: Term, shape: Shape, keys: list[int]) -> None:
        self.conclusion = conclusion
        self.width = conclusion.variables.bit_length()
        self.shape = shape
        self.keys = keys
        self.links: list[tuple[Lemma, int]] = []  # each with the position of the premise
        self.cost: i64 = ANY_COST  # of the cheapest link
        self.groups: dict[Node, list[Group]] = {}  # by leaf of the shape's trie


@final
class Group:
    """Lemmas that have one conclusion, as a trie of their plans."""

    def __init__(self) -> None:
        self.conclusion = NOTHING
        self.width = 0
        self.plans = Node(0, 0)


_NO_LEMMAS: Final = Group()


@final
class Bridges:
    def __init__(self, library: Library) -> None:
        self.library = library
        self.costs = Costs(library)
        self.roles = Roles(library)
        self.groups: dict[Node, Group] = {}  # by leaf of the library's conclusions, or of `specialised`
        self.shapes: dict[tuple[Term, tuple[int, ...]], Shape] = {}
        self.bridges: dict[tuple[Term, Term], Bridge] = {}
        self.specialised = Node(0, 0)
        for lemma in self.roles.specialised:
            lemma.cost = cost(self.costs.rivals(lemma.conclusion), lemma.citations)
            self.specialised.add(pattern_entry(lemma, [lemma.conclusion]))
        for link in self.roles.links:
            self.add(link)
        for link in self.roles.links[:_LIFTED]:
            self.add_lifted(link)
        self.fill_shapes()

    def add_lifted(self, link: Lemma) -> None:
        """Two links in a row, so that `mpbid` can use a biconditional that has an antecedent."""
        for position in self.roles.middle_premises(link):
            for lift in self.roles.links[:_LIFTS]:
                if match(lift.conclusion, link.premises[position], unbound(lift.width)):
                    lifted = compose(self.library.terms, link, position, lift)
                    if lifted is not None:
                        self.add(lifted)

    def add(self, link: Lemma) -> None:
        for position in self.roles.middle_premises(link):
            premise = link.premises[position]
            bridge = self.bridges.get((link.conclusion, premise))
            if bridge is None:
                bridge = self.bridges[link.conclusion, premise] = self.bridge(link, premise)
            bridge.links.append((link, position))
            bridge.cost = min(bridge.cost, _share(link))

    def bridge(self, link: Lemma, premise: Term) -> Bridge:
        terms = self.library.terms
        slots = list(dict.fromkeys([int(~each.op) for each in premise.nodes() if each.op < 0]))
        keys = [slot for slot in slots if link.conclusion.variables >> slot & 1]
        renumbered = [
            terms.slot(slots.index(slot)) if slot in slots else NOTHING for slot in range(link.width)
        ]
        shape = Shape(terms.fill(premise, renumbered), [slots.index(slot) for slot in keys])
        return Bridge(
            link.conclusion, self.shapes.setdefault((shape.pattern, tuple(shape.keys)), shape), keys
        )

    def fill_shapes(self) -> None:
        """In one pass over the assertions, since fetching them from memory is the slow part."""
        shapes = list(self.shapes.values())
        values = unbound(max([shape.width for shape in shapes], default=0))
        for lemma in self.library.lemmas.values():
            conclusion = lemma.conclusion
            if conclusion.size > _LARGEST_CONCLUSION:
                continue
            for shape in shapes:
                for slot in range(shape.width):
                    values[slot] = NOTHING
                if match(shape.pattern, conclusion, values):
                    keys = [values[key] for key in shape.keys]
                    if any(each.op >= 0 or keys.count(each) > 1 for each in keys):  # else it fits every goal
                        shape.trie.add(pattern_entry(lemma, keys))

    def plain_group(self, leaf: Node) -> Group:
        group = self.groups.get(leaf)
        if group is None:
            group = Group()
            for entry in leaf.entries:
                if self.library.complete(entry.lemma):
                    self.join(group, entry.lemma)
            self.groups[leaf] = group
        return group

    def composed_groups(self, bridge: Bridge, leaf: Node, ceiling: i64) -> list[Group]:
        """A group for each band of costs up to `ceiling`. The dear ones are many, and seldom needed."""
        groups = bridge.groups.get(leaf)
        if groups is None:
            groups = bridge.groups[leaf] = []
        while len(groups) * _BAND <= min(ceiling, _DEAREST):
            groups.append(self.composed_group(bridge, leaf, len(groups)))
        return groups

    def composed_group(self, bridge: Bridge, leaf: Node, band: int) -> Group:
        group = _NO_LEMMAS
        rivals = self.rivals(bridge, leaf)
        for entry in leaf.entries:
            inner = entry.lemma
            own = cost(rivals, inner.citations)
            for link, position in bridge.links:
                total = _share(link) + own
                if total // _BAND != band or not self.library.complete(inner):
                    continue
                is_small = len(inner.premises) <= _MOST_PREMISES
                lemma = compose(self.library.terms, link, position, inner) if is_small else None
                if lemma is not None:
                    lemma.cost = total
                    lemma.statement = inner.statement
                    group = Group() if group is _NO_LEMMAS else group
                    self.join(group, self.roles.split(lemma))
        return group

    def rivals(self, bridge: Bridge, leaf: Node) -> float:
        """`Costs.rivals` of the conclusion that the compositions at this leaf share."""
        terms, shape = self.library.terms, bridge.shape
        inner = leaf.entries[0].lemma.conclusion
        parts = unbound(shape.width)
        match(shape.pattern, inner, parts)
        values = [terms.slot(inner.variables.bit_length() + slot) for slot in range(bridge.width)]
        for at, slot in enumerate(bridge.keys):
            values[slot] = parts[shape.keys[at]]
        return self.costs.rivals(terms.fill(bridge.conclusion, values))

    def join(self, group: Group, lemma: Lemma) -> None:
        if group.conclusion is NOTHING:
            group.conclusion = lemma.conclusion
            group.width = lemma.conclusion.variables.bit_length()
        for variant in dict.fromkeys([lemma, self.roles.without_names(lemma, True)]):
            if variant.conclusion is group.conclusion:
                for plan in plans(variant):
                    group.plans.add(plan_entry(plan))


def _share(link: Lemma) -> i64:
    """What a link adds to the cost of a composition, which fits far fewer goals than the link alone."""
    return link.cost * _LINK_PERCENT // 100
