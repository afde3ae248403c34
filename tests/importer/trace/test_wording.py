"""A trace means what a JSON parser reads in it, whichever tool wrote it and however it is worded."""

import orjson
import pytest
from samples import codes, exported, named, write_records
from support import DEMO, FIXTURES, debian

from mmtrace.exporter import export, open_source, read_proof, replay, validate
from mmtrace.verifier import InputError, Selection, load, parse

LEVELS = pytest.mark.parametrize("level", ["full", "essential"])
MIXED = (
    DEMO.read_text()
    + "bad $p |- ( ph -> all x ph ) $= wph tx ax-vacuous $. open $p |- ( ph -> ph ) $= ? self $."
)
KEYS = [
    *("events", "premises", "label", "theorem", "kind", "status", "dummies", "step", "op", "record"),
    *("level", "version", "proofs", "substitution", "self", "model_config", "diagnostic", ""),
]
OWN_KEYS = {
    "assertion": {"description"},
    "proof": {"diagnostic", "description"},
    "header": set(),
    "footer": set(),
}


def by_duckdb(path, saved, options=", map_inference_threshold = 0"):
    duckdb = pytest.importorskip("duckdb")
    duckdb.sql(f"copy (from read_json('{path}'{options})) to '{saved}' (format json)")


def by_duckdb_as_structs(path, saved):
    by_duckdb(path, saved, "")


def by_pandas(path, saved, **options):
    pandas = pytest.importorskip("pandas")
    pandas.read_json(path, lines=True, **options).to_json(saved, orient="records", lines=True)


def by_arrow(path, saved):
    pytest.importorskip("pyarrow")
    by_pandas(path, saved, engine="pyarrow")


def meaning(path):
    result = replay(path)
    with open_source(path) as source:
        proofs = [(each.frame, each.description, list(each.events())) for each in source.proofs()]
    return codes(validate(path)), codes(result), result.verified, result.axioms, result.unproved, proofs


@LEVELS
@pytest.mark.parametrize("tool", [by_duckdb, by_duckdb_as_structs, by_pandas, by_arrow])
def test_a_trace_that_a_table_tool_has_saved(tmp_path, tool, level):
    export(parse(MIXED), tmp_path / "t", level=level, descriptions=True)
    tool(tmp_path / "t", tmp_path / "saved")
    assert (tmp_path / "saved").read_bytes() != (tmp_path / "t").read_bytes()
    assert meaning(tmp_path / "saved") == meaning(tmp_path / "t")
    assert replay(tmp_path / "saved", Selection(["self"])).status == "verified"


@pytest.mark.slow
@LEVELS
@pytest.mark.parametrize("tool", [by_duckdb, by_pandas])
def test_variables_that_differ_only_in_case(tmp_path, tool, level):
    export(load(debian("hol.mm")), tmp_path / "t", level=level)
    tool(tmp_path / "t", tmp_path / "saved")
    assert meaning(tmp_path / "saved") == meaning(tmp_path / "t")


def test_the_kept_trace_from_duckdb():
    result = replay(FIXTURES / "cases" / "saved-by-duckdb.jsonl")
    assert (result.status, result.verified) == ("verified", 14)


def test_a_trace_saved_as_an_array_gets_advice(tmp_path):
    (tmp_path / "t").write_bytes(orjson.dumps(exported(tmp_path)))
    with pytest.raises(InputError, match="lines=True"):
        replay(tmp_path / "t")


@pytest.mark.parametrize("first", [True, False])
@pytest.mark.parametrize("value", [[{"op": "pop", "step": 1}], "proof", None, 1.5])
def test_a_key_that_is_not_the_records_own_is_ignored(tmp_path, first, value):
    records = []
    for record in exported(tmp_path):
        extra = {key: value for key in KEYS if key not in {*record, *OWN_KEYS[record["record"]]}}
        records.append(extra | record if first else record | extra)
    assert meaning(write_records(tmp_path / "t", records)) == meaning(tmp_path / "exported.jsonl")


def test_an_unknown_key_may_hold_anything(tmp_path):
    export(load(DEMO), tmp_path / "t")
    odd = b',"x":' + b"[" * 500 + b"9" * 40 + b"]" * 500 + b"}\n"
    (tmp_path / "t").write_bytes((tmp_path / "t").read_bytes().replace(b"}\n", odd))
    assert replay(tmp_path / "t").verified == 14


def test_a_description_reaches_the_proof(tmp_path):
    export(load(DEMO), tmp_path / "t", descriptions=True)
    assert read_proof(tmp_path / "t", "explode").description == "A contradiction implies anything."


@pytest.mark.parametrize(
    ("tail", "code"),
    [
        (b',"expr":"|- ( ph -> ph )"}', "key-twice"),
        (b" " * 100 + b',\t"\\u0065xpr" : "|- ( ph -> ph )"}', "key-twice"),
        (b',"status":"failed"}', "key-twice"),
        (b',"theorem":"other"}', "key-twice"),
        (b',"record":"assertion"}', "key-twice"),
        (b',"disjoint":[["a","b"]]}', "key-twice"),
        (b',"hypotheses":[],"events":[]}', "key-twice"),
        (b'}{"events":[]}', "json"),
        (b"", "json"),
    ],
)
def test_a_record_that_is_only_cited_cannot_change_after_its_events(tmp_path, tail, code):
    text = (FIXTURES / "cases" / "repeated-key.jsonl").read_bytes()
    (tmp_path / "t").write_bytes(text.replace(b',"expr":"|- ( ph -> ph )"}', tail))
    assert codes(replay(tmp_path / "t", Selection(["goal"]))) == [code]


@pytest.mark.parametrize("key", [b"kind", b"\\u006bind"])
def test_the_last_of_a_repeated_key_counts(tmp_path, key):
    export(load(DEMO), tmp_path / "t", Selection(["mp2"]))
    text = (tmp_path / "t").read_bytes().replace(b'"kind":"axiom"', b'"kind":"axiom","%s":"theorem"' % key)
    (tmp_path / "t").write_bytes(text)
    result = replay(tmp_path / "t")
    assert (result.axioms, result.unproved) == ([], ["wimp", "ax-mp"])


@LEVELS
def test_a_dummy_cannot_leave_the_list_of_trust_by_posing_as_a_hypothesis(tmp_path, level):
    records = exported(tmp_path, level=level)
    record = named(records, "self")
    record["hypotheses"].append(record["dummies"].pop())
    assert codes(replay(write_records(tmp_path / "t", records))) == ["frame"]
