"""What a release promised stays true. The files in fixtures/released/ were written by that release."""

import json
import shutil
from pathlib import Path

import pytest
import surface
from support import DEMO, FIXTURES

import mmtrace
from mmtrace import render, verifier
from mmtrace.exporter import open_source
from mmtrace.importer.trace.index import indexed_excerpt
from mmtrace.render import reorder_all
from mmtrace.reorder import Dag, reorder, weigh_symbols
from mmtrace.verifier import Limits

RELEASED = FIXTURES / "released"
SURFACES = [json.loads(path.read_text()) for path in sorted(RELEASED.glob("surface-*.json"))]


def rows(part):
    return [pytest.param(name, then, id=name) for each in SURFACES for name, then in each[part].items()]


def assert_calls_still_work(then, now):
    def positional(parameters):
        return [each for each in parameters if not each.startswith("*")]

    def bare(parameter):
        return parameter.lstrip("*").partition("=")[0]

    kept = positional(now)[: len(positional(then))]
    assert list(map(bare, kept)) == list(map(bare, positional(then)))
    current = {bare(each): each.partition("=")[2] for each in now}
    for each in then:
        default = each.partition("=")[2]
        assert current.pop(bare(each)) == default or not default, each
    assert all(current.values()), "a new parameter needs a default"


@pytest.fixture(scope="module")
def names():
    return surface.names()


@pytest.mark.parametrize(("name", "then"), rows("names"))
def test_a_released_name_only_gains(name, then, names):
    now = names[name]
    assert_calls_still_work(then.get("parameters", []), now.get("parameters", []))
    for key in ("attributes", "bases"):
        assert set(then.get(key, [])) <= set(now.get(key, []))
    for method, parameters in then.get("methods", {}).items():
        assert_calls_still_work(parameters, now["methods"][method])


@pytest.mark.parametrize(("command", "then"), rows("commands"))
def test_a_released_command_only_gains(command, then):
    now = surface.commands()[command]
    for flag, old in then.items():
        assert now[flag]["default"] == old["default"], flag
        assert set(old["choices"]) <= set(now[flag]["choices"]), flag
    assert all(then.get(flag, {}).get("required") for flag, new in now.items() if new["required"])


@pytest.mark.parametrize(
    ("then", "now"),
    [(["a", "b"], ["b", "a"]), (["a=1"], ["a=2"]), (["a=1"], ["a"]), (["a"], ["a", "b"]), (["a"], ["*a"])],
)
def test_a_broken_signature_is_noticed(then, now):
    with pytest.raises(AssertionError):
        assert_calls_still_work(then, now)


@pytest.mark.parametrize("policy", ["min-cost", "min-space"])
def test_a_released_checkpoint_is_resumed_with_no_search(policy, tmp_path):
    class NoSearch:
        def map(self, job, tasks):
            for task in tasks:
                assert not task
                yield job(task)

    checkpoint = shutil.copy(RELEASED / "demo.resume", tmp_path / "out.resume")
    options = {"executor": NoSearch(), "checkpoint": checkpoint, "resume": True}
    results = list(reorder_all(open_source(DEMO), lambda _, result: result, policy, **options))
    assert len(results) == 14 and all(result.optimal for result in results)


def test_released_order_lines_open_as_dags():
    with open_source(RELEASED / "orders-v1.jsonl") as orders, open_source(DEMO) as database:
        assert [each.dag.premises for each in orders.proofs()] == [
            each.dag.premises for each in database.proofs()
        ]


def test_a_released_index_still_leads_to_its_proofs(demo):
    path = RELEASED / "trace-v1-indexed.jsonl.zst"
    assert indexed_excerpt(path, ["ladder"], Limits()) is not None
    assert mmtrace.read_proof(path, "ladder").dag == mmtrace.read_proof(demo, "ladder").dag


@pytest.mark.parametrize("name", ["trace-v1-indexed.jsonl.zst", "trace-v1-essential.jsonl", "steps-v1.jsonl"])
def test_a_released_file_is_replayed_whole(name, demo):
    assert mmtrace.replay(RELEASED / name, database=demo).verified == 14


def count(source):
    return len(list(source.proofs()))


def by_symbols(proof):
    return reorder(weigh_symbols(proof.dag))


# Calls that a release took, loose as some of them are, each with what it gave. `p` is the proof of mp2.
CALLS = {
    "listing of a weighted order": (lambda db, p: "30" in render.listing(p, by_symbols(p)), True),
    "row of a weighted order": (lambda db, p: ",30," in render.order_row(p.dag, by_symbols(p)), True),
    "line of a weighted order": (
        lambda db, p: json.loads(render.order_line(p.dag, by_symbols(p)))["order"],
        [1, 2, 3, 0, 4],
    ),
    "gain of a weighted order": (lambda db, p: render.gain(p.dag, by_symbols(p)).cost[1], 30),
    "limits for a loaded database": (lambda db, p: count(open_source(db, limits=Limits(1))), 14),
    "strict for a loaded database": (lambda db, p: count(open_source(db, strict=True)), 14),
    "negative jobs": (lambda db, p: verifier.verify(db, jobs=-1).verified, 14),
    "jobs as a float": (lambda db, p: verifier.verify(db, jobs=1.0).verified, 14),
    "jobs as a truth value": (lambda db, p: count(open_source(db, jobs=True)), 14),
    "limits as floats": (lambda db, p: count(open_source(DEMO, limits=Limits(1e9, float("inf")))), 14),
    "a huge limit": (lambda db, p: count(open_source(DEMO, limits=Limits(10**30))), 14),
    "no limit": (lambda db, p: len(verifier.load(DEMO, limits=Limits(line_length=None)).theorems()), 14),
    "strict as a number": (lambda db, p: verifier.verify(verifier.load(DEMO, strict=1)).verified, 14),
    "no progress": (lambda db, p: verifier.verify(db, progress=False).verified, 14),
    "a path for a name": (lambda db, p: verifier.parse("$c t $.", Path("x.mm")).name, "x.mm"),
    "integer labels": (lambda db, p: Dag([[], [0]], labels=[1, 2]).labels, [1, 2]),
    "integer labels, written": (
        lambda db, p: json.loads(render.dag_line(Dag([[]], labels=[7])))["labels"],
        [7],
    ),
    "letters for labels": (lambda db, p: Dag([[], [0]], labels="ab").labels, ["a", "b"]),
    "premises as keys": (lambda db, p: Dag([{}, {0: "edge"}, {1: "edge"}.keys()]).premises, [[], [0], [1]]),
    "no width": (lambda db, p: "ax-mp" in render.listing(p, reorder(p.dag), width=0), True),
    "width as a float": (lambda db, p: "ax-mp" in render.stack_table(p, width=80.0), True),
    "a name for a graph": (lambda db, p: render.graphml(p.dag, "x").startswith('<graph id="gx"'), True),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_released_call_still_works(name, demo, mp2):
    call, result = CALLS[name]
    assert call(demo, mp2) == result
