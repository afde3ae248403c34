"""Every kind of source gives the same DAGs, however it was saved."""

import json
import random
import re
import subprocess

import pytest
from samples import BASE
from support import DEMO, FIXTURES, debian, mmtrace, program

from mmtrace.exporter import export, open_source, read_proof, replay
from mmtrace.render import dag_line
from mmtrace.reorder import merge_duplicates
from mmtrace.verifier import InputError, Selection, load, parse

SAVED_FORMS = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "crlf and blank lines": lambda text: ("\n" + text).replace("\n", "\r\n\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
}


def dags(source):
    return [dag_line(proof.dag) for proof in open_source(source).proofs()]


@pytest.mark.parametrize("form", SAVED_FORMS)
@pytest.mark.parametrize("kind", ["full", "essential", "mmverify", "lines", "indented", "array"])
def test_every_source_gives_the_same_dags(tmp_path, kind, form):
    path = tmp_path / "mes preuves é.JSON"
    expected = dags(DEMO)
    values = list(map(json.loads, expected))
    if kind in ("full", "essential", "mmverify"):
        export(load(DEMO), path, **{"format" if kind == "mmverify" else "level": kind})
    elif kind == "array":
        path.write_text(json.dumps(values, indent=2))
    else:
        path.write_text(
            "".join(json.dumps(v, indent=2 if kind == "indented" else None) + "\n" for v in values)
        )
    path.write_bytes(SAVED_FORMS[form](path.read_text()))
    assert dags(path) == expected


def test_released_files_still_open():
    folder = FIXTURES / "released"
    expected = (folder / "dags-v1.jsonl").read_bytes().splitlines(keepends=True)
    assert len(expected) == 14
    assert dags(folder / "dags-v1.jsonl") == expected
    for name in ("trace-v1.jsonl", "trace-v1-essential.jsonl"):
        assert dags(folder / name) == expected
        assert replay(folder / name).verified == 14


def test_a_recalled_step_is_one_vertex_and_a_double_citation_one_edge():
    dag = read_proof(DEMO, "twice").dag
    assert dag.citations == [[], [], [0, 1], [], [2, 2, 3]]
    assert dag.premises[-1] == [2, 3]


def test_no_typecode_is_special():
    assert read_proof(FIXTURES / "conformance/accept/typecode-custom.mm", "goal").dag.exprs == [
        "even nil",
        "odd tick nil",
    ]


def test_a_step_first_made_for_syntax_may_be_recalled_as_a_premise():
    source = BASE + "${ r.1 $e t a $. r $a |- a $. $} p $p |- s o $= ( zero succ r ) ABZDC $."
    assert read_proof(parse(source), "p").dag.labels == ["succ", "r"]


@pytest.mark.slow
def test_a_value_longer_than_the_read_buffer(tmp_path):
    chain = {"premises": [[]] + [[i] for i in range(600_000)]}
    (tmp_path / "d").write_text(json.dumps(chain) + '\n{"premises":[[]]}\n{"premises":')
    proofs = open_source(tmp_path / "d").proofs()
    assert len(next(proofs).dag) == 600_001
    with pytest.raises(InputError, match=r":3: .*truncated"):
        list(proofs)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b'{"premises":[[]]}\n{"theorem":"x","premises":[[1],[0],[1]]}', ":2: error: theorem x: .*cycle"),
        (b'{"premises":[[],[7]]}', "7"),
        (b'{"premises":[[],["0"]]}', "'premises.1.0': should be a valid integer"),
        (b'{"premises":[[],[0]],"citations":[[1],[]]}', "citations"),
        (b'{"theorem":"caf\xe9","premises":[[]]}', "0xE9 is not UTF-8"),
        (b'{"theorem":"\\ud800","premises":[[]]}', "'theorem'"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"premises":[[]],x:1}', "property name enclosed in double quotes$"),
        (b"[[], [0]]", "must be a JSON object"),
        (b'{"p":[{"step":1,"ref":"x"}]}', "theorem p: '0.type'"),
        (b'{\n  "record": "header",\n  "format": "mmtrace"\n}\n', "as each line must be"),
        (b"\x1f\x8bnot gzip at all", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_place_and_cause(tmp_path, data, message):
    (tmp_path / "d").write_bytes(data)
    with pytest.raises(InputError, match=message):
        dags(tmp_path / "d")


def lemmon(output):
    """Each listed proof as its labels and citations, from 0."""
    proofs = []
    for listing in re.split(r"MM> show proof.*\n", output)[1:]:
        rows = re.findall(r"(?m)^ *\d+ +(?:([\d,]+) +)?(\S+) +(?:@\d+: +)?\$[aep] ", listing)
        proofs.append([(label, [int(n) - 1 for n in cited.split(",") if n]) for cited, label in rows])
    return proofs


@pytest.mark.slow
@pytest.mark.parametrize("name", ["set.mm", "iset.mm", "ql.mm"])
def test_dags_are_those_that_metamath_lists(name):
    database = load(debian(name))
    logical = [label for label in database.theorems() if database.frame(label).expr.startswith("|-")]
    sample = Selection(tuple(random.Random(2026).sample(logical, 200)))
    ours = [proof.dag for proof in open_source(database, sample).proofs()]
    commands = ["set scroll continuous", "set width 9999", f'read "{debian(name)}"']
    commands += [f"show proof {dag.theorem} /lemmon /renumber /no_repeated_steps" for dag in ours]
    run = subprocess.run([program("metamath"), *commands, "exit"], capture_output=True, text=True)
    # metamath lists a hypothesis or derivation that is written twice only once; most proofs have none.
    merged = [merge_duplicates(dag) for dag in ours]
    assert sum(len(a) == len(b) for a, b in zip(ours, merged, strict=True)) > len(ours) / 2
    for dag, listed in zip(merged, lemmon(run.stdout), strict=True):
        assert list(zip(dag.labels, dag.citations, strict=True)) == listed, dag.theorem


def test_an_exact_name_wins_over_a_glob():
    path = FIXTURES / "cases/bracket-name.jsonl"
    assert read_proof(path, "a[1]").theorem == "a[1]"
    for pattern, names in (("a[1]", ["a[1]"]), ("a[12]", ["a1"]), ("a*", ["a1", "a[1]"])):
        lines = mmtrace("dag", "-", "-t", pattern, input=path.read_text()).stdout.splitlines()
        assert [json.loads(line)["theorem"] for line in lines] == names


def test_an_open_source_gives_any_proof_by_name():
    with open_source(FIXTURES / "released/trace-v1.jsonl") as source:
        assert [len(read_proof(source, name).dag) for name in ("ladder", "mp2", "ladder")] == [12, 5, 12]


def test_unused_steps_need_prune(dag_file):
    path = dag_file([{"premises": [[], [0], [], [0, 2, 0]], "labels": list("abcd"), "weights": [1, 2, 3, 4]}])
    with pytest.raises(InputError, match=r"several sinks.*--prune"):
        dags(path)
    [proof] = open_source(path, prune=True).proofs()
    assert (proof.dag.citations, proof.dag.labels, proof.dag.weights) == (
        [[], [], [0, 1, 0]],
        list("acd"),
        [1, 3, 4],
    )
    with pytest.raises(InputError, match="cycle"):
        list(open_source(dag_file([{"premises": [[1], [0], [], []]}]), prune=True).proofs())


def test_null_is_an_absent_key(dag_file):
    path = dag_file([{"theorem": None, "premises": [[]], "weights": None, "status": None}])
    assert dags(path) == [b'{"theorem":"dag-1","premises":[[]]}\n']


@pytest.mark.parametrize("policy", ["min-cost", "black-white"])
def test_an_order_reads_back_as_the_same_problem(policy):
    options = ["--format", "jsonl", "--policy", policy]
    first = mmtrace("reorder", DEMO, "--weight", "symbols", *options).stdout
    again = mmtrace("reorder", "-", *options, input=first).stdout
    assert '"weights"' in first and again == first.replace('"checked":true', '"checked":false')


@pytest.mark.parametrize(
    ("path", "codes"), [(FIXTURES / "cases/two-judgements.mm", ["mmverify-typecode"]), (DEMO, [])]
)
def test_steps_that_mmverify_json_cannot_mark_get_a_warning(tmp_path, path, codes):
    export(load(path), tmp_path / "f", format="mmverify")
    source = open_source(tmp_path / "f")
    assert list(source.proofs()) and [each.code for each in source.verdict.diagnostics] == codes
