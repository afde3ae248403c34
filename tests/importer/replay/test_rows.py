"""Step rows, from a file or from memory, are checked against the database that states their theorems."""

import copy
import random

import orjson
import pytest
from samples import BASE, codes, exported, many_theorems, write_records
from support import DEMO, mmtrace

from mmtrace import UsageError, check_steps, export, load, replay
from mmtrace.verifier import Limits, parse

NEEDED = ("theorem", "step", "label", "premises", "expr")
STRINGS = """$c w |- I U $. $v x y $. wx $f w x $. wy $f w y $. e $a w $. i $a w x I $. xy $a w x y $.
${ cut.1 $e |- x I y $. cut $a |- x y $. $} ${ $d x y $. two $a |- x y $. $}
${ p.1 $e |- I I $. p $p |- I $= ? $. $} q $p |- x x I $= ? $."""


@pytest.fixture(scope="module")
def demo():
    return load(DEMO)


def bare(rows):
    return [{key: row[key] for key in NEEDED} for row in rows]


def rows_of(tmp_path, theorem=None, **options):
    export(DEMO, tmp_path / "rows", theorem, format="steps", **options)
    return [orjson.loads(line) for line in (tmp_path / "rows").read_bytes().splitlines()]


def steps(*rows):
    return [
        {"step": number, "label": label, "expr": expr, "premises": premises}
        for number, (label, expr, *premises) in enumerate(rows, 1)
    ]


@pytest.mark.parametrize("policy", [None, "random", "black-white"])
@pytest.mark.parametrize("strip", [list, bare])
def test_true_rows_in_any_order(tmp_path, demo, policy, strip):
    rows = strip(rows_of(tmp_path, policy=policy))
    random.Random(1).shuffle(rows)
    result = replay(write_records(tmp_path / "t", rows), database=demo)
    assert (result.diagnostics, result.verified, result.unproved) == ([], 14, [])
    assert (result.axioms[:3], result.dummy_typecodes) == (["wnot", "wimp", "wall"], ["term"])


def test_a_parquet_table_and_what_table_tools_make_of_it(tmp_path, demo):
    duckdb, pandas = pytest.importorskip("duckdb"), pytest.importorskip("pandas")
    table = tmp_path / "t.parquet"
    export(DEMO, table, format="steps")
    rows_of(tmp_path)
    duckdb.sql(f"copy (from read_json('{tmp_path}/rows') order by step) to '{tmp_path}/structs.parquet'")
    duckdb.sql(f"copy (from '{table}') to '{tmp_path}/duck.json' (array true)")
    as_json = f"select * replace (substitution::json as substitution) from '{table}'"
    duckdb.sql(f"copy ({as_json}) to '{tmp_path}/json.parquet'")
    frame = pandas.read_parquet(table)
    frame.to_json(tmp_path / "pandas.jsonl", orient="records", lines=True)
    frame.to_json(tmp_path / "indented.json", orient="records", indent=2)
    for name in (
        "t.parquet",
        "structs.parquet",
        "json.parquet",
        "duck.json",
        "pandas.jsonl",
        "indented.json",
    ):
        result = replay(tmp_path / name, database=demo)
        assert (result.diagnostics, result.verified) == ([], 14), name
    assert check_steps(demo, "mp2", frame[frame.theorem == "mp2"].to_dict("records")).status == "verified"
    assert mmtrace("replay", "-", "--database", DEMO, input=table.read_bytes(), text=False).returncode == 0
    frame.drop(columns="expr").to_parquet(tmp_path / "lacking.parquet")
    assert "no column 'expr'" in replay(tmp_path / "lacking.parquet", database=demo).diagnostics[0].message
    table.write_bytes(table.read_bytes()[:-20])
    assert codes(replay(table, database=demo)) == ["parquet"]


def test_each_bad_proof_has_its_diagnostic_and_the_run_goes_on(tmp_path, demo):
    rows = bare(rows_of(tmp_path))
    rows[3]["expr"] = "|- ph"
    rows[6]["step"] = "two"
    rows += [rows[0] | {"theorem": "ax-k"}, [], {"step": 1}]
    result = replay(write_records(tmp_path / "t", rows), database=demo)
    assert (result.verified, result.failed) == (12, 3)
    assert {(each.code, each.theorem, each.line) for each in result.diagnostics} == {
        ("hypothesis-mismatch", "mp2", 4),
        ("schema", "weaken", 7),
        ("database", "ax-k", len(rows) - 2),
        ("schema", None, len(rows) - 1),
        ("schema", None, len(rows)),
    }
    assert replay(tmp_path / "t", "self", database=demo).verified == 1


def test_a_line_in_another_encoding_is_named(tmp_path, demo):
    rows_of(tmp_path, "mp2")
    (tmp_path / "rows").write_bytes((tmp_path / "rows").read_bytes() + '{"note":"é"}\n'.encode("cp1252"))
    [error] = replay(tmp_path / "rows", database=demo).diagnostics
    assert (error.line, error.message) == (6, "this line is not UTF-8; save the file as UTF-8")


def test_rows_need_a_database(tmp_path):
    rows_of(tmp_path)
    with pytest.raises(UsageError, match="--database"):
        replay(tmp_path / "rows")


def test_a_file_that_is_cut_or_too_long(tmp_path, demo):
    rows_of(tmp_path, "mp2")
    assert codes(replay(tmp_path / "rows", database=demo, limits=Limits(line_length=300))) == [
        "limit-line-length"
    ]
    (tmp_path / "rows").write_bytes((tmp_path / "rows").read_bytes()[:-9])
    assert codes(replay(tmp_path / "rows", database=demo)) == ["truncated", "wrong-result"]


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"label": "weaken"}, "cites-itself"),
        ({"label": "chain"}, "cites-later"),
        ({"label": "mp2.1"}, "hypothesis-inactive"),
        ({"label": "nothing"}, "label-unknown"),
        ({"premises": [1]}, "premise-count"),
        ({"premises": [2, 1]}, "hypothesis-mismatch"),
        ({"premises": [1, 3]}, "cycle"),
        ({"premises": [1, 9]}, "premise-unknown"),
        ({"step": 2}, "step-twice"),
        ({"substitution": {"th": "ph"}}, "substitution"),
        ({"substitution": {"ph": "ps"}}, "hypothesis-mismatch"),
        ({"label": "weaken.1", "premises": []}, "expression"),
        ({"label": "ax-k", "premises": []}, "expression"),
    ],
)
def test_a_wrong_step(tmp_path, demo, change, code):
    rows = bare(rows_of(tmp_path, "weaken"))
    rows[2] |= change
    [error] = check_steps(demo, "weaken", rows).diagnostics
    assert (error.code, error.theorem, error.step, error.line) == (code, "weaken", rows[2]["step"], 3)


@pytest.mark.parametrize("strip", [list, bare])
def test_no_change_of_one_symbol_goes_unseen(tmp_path, demo, strip):
    original = strip(rows_of(tmp_path, "ladder"))
    for index, row in enumerate(original):
        symbols = row["expr"].split()
        for at in range(len(symbols)):
            for other in ({"ph", "->", "x"} - {symbols[at]}) | {""}:
                rows = copy.deepcopy(original)
                rows[index]["expr"] = " ".join(filter(None, [*symbols[:at], other, *symbols[at + 1 :]]))
                assert check_steps(demo, "ladder", rows).status == "failed"


def test_a_substitution_that_matches_only_as_text_is_ill_typed():
    database = parse(DEMO.read_text() + "bad $p |- ( ph -> ps -> ( ps -> ph -> ps ) ) $= ? $.")
    assert codes(check_steps(database, "bad", steps(("ax-k", database.frame("bad").expr)))) == ["ill-typed"]


def test_the_pairs_come_from_the_database(tmp_path):
    database = parse(DEMO.read_text().replace("$d x y ph $.", ""))
    [error] = check_steps(database, "vacuous2", bare(rows_of(tmp_path, "vacuous2"))).diagnostics
    assert (error.code, error.missing) == ("disjoint-missing", (("ph", "x"), ("ph", "y"), ("x", "y")))


def test_a_variable_whose_block_has_ended_is_no_dummy():
    source = BASE + "${ $v z $. tz $f t z $. $} ${ any.1 $e |- a = a $. any $a |- o $. $} p $p |- o $= ? $."
    assert check_steps(parse(source), "p", steps(("refl", "|- b = b"), ("any", "|- o", 1))).verified == 1
    assert codes(check_steps(parse(source), "p", steps(("refl", "|- z = z"), ("any", "|- o", 1)))) == [
        "ill-typed"
    ]


def test_an_ambiguous_grammar():
    database = parse(STRINGS)
    result = check_steps(database, "p", steps(("p.1", "|- I I"), ("cut", "|- I", 1)))
    assert (result.status, codes(result)) == ("verified", ["substitution-ambiguous"])
    result = check_steps(database, "p", steps(("p.1", "|- I I"), ("cut", None, 1)))
    assert (result.status, codes(result)) == ("incomplete", ["substitution-ambiguous", "incomplete"])
    # Of the four ways to cut this in two, one breaks the $d.
    assert check_steps(database, "q", steps(("two", "|- x x I"))).status == "verified"


def test_long_formulas_in_an_ambiguous_grammar():
    half = "I " * 500
    database = parse(f"{STRINGS} ${{ r.1 $e |- {half} I {half} $. r $p |- {half} {half} $= ? $. $}}")
    premise, goal = database.frame("r").hypotheses[0].expr, database.frame("r").expr
    assert check_steps(database, "r", steps(("r.1", premise), ("cut", goal, 1))).status == "verified"


def test_an_unknown_step_may_claim_a_formula(demo):
    rows = steps(
        ("weaken.1", "|- ph"), ("?", "|- ( ph -> ( ps -> ph ) )"), ("ax-mp", "|- ( ps -> ph )", 1, 2)
    )
    result = check_steps(demo, "weaken", rows)
    assert (result.status, result.verified, result.diagnostics[0].step) == ("incomplete", 0, 2)
    rows[1]["expr"] = "|- ph"
    assert check_steps(demo, "weaken", rows).status == "failed"


def test_the_rows_of_unfinished_proofs_stay_unfinished(tmp_path):
    source = BASE + "p $p |- o $= ? $. q $p |- o = s o $= ? ? ? sym $."
    path = write_records(tmp_path / "t", exported(tmp_path, source, format="steps"))
    assert replay(path, database=parse(source)).incomplete == 2


def test_steps_that_lead_nowhere_must_hold_too(tmp_path, demo):
    rows = [
        *bare(rows_of(tmp_path, "weaken")),
        {"step": 4, "label": "weaken.1", "expr": "|- ph", "premises": []},
    ]
    result = check_steps(demo, "weaken", rows)
    assert (result.status, codes(result)) == ("verified", ["step-unused"])
    rows[3] |= {"label": "ax-k", "substitution": {"ph": "ph", "ps": "ps"}}
    assert codes(check_steps(demo, "weaken", rows)) == ["expression"]


def test_a_cited_theorem_with_no_proof_is_named():
    database = parse(BASE + "hole $p |- o $= ? $. boom $p |- o $= ? $.")
    result = check_steps(database, "boom", steps(("hole", "|- o")))
    assert (result.status, result.unproved, codes(result)) == ("verified", ["hole"], ["cites-unproved"])


def test_nothing_is_checked_against_a_faulty_statement(tmp_path):
    (tmp_path / "db.mm").write_text(BASE + "odd $a |- o typo $. p $p |- o $= ? $. q $p |- o = o $= ? $.")
    rows = [
        {"theorem": "p", "step": 1, "label": "odd", "expr": "|- o", "premises": []},
        {"theorem": "q", "step": 1, "label": "refl", "expr": "|- o = o", "premises": []},
    ]
    result = replay(write_records(tmp_path / "t", rows), database=tmp_path / "db.mm")
    assert (codes(result), result.verified, result.unchecked) == (["symbol-undeclared"], 1, ["p"])


@pytest.mark.parametrize(
    "arguments",
    [
        (DEMO, "mp2", []),
        (None, 3, []),
        (None, "mp2", "rows"),
    ],
)
def test_a_wrong_argument(demo, arguments):
    with pytest.raises(UsageError):
        check_steps(arguments[0] or demo, *arguments[1:])


@pytest.mark.parametrize("step", [1, None, "ax-mp", [1, "a"], {}, {"theorem": "x"}, {3: 4}, {"step": {1}}])
def test_a_malformed_step_is_in_the_result(demo, step):
    result = check_steps(demo, "weaken", [*steps(("weaken.1", "|- ph")), step])
    assert (result.status, codes(result), result.diagnostics[0].line) == ("failed", ["schema"], 2)


def test_no_steps_are_no_proof(demo):
    assert codes(check_steps(demo, "mp2", [])) == ["proof-empty"]


@pytest.mark.slow
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_give_the_same_verdict(tmp_path, monkeypatch, method):
    monkeypatch.setenv("MMTRACE_START_METHOD", method)
    source = many_theorems(3000)
    rows = [row | {"note": "x" * 800} for row in exported(tmp_path, source, format="steps")]
    rows[5001]["expr"] = "|- o"
    path = write_records(tmp_path / "t", rows)
    alone, shared = (replay(path, database=parse(source), jobs=jobs) for jobs in (1, 2))
    assert (shared.diagnostics, shared.verified, shared.axioms) == (alone.diagnostics, 2999, alone.axioms)
