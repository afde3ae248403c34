"""What a release promised stays true. The files in fixtures/released/ were written by that release."""

import json
import shutil

import pytest
import surface
from support import DEMO, FIXTURES

from mmtrace.exporter import open_source
from mmtrace.render import reorder_all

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
