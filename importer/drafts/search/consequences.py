"""Draw the obvious consequences of what is known, in the context of a goal.

For the goal `( ( ph /\\ ps ) -> ch )` these are formulas such as `( ( ph /\\ ps ) -> ps )`, and each known
`( ph -> th )` as `( ( ph /\\ ps ) -> th )`. The search needs them to fix open slots. The context is the
first part of the goal, whatever its connective.
"""

from typing import Final

from mmtrace.importer.drafts.search.knowledge import WELCOME, Knowledge
from mmtrace.importer.drafts.search.lemmas import Lemma
from mmtrace.importer.drafts.search.matching import DERIVED, USED_HYPOTHESIS, Fact
from mmtrace.importer.drafts.search.terms import NOTHING, Term, match, unbound

_ROUNDS: Final = 2
_MOST: Final = 120
_MOST_NOVELTY: Final = 3  # the typecode, the connective, and one relation


def consequences(knowledge: Knowledge, goal: Term, facts: list[Fact]) -> list[Fact]:
    """The new facts. Their proofs are added to `knowledge`."""
    fitting = [(each, _in_context(each, goal)) for each in knowledge.matcher.conversions()]
    seen = {fact.term for fact in facts}
    found: list[Fact] = []
    sources = [Fact(NOTHING, 0), *reversed(facts)]
    for _round in range(_ROUNDS):
        start = len(found)
        for source in sources:
            for lemma, values in fitting:
                if values is None or len(found) == _MOST or bool(lemma.premises) == (source.term is NOTHING):
                    continue
                term = _applied(knowledge, lemma, values, source.term)
                if term is not NOTHING and term not in seen:
                    seen.add(term)
                    found.append(
                        Fact(term, source.price // 2 + DERIVED if lemma.premises else USED_HYPOTHESIS)
                    )
        sources = found[start:]
    return found


def _in_context(lemma: Lemma, goal: Term) -> list[Term] | None:
    """The values with which the lemma concludes something in the goal's context."""
    pattern, body = lemma.conclusion.parts[0], goal.parts[0]
    values = unbound(lemma.width)
    is_like = lemma.conclusion.op == goal.op and pattern.op == body.op and len(body.parts) > 1
    return values if is_like and match(pattern.parts[0], body.parts[0], values) else None


def _applied(knowledge: Knowledge, lemma: Lemma, context: list[Term], premise: Term) -> Term:
    terms = knowledge.terms
    values = context.copy()
    knowledge.matcher.moves += 5
    if (lemma.premises and not match(lemma.premises[0], premise, values)) or NOTHING in values:
        return NOTHING
    terms.measure(lemma.conclusion, values)
    if terms.novelty > _MOST_NOVELTY or knowledge.standing(lemma) != WELCOME:
        return NOTHING
    term = terms.fill(lemma.conclusion, values)
    knowledge.learn(term, lemma, values)
    return term
