"""The parser derives just what a plain fixed point does, and the machine accepts each derivation."""

import random
from itertools import product

import pytest

from mmtrace.runtime.diagnostics import Fault
from mmtrace.verifier import Limits, parse
from mmtrace.verifier.grammar.databases import language_of
from mmtrace.verifier.grammar.derivations import Listing
from mmtrace.verifier.grammar.phrasing import Phrasing
from mmtrace.verifier.machine import Machine

SORTS = ["A", "|-", "wff"]
HEAD = "$c A |- wff a b $. $v " + " ".join(f"v{s}{i}" for s in range(3) for i in range(4)) + " $.\n"
LONGEST = 4


def spelt(body):
    return " ".join(each if isinstance(each, str) else f"v{each}{at}" for at, each in enumerate(body))


def random_grammar(rng):
    """Productions as (sort, symbols), where a number stands for a sort; and a database that has them."""
    productions = [
        (
            rng.randrange(3),
            [rng.choice(["a", "b", 0, 1, 2]) for _ in range(rng.choice([0, 1, 1, 2, 2, 3, 4]))],
        )
        for _ in range(rng.randrange(3, 10))
    ]
    floats = [f"f{s}{i} $f {SORTS[s]} v{s}{i} $." for s in range(3) for i in range(4)]
    rng.shuffle(floats)
    axioms = [f"r{n} $a {SORTS[sort]} {spelt(body)} $." for n, (sort, body) in enumerate(productions)]
    early = rng.randrange(2, len(axioms) + 1)
    axioms.insert(early, "goal $p A v00 $= ? $.")
    return productions[:early], parse(HEAD + "\n".join(floats + axioms))


def language(productions):
    words = [{("v00",)}, set(), set()]
    while True:
        size = sum(map(len, words))
        for sort, body in productions:
            found = {()}
            for symbol in body:
                parts = {(symbol,)} if isinstance(symbol, str) else words[symbol]
                found = {head + part for head in found for part in parts if len(head + part) <= LONGEST}
            words[sort] |= found
        if sum(map(len, words)) == size:
            return words


def phrasing_of(database, proof_size=10**9):
    theorem = language_of(database).labels["goal"]
    return Phrasing(language_of(database).grammar, theorem.index, theorem.frame([]), proof_size)


def proved(database, derivation, number):
    rules = language_of(database)
    machine = Machine(database.frame("goal"), Limits())
    listing = Listing([derivation], number)
    table = [
        machine.hypotheses.get(each.label) or rules.rule(rules.labels["goal"], each.label)
        for each in listing.cited
    ]
    machine.run([], table, listing.codes)
    return [entry.text() for entry in machine.stack[: machine.top]]


@pytest.mark.parametrize("seed", range(60))
def test_random_grammars(seed):
    rng = random.Random(seed)
    productions, database = random_grammar(rng)
    expected, phrasing = language(productions), phrasing_of(database)
    words = [word for size in range(LONGEST + 1) for word in product(["a", "b", "v00"], repeat=size)]
    rng.shuffle(words)
    for number, (word, sort) in enumerate(product(words, range(3)), 1):
        derivation = phrasing.derive(SORTS[sort], " ".join(word))
        assert (derivation is not None) == (word in expected[sort]), (word, sort)
        if derivation is not None:
            assert proved(database, derivation, number) == [" ".join([SORTS[sort], *word])]
        starts = ["".join(f" {each}" for each in word[:size]) for size in range(len(word) + 1)]
        typed = [len(start) for start in starts if tuple(start.split()) in expected[sort]]
        assert phrasing.prefixes(SORTS[sort], starts[-1]) == typed


AMBIGUOUS = "$c w I U $. $v x y $. wx $f w x $. wy $f w y $. e $a w $. i $a w x I $. xy $a w x y $."


@pytest.mark.parametrize(
    ("rules", "text"),
    [
        (["", "x I", "x y"], "I " * 1500),
        (["", "I x"], "I " * 1500),
        (["I", "I x"], "I " * 1500),
        (["I", "x y"], "I " * 1500),
        (["x y", "I", ""], "I " * 1500),
        (["I", "x U y"], "I U " * 750 + "I"),
        (["I", "x U y", "U x"], "I U U " * 500 + "I"),
    ],
)
def test_one_derivation_is_found_long_before_the_chart_is_full(rules, text):
    axioms = " ".join(f"r{number} $a w {rule} $." for number, rule in enumerate(rules))
    database = parse(f"{AMBIGUOUS.partition('e $a')[0]} {axioms} goal $p w $= ? $.")
    assert phrasing_of(database, 25 * 400_000).derive("w", text.strip()) is not None


def test_the_work_on_what_has_no_derivation_is_bounded():
    database = parse(AMBIGUOUS + " goal $p w $= ? $.")
    with pytest.raises(Fault, match="40,000 moves of the parser"):
        phrasing_of(database, 1_000_000).derive("w", " ".join(["I"] * 2000 + ["U"]))


def test_deep_nesting_needs_no_recursion():
    database = parse("$c t s o $. $v x $. tx $f t x $. o0 $a t o $. s1 $a t s x $. goal $p t o $= ? $.")
    text = "s " * 5000 + "o"
    assert proved(database, phrasing_of(database).derive("t", text), 1) == [f"t {text}"]
