"""Show that some symbols have a typecode, such as wff.

The derivation is the syntax proof that was left out.
"""

from typing import Final, final

from mypy_extensions import i64

from mmtrace.runtime.diagnostics import Fault, clip, quote
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.grammar.chart import MOVE, Budget, Chart, Given, Phrase
from mmtrace.verifier.grammar.derivations import Derivation
from mmtrace.verifier.grammar.productions import Declared, Grammar, irregular_assertions
from mmtrace.verifier.grammar.restrictions import Restrictions
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.rules import Rule

_CONTEXT: Final = 8  # symbols that a message shows before a wrong one
_OPENING: Final = 16  # characters by which a formula's start is looked up
_UNDERIVED: Final = Derivation(UNKNOWN_LABEL, [])


@final
class Phrasing:
    """Derives typecodes for the theorem that has `frame` and the place `before` in the database.

    Equal phrases share one derivation.
    """

    def __init__(self, grammar: Grammar, before: i64, frame: Frame, proof_size: int) -> None:
        self.grammar = grammar
        self.before = before
        self.frame = frame
        self.budget = Budget(proof_size)
        self.restrictions: Restrictions | None = Restrictions(frame)
        self.lenient: Phrasing | None = None
        self.irregular: dict[str, list[Declared]] = {}  # by typecode
        self.known: dict[str, dict[str, Derivation]] = {}  # by typecode, then by symbols
        self.givens: dict[str, list[Given]] = {}
        self.openings: dict[str, tuple[str, list[int]]] = {}
        for label, kind, expr in frame.hypotheses + frame.dummies:
            typecode, _, text = expr.partition(" ")
            given = Given(typecode, text.split(), Derivation(label, []))
            self.givens.setdefault(text.partition(" ")[0], []).append(given)
            if kind == "floating":
                self.table(typecode)[text] = given.derivation

    def table(self, typecode: str) -> dict[str, Derivation]:
        table = self.known.get(typecode)
        if table is None:
            table = self.known[typecode] = {}
        return table

    def chart(self, text: str, theorems: bool) -> Chart:
        self.budget.spend(len(text) // MOVE)
        return Chart(text.split(), self.givens, self.before, theorems, self.budget, self.restrictions)

    def derive(self, typecode: str, text: str) -> Derivation | None:
        """Derive from axioms alone if that can be done, so that no theorem is taken on trust without need."""
        table = self.table(typecode)
        derivation = table.get(text)
        if derivation is None:
            sort = self.grammar.sort(typecode)
            chart = self.chart(text, False)
            phrase = chart.whole(sort) or self.chart(text, True).whole(sort)
            derivation = _UNDERIVED if phrase is None else self.derivation(phrase, text, chart.symbols)
            table[text] = derivation
        return None if derivation is _UNDERIVED else derivation

    def derive_leniently(self, typecode: str, text: str) -> Derivation | None:
        """A derivation that may break the `$d` of a syntax axiom. The machine will then name the pair."""
        if self.lenient is None:
            self.lenient = Phrasing(self.grammar, self.before, self.frame, 0)
            self.lenient.budget = self.budget
            self.lenient.restrictions = None
        return self.lenient.derive(typecode, text)

    def derivation(self, whole: Phrase, text: str, symbols: list[str]) -> Derivation:
        offsets = [0]
        for symbol in symbols:
            offsets.append(offsets[-1] + len(symbol) + 1)
        new: list[Phrase] = []
        pending = [whole]
        while pending:
            phrase = pending.pop()
            production = phrase.production
            if production is None or phrase.derivation is not None:
                continue
            part = text[offsets[phrase.start] : offsets[phrase.end] - 1] if phrase.end > phrase.start else ""
            self.budget.spend(len(part) // MOVE)
            table = self.table(phrase.sort.typecode)
            phrase.derivation = table.get(part)
            if phrase.derivation is None:
                arguments = [_UNDERIVED] * len(production.positions)
                phrase.derivation = table[part] = Derivation(production.label, arguments)
                new.append(phrase)
                item = phrase.item
                while item is not None and item.phrase is not None:
                    pending.append(item.phrase)
                    item = item.previous
        for phrase in new:
            _fill_arguments(phrase)
        assert whole.derivation is not None
        return whole.derivation

    def prefixes(self, typecode: str, body: str) -> list[int]:
        """The lengths of the starts of `body` that may have the typecode. A space precedes each symbol.

        Step after step has the same antecedent, so the answer is kept, with the text that decided it.
        """
        key = typecode + body[:_OPENING]
        known = self.openings.get(key)
        if known is not None and body.startswith(known[0]):
            return known[1]
        chart = self.chart(body, True)
        ends = chart.prefixes(self.grammar.sort(typecode))
        offsets = [0]
        for symbol in chart.symbols[: chart.furthest + 1]:
            offsets.append(offsets[-1] + len(symbol) + 1)
        lengths = sorted([offsets[end] for end in ends])
        if offsets[-1] < len(body) and not chart.looked_ahead:
            self.openings[key] = body[: offsets[-1] + 1], lengths
        return lengths

    def obstacles(self, typecode: str) -> list[Declared]:
        """The assertions that the parser cannot use, though they might give something this typecode."""
        if typecode not in self.irregular:
            self.irregular[typecode] = irregular_assertions(self.grammar.sort(typecode), self.before)
        return self.irregular[typecode]

    def decides(self, typecode: str) -> bool:
        """Whether a failed derivation shows that the symbols do not have this typecode."""
        return not self.obstacles(typecode)

    def why_undecided(self, typecode: str, text: str) -> str:
        """Names the obstacle that is likeliest to type `text`: the one whose constants fit it best."""
        symbols = set(text.split())
        ranked: list[tuple[int, int, int, str]] = []
        for each in self.obstacles(typecode):
            rule = self.grammar.rule_of(each.label)
            constants = set() if rule is None else _constants(rule)
            name = f"{'axiom' if each.is_axiom else 'theorem'} {quote(each.label)}"
            flaw = "is faulty" if rule is None else "has a $e" if rule.essentials else "has a variable twice"
            ranked.append((len(constants - symbols), -len(constants), each.place, f"{name}, which {flaw}"))
        return f"the parser cannot use the {min(ranked)[3]}"

    def ill_typed(self, variable: str, typecode: str, text: str) -> Fault:
        sort = self.grammar.sort(typecode)
        chart = self.chart(text, True)
        chart.whole(sort)
        symbols, stop = chart.symbols, chart.furthest
        where = "it ends too soon" if symbols else "it is empty"
        if stop < len(symbols):
            where = f"no syntax rule allows {quote(symbols[stop])} at symbol {stop + 1}"
            if stop:
                lead = " ".join(symbols[max(0, stop - _CONTEXT) : stop])
                where += f", after '{'... ' if stop > _CONTEXT else ''}{clip(lead)}'"
        if sort.first >= self.before:
            where += f"; no rule for {clip(typecode)} comes before this theorem"
        message = f"the substitution for {clip(variable)}, {quote(text)}, is no {clip(typecode)}: {where}"
        return Fault("ill-typed", message, f"{typecode} ...", text)


def _constants(rule: Rule) -> set[str]:
    return set("".join([rule.conclusion.head, *[slot.tail for slot in rule.conclusion.slots]]).split())


def _fill_arguments(phrase: Phrase) -> None:
    """Items run from the last variable to the first, and hypotheses need not be in the order of either."""
    assert phrase.production is not None and phrase.derivation is not None
    positions = phrase.production.positions
    item = phrase.item
    for index in range(len(positions) - 1, -1, -1):
        assert item is not None and item.phrase is not None and item.phrase.derivation is not None
        phrase.derivation.arguments[positions[index]] = item.phrase.derivation
        item = item.previous
