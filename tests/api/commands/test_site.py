import orjson
import pytest
from support import DEMO, FIXTURES, debian
from support import mmtrace as run

from mmtrace import UsageError
from mmtrace.commands.site import site
from mmtrace.reorder import Dag, measure
from mmtrace.reorder.reordering import is_worse, reorder_hastily
from mmtrace.verifier import parse


def files(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_rebuild_is_the_new_site_and_the_owners_files(tmp_path):
    assert site(DEMO, tmp_path / "fresh").verified == 14
    assert site(FIXTURES / "site.mm", tmp_path / "again").failed == 1
    for folder in ("fresh", "again"):
        (tmp_path / folder / "CNAME").write_text("mine")
    shares = []
    site(DEMO, tmp_path / "again", jobs=2, progress=shares.append)
    assert files(tmp_path / "again") == files(tmp_path / "fresh")
    assert shares == sorted(shares) and shares[-1] == 1


def test_faulty_statements_lose_no_page(tmp_path):
    faults = (
        "${ bad.1 $e |- nowhere $. bad $a |- ph $. $} mp2 $a |- ph $. late $p |- ph $= wph bad $. $( $) $}"
    )
    (tmp_path / "faults.mm").write_text(DEMO.read_text() + faults)
    verdict = site(tmp_path / "faults.mm", tmp_path / "site")
    (index,) = tmp_path.glob("site/*/index.js")
    shown = orjson.loads(index.read_text().partition(",")[2].removesuffix(")\n"))
    statuses = dict(zip(shown["labels"], shown["statuses"], strict=True))
    assert verdict.status == "failed" and len(shown["faults"]) == 3
    assert [statuses[label] for label in ("ax-k", "mp2", "bad", "late")] == ["a", "v", "f", "f"]


def test_a_database_without_statements_has_a_site(tmp_path):
    assert site(parse("$c a $."), tmp_path).proofs == 0 and (tmp_path / "index.html").is_file()


@pytest.mark.parametrize("wrong", [{"policy": "best"}, {"effort": "all"}, {"progress": 1}, {"jobs": "2"}])
def test_a_wrong_argument_leaves_nothing(tmp_path, wrong):
    with pytest.raises(ValueError, match=next(iter(wrong))):
        site(DEMO, tmp_path / "site", **wrong)
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("folder", ["-", None, "site.zip"])
def test_a_site_is_a_folder(folder):
    with pytest.raises(UsageError):
        site(DEMO, folder)


@pytest.mark.parametrize(("database", "code"), [(DEMO, 0), (FIXTURES / "site.mm", 1)])
def test_the_command_names_the_site_whatever_the_verdict(tmp_path, database, code):
    result = run("site", database, "-o", tmp_path)
    assert result.returncode == code and result.stderr.endswith(f"Open {tmp_path / 'index.html'}\n")


@pytest.mark.parametrize("name", ["demo.mm", "notation.mm", pytest.param("hol.mm", marks=pytest.mark.slow)])
def test_both_engines_write_the_same_site(tmp_path, name):
    database = debian(name) if name == "hol.mm" else FIXTURES / name
    for engine in ("plain", "packed"):
        site(database, tmp_path / engine, policy="su", engine=engine)
    assert files(tmp_path / "plain") == files(tmp_path / "packed")


def test_the_hasty_search_of_a_long_proof_is_still_no_worse():
    dag = Dag([[], [], *([step - 1, step * 7 % (step - 1)] for step in range(2, 120))])
    result = reorder_hastily(dag, "no-worse", 0)
    assert result.reordered == measure(dag, result.order) and not is_worse(result.reordered, result.original)
    assert result.lower_bound <= result.reordered.cumulative_cost
