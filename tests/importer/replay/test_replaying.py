"""True traces replay. Forged ones do not, however well they keep the schema."""

import orjson
import pytest
from samples import BASE, DEBIAN_PROOFS, codes, exported, many_theorems, named, write_records
from support import DEMO, FIXTURES, debian

from mmtrace.exporter import export, replay, validate
from mmtrace.verifier import InputError, Selection, load, parse

LEVELS = pytest.mark.parametrize("level", ["full", "essential"])
CASES = [path for path in sorted((FIXTURES / "conformance").glob("*/*.mm")) if path.parent.name != "reject"]


def replayed(tmp_path, records, **options):
    return replay(write_records(tmp_path / "forged.jsonl", records), **options)


def relabel(record, old, new):
    for event in record["events"]:
        if event.get("label") == old:
            event["label"] = new


@LEVELS
@pytest.mark.parametrize("path", [DEMO, *CASES], ids=lambda path: path.stem)
def test_a_true_trace_validates_and_replays(tmp_path, path, level):
    database = load(path)
    verdict = export(database, tmp_path / "t", level=level)
    result = replay(tmp_path / "t", database=database)
    assert validate(tmp_path / "t").diagnostics == []
    assert (result.status, result.verified, result.level) == (verdict.status, verdict.verified, level)


@pytest.mark.slow
@LEVELS
@pytest.mark.parametrize("name", DEBIAN_PROOFS)
def test_the_traces_of_debians_databases(tmp_path, name, level):
    database = load(debian(name))
    export(database, tmp_path / "t.zst", level=level, jobs=None)
    result = replay(tmp_path / "t.zst", database=database, jobs=None)
    assert validate(tmp_path / "t.zst", jobs=None).diagnostics == []
    warnings = [] if DEBIAN_PROOFS[name] else ["no-proofs"]
    assert (codes(result), result.verified, result.unproved) == (warnings, DEBIAN_PROOFS[name], [])


@LEVELS
def test_a_failed_proof_is_valid_but_does_not_replay(tmp_path, level):
    export(parse(BASE + "p $p |- o = s o $= zero refl $."), tmp_path / "t", level=level)
    assert validate(tmp_path / "t").diagnostics == []
    assert codes(replay(tmp_path / "t")) == ["logged-failure"]


def test_what_is_taken_on_trust_is_listed(tmp_path):
    export(load(DEMO), tmp_path / "whole")
    export(load(DEMO), tmp_path / "part", Selection(("self",)))
    for result in (replay(tmp_path / "part"), replay(tmp_path / "whole", Selection(("self",)))):
        assert result.axioms == ["wall", "ax-vacuous", "ax-instance"]
        assert (result.unproved, result.dummy_typecodes) == (["chain"], ["term"])


@pytest.mark.parametrize(
    ("label", "code"),
    [("weaken", "cites-itself"), ("self", "label-unknown"), ("mp2.1", "label-unknown")],
    ids=["itself", "forward", "another proof's hypothesis"],
)
def test_a_citation_out_of_reach(tmp_path, label, code):
    records = exported(tmp_path)
    relabel(named(records, "weaken"), "weaken.1", label)
    [error] = replayed(tmp_path, records).diagnostics
    assert (error.code, error.theorem, error.line, error.event) == (code, "weaken", 12, 7)


def test_a_label_defined_twice(tmp_path):
    records = exported(tmp_path)
    assert codes(replayed(tmp_path, [*records[:3], records[2], *records[3:]])) == ["label-twice"]
    named(records, "ax-mp")["hypotheses"][2]["label"] = "ax-k"
    assert codes(replayed(tmp_path, records)) == ["label-twice"]


@LEVELS
def test_a_dummy_variable_needs_its_pair(tmp_path, level):
    records = exported(tmp_path, level=level)
    named(records, "self")["disjoint"] = []
    [error] = replayed(tmp_path, records).diagnostics
    assert (error.code, error.disjoint) == ("disjoint-missing", ("ph", "x"))


def test_a_variable_cannot_pass_as_a_constant_to_dodge_a_pair(tmp_path):
    records = exported(tmp_path, level="essential")
    named(records, "self").update(disjoint=[], dummies=[])
    assert codes(replayed(tmp_path, records)) == ["ill-typed"]


def test_a_constant_cannot_pass_as_a_variable(tmp_path):
    records = exported(tmp_path, BASE + "nil $a |- o $. p $p |- o $= nil $.")
    named(records, "p")["hypotheses"] = [{"label": "to", "kind": "floating", "expr": "t o"}]
    assert codes(replayed(tmp_path, records)) == ["symbol-role"]


def test_a_dummy_cannot_be_a_hypothesis_in_disguise(tmp_path):
    records = exported(tmp_path)
    record = named(records, "weaken")
    record["dummies"] = [record["hypotheses"].pop()]
    assert codes(replayed(tmp_path, records, selection=Selection(("weaken",)))) == ["frame"]


@LEVELS
def test_the_logged_status_is_not_believed(tmp_path, level):
    records = exported(tmp_path, BASE + "p $p |- o $= ? $.", level=level)
    named(records, "p")["status"] = "verified"
    records[-1].update(verified=1, incomplete=0)
    assert codes(replayed(tmp_path, records)) == ["status"]


def test_a_key_repeated_after_the_events_cannot_change_what_others_cite(tmp_path):
    records = exported(tmp_path, BASE + "p $p |- o = o $= zero refl $.")
    named(records, "p")["expr"] = "|- o = s o"
    lines = list(map(orjson.dumps, records))
    lines[-2] = lines[-2][:-1] + b',"expr":"|- o = o"}'
    (tmp_path / "t").write_bytes(b"\n".join(lines))
    assert codes(replay(tmp_path / "t")) == ["key-twice"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("$d x ph $.\n  ax-vacuous", "ax-vacuous"),
        ("ax-instance $a |- ( all x ph -> ph ) $.", "ax-instance $p |- ( all x ph -> ph ) $= ? $."),
        ("( ps -> ph ) ) $.\nax-s", "( ph -> ph ) ) $.\nax-s"),
        ("  self $p", "  extra $e |- ph $. self $p"),
        ("ty $f term y", "ty $f wff y"),
    ],
    ids=["pairs", "kind", "statement", "hypothesis", "type"],
)
def test_a_database_that_differs_is_noticed(tmp_path, old, new):
    export(load(DEMO), tmp_path / "t")
    result = replay(tmp_path / "t", database=parse(DEMO.read_text().replace(old, new)))
    assert result.status == "failed"
    assert set(codes(result)) == {"database-digest", "database"}


def test_a_proof_may_not_lean_on_a_later_theorem_of_the_database(tmp_path):
    p, q = "p $p t o $= q $.\n", "q $p t o $= zero $.\n"
    export(parse(BASE + q + p), tmp_path / "t", Selection(("p",)))
    assert codes(replay(tmp_path / "t", database=parse(BASE + p + q)))[-1] == "cites-later"


def test_unknown_keys_and_any_key_order_are_read(tmp_path):
    records = exported(tmp_path)
    for record in records:
        for item in [record, *record.get("events", []), *record.get("hypotheses", [])]:
            item["note"] = {"events": [1]}
    (tmp_path / "t").write_bytes(b"\n".join(orjson.dumps(r, option=orjson.OPT_SORT_KEYS) for r in records))
    assert (replay(tmp_path / "t").verified, replayed(tmp_path, records).verified) == (14, 14)


def test_symbols_that_look_like_the_json_around_them(tmp_path):
    source = BASE + '$c },{ }]} },{"op":"pop","step":1},{ $. odd $a t },{ }]} },{"op":"pop","step":1},{ $.'
    export(parse(source + ' p $p t s },{ }]} },{"op":"pop","step":1},{ $= odd succ $.'), tmp_path / "t")
    assert replay(tmp_path / "t").verified == 1


@pytest.mark.parametrize("method", ["fork", "spawn"])
@pytest.mark.slow
def test_workers_find_the_same_faults_in_the_same_order(tmp_path, monkeypatch, method):
    monkeypatch.setenv("MMTRACE_START_METHOD", method)
    source = many_theorems(9000) + "last $p |- s s o = s s o $= th0 $."
    records = exported(tmp_path, source)
    for label in ("th10", "th8000"):
        relabel(named(records, label), "refl", "last")
    alone, shared = (replayed(tmp_path, records, database=parse(source), jobs=jobs) for jobs in (1, 3))
    assert [each.theorem for each in alone.diagnostics] == ["th10", "th8000"]
    assert (shared.diagnostics, shared.verified) == (alone.diagnostics, 8999)


def test_a_newer_version_is_refused_by_name(tmp_path):
    records = exported(tmp_path)
    records[0] = {"record": "header", "format": "mmtrace", "version": 2}
    with pytest.raises(InputError, match="format version 2"):
        replayed(tmp_path, records)


def test_a_selection_does_not_parse_the_events_of_other_proofs(tmp_path):
    export(load(DEMO), tmp_path / "t")
    (tmp_path / "t").write_bytes((tmp_path / "t").read_bytes().replace(b'"events":[', b'"events":[oops', 1))
    assert replay(tmp_path / "t", Selection(("self",))).status == "verified"
    assert replay(tmp_path / "t").status == "failed"


@pytest.mark.parametrize(
    ("change", "code"),
    [({"step": "4"}, "schema"), ({"op": "drop"}, "schema"), ({"step": 1}, "stack-discipline")],
)
def test_validate_names_line_theorem_and_event(tmp_path, change, code):
    records = exported(tmp_path)
    named(records, "mp2")["events"][6].update(change)
    [error] = validate(write_records(tmp_path / "t", records)).diagnostics
    assert (error.code, error.line, error.theorem, error.event) == (code, 11, "mp2", 7)
