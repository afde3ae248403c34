"""The packed engine gives the plain machine's very result, or hands the work over."""

import filecmp
import os
import shutil
from collections import Counter
from itertools import islice, product
from string import ascii_letters

import mutants
import pytest
from engines import ENGINES, assert_engines_agree, on_database, packed_proofs
from samples import BASE, DEBIAN_PROOFS
from support import DEMO, FIXTURES, debian

import mmtrace
from mmtrace.verifier import Limits
from mmtrace.verifier.packed.names import Handover, Names, head_of, tail_of
from mmtrace.verifier.verification import BatchJob

CASES = sorted((FIXTURES / "conformance").glob("*/*.mm")) + sorted((FIXTURES / "cases").glob("*.mm"))
RARE_FORMS = {"comment-inside-compressed", "comment-inside-statements"}  # comments inside a proof


@pytest.fixture
def agreed(tmp_path):
    """The codes on which both engines agree, and the proofs that the packed one verified."""

    def judge(text, **options):
        path = tmp_path / "x.mm"
        path.write_text(text)
        verdict = assert_engines_agree(on_database, path, **options)
        return [each.code for each in verdict["diagnostics"]], packed_proofs(path, **options)

    return judge


@pytest.mark.parametrize("strict", [False, True])
@pytest.mark.parametrize("case", CASES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_every_case(case, strict, tmp_path):
    path = shutil.copytree(case.parent, tmp_path / "cases") / case.name
    verdict = assert_engines_agree(on_database, path, strict=strict)
    if case.parent.name == "accept" and case.stem not in RARE_FORMS:
        assert len(packed_proofs(path, strict=strict)) == verdict["verified"]


@pytest.mark.slow
def test_mutants(tmp_path):
    """MUTANTS=200000 sets how many, and `-s` shows the tally."""
    seeds = mutants.seeds(with_hol=False)
    tally = Counter()
    path = tmp_path / "mutant.mm"
    for number in range(int(os.environ.get("MUTANTS", "300"))):
        path.write_bytes(mutants.rough_mutant(seeds, number))
        verdict = assert_engines_agree(on_database, path)
        ran = packed_proofs(path)
        tally["read by the plain parser" if ran is None else "read by the packed engine"] += 1
        tally["proofs verified by it"] += len(ran or ())
        tally["proofs that it handed over"] += 0 if ran is None else verdict["failed"] + verdict["incomplete"]
    print(tally)
    assert len(tally) == 4 and min(tally.values()) > 30


def test_only_the_bad_proofs_go_to_the_plain_machine(monkeypatch, tmp_path):
    checked = []
    check = BatchJob.check
    monkeypatch.setattr(BatchJob, "check", lambda job, *rest: checked.append(rest[0]) or check(job, *rest))
    (tmp_path / "top.mm").write_text(f"$[ {DEMO} $] hole $p |- ph $= ? $. bad $p |- ph $= wph $.")
    for engine, count in (("packed", 2), ("plain", 16)):
        database = mmtrace.load(tmp_path / "top.mm", engine=engine)
        for work in (
            mmtrace.verify,
            lambda database: mmtrace.export(database, tmp_path / "t.zst"),
            lambda database: mmtrace.export(database, tmp_path / "s", format="steps"),
            lambda database: list(islice(mmtrace.proofs(database), 15)),
        ):
            checked.clear()
            work(database)
            assert len(checked) == count
        assert ("_parsed" in vars(database)) == (engine == "plain")


@pytest.mark.parametrize("count", [62, 63, 64, 65, 130])
def test_many_variables(agreed, count):
    names = [f"v{i}" for i in range(count)]
    text = BASE + f"$v {' '.join(names)} $." + "".join(f" f{name} $f t {name} $." for name in names)
    text += f" h $e |- {' '.join(names)} $. $d {' '.join(names[1:])} $."
    last = names[-1]
    text += f" good $p |- {last} # v1 $= f{last} fv1 apart $."
    text += f" lacking $p |- {last} # v0 $= f{last} fv0 apart $."
    text += f" same $p |- {last} # {last} $= f{last} f{last} apart $."
    assert agreed(text) == (["disjoint-missing", "disjoint-shared"], ["good"] * (count < 64))


@pytest.mark.parametrize(
    ("statement", "code"),
    [
        ("t s $= zero succ", "wrong-result"),
        ("t s o o $= zero succ", "wrong-result"),
        ("t $= zero", "wrong-result"),
        ("|- s o $= zero succ", "wrong-result"),
        ("|- o = o $= zero zero short sym", "hypothesis-mismatch"),
        ("|- o = o $= zero zero long sym", "hypothesis-mismatch"),
        ("|- s o = o $= zero zero succ cut sym", "hypothesis-mismatch"),
        ("|- o = o $= zero zero typed sym", "hypothesis-mismatch"),
    ],
)
def test_a_prefix_is_no_match(agreed, statement, code):
    axioms = "short $a |- o = $. long $a |- o = o o $. cut $a |- o = s $. typed $a t o = o $."
    assert agreed(f"{BASE} {axioms} p $p {statement} $.") == ([code], [])


@pytest.mark.parametrize("number", [2**31, 2**32, 2**32 + 1, 2**63, 2**64])
def test_a_number_past_32_bits_does_not_wrap(agreed, number):
    letters = mutants.letters_of(number)
    assert agreed(f"{BASE} p $p t o $= ( zero zero ) {letters} $.") == (["number-out-of-range"], [])


def doubling(times):
    """A proof whose last expression has some 3 * 2**times symbols."""
    lemmas = "twice $a t [ a a ] $. ${ h $e t a $. drop $a t o $. $}"
    return f"{BASE} {lemmas} p $p t o $= ( zero twice drop ) A{'B' * times}ZDC $."


def test_the_arena_grows(agreed):
    assert agreed(doubling(13)) == ([], ["p"])


@pytest.mark.parametrize("name", ["expression_length", "proof_size"])
def test_a_limit_falls_at_the_same_place(agreed, name):
    outcomes = {tuple(agreed(doubling(4), limits=Limits(**{name: size}))[0]) for size in range(0, 700, 23)}
    assert outcomes == {(), (f"limit-{name.replace('_', '-')}",)}


def test_the_table_of_names_grows_and_tells_long_names_apart(agreed):
    names = [f"{'x' * length}{i}" for length in (0, 6, 7, 14, 15, 16, 40) for i in range(200)]
    text = BASE + f"$c {' '.join(names)} $." + "".join(f" a{name} $a t {name} $." for name in names)
    text += "".join(f" p{name} $p t {name} $= a{name} $." for name in names[::50])
    text += f" wrong $p t {names[-1]} $= a{names[-2]} $."
    assert agreed(text) == (["wrong-result"], [f"p{name}" for name in names[::50]])


def test_colliding_names_are_told_apart_or_handed_over(agreed):
    candidates = map("".join, product(ascii_letters, repeat=4))
    empty = Names()

    def home(data):
        return empty.slot(head_of(data, 0, 4), tail_of(data, 0, 4), data, 0, 4)

    names = list(islice((each for each in candidates if home(each.encode()) < 16), 250))
    table = Names()
    with pytest.raises(Handover):
        for name in names:
            table.add(name.encode(), 0, 4)
    for count, packed in ((60, ["p"]), (250, None)):
        first, last = names[0], names[count - 1]
        text = f"{BASE} $c {' '.join(names[:count])} $. x $a t {last} $."
        assert agreed(f"{text} p $p t {last} $= x $. q $p t {first} $= x $.") == (["wrong-result"], packed)


def test_names_that_differ_only_late_or_in_length_are_told_apart():
    words = [b"abcdefghijklmnopq"[:size] + end for size in range(17) for end in (b"x", b"y", b"x\0", b"\xff")]
    table = Names()
    assert [table.add(word, 0, len(word)) for word in words] == list(range(len(words)))
    assert [table.find(b" " + word + b" " * 9, 1, len(word) + 1) for word in words] == list(range(len(words)))


def test_a_long_disjoint_statement(agreed):
    names = " ".join(f"v{i}" for i in range(300))
    text = f"{BASE} $v {names} $. ${{ $d a b {names} $. x $a |- a b $. p $p |- a # b $= ta tb apart $. $}}"
    assert agreed(text + " q $p t o $= zero $. r $p |- a a $= ta ta x $.") == (["disjoint-shared"], ["q"])


@pytest.mark.slow
@pytest.mark.parametrize("name", DEBIAN_PROOFS)
def test_debian_database(name, tmp_path):
    with_comments = int(name == "demo0.mm")  # a proof with a comment in it is handed over
    assert len(packed_proofs(debian(name))) == DEBIAN_PROOFS[name] - with_comments
    databases = [mmtrace.load(debian(name), engine=engine) for engine in ENGINES]
    for options in ({}, {"level": "essential"}, {"format": "steps"}):
        for engine, database in zip(ENGINES, databases, strict=True):
            assert mmtrace.export(database, tmp_path / f"{engine}.zst", jobs=None, **options).failed == 0
        assert filecmp.cmp(tmp_path / "plain.zst", tmp_path / "packed.zst", shallow=False)
    for plain, packed in zip(*map(mmtrace.proofs, databases), strict=True):
        assert (plain.dag, plain.frame) == (packed.dag, packed.frame)
