"""An author's own worksheet is read with no database, and given back with nothing lost."""

import json

import pytest
from support import DEMO, FIXTURES, mmtrace

from mmtrace.exporter import open_source
from mmtrace.render import RenderError, worksheet
from mmtrace.reorder import merge_duplicates
from mmtrace.verifier import InputError, Limits

MMJ2, YAMMA = FIXTURES / "worksheets/mmj2.mmp", FIXTURES / "worksheets/yamma.mmp"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "mine.mmp").write_bytes(text if isinstance(text, bytes) else text.encode())
        [proof] = open_source(tmp_path / "mine.mmp", **options).proofs()
        return proof

    return read


def heads(text):
    return [line.split()[0] for line in text.splitlines() if line[:1].strip() and line[0] not in "$*"]


def test_the_dag_is_what_qed_uses(read):
    proof = read(MMJ2.read_text())
    assert (proof.theorem, proof.status) == ("draft", "incomplete")
    assert proof.dag.labels == ["draft.1", "draft.2", "ax-k", "ax-mp", "ax-mp", "chain"]
    assert proof.dag.citations == [[], [], [], [1, 0], [3, 2], [4]]
    assert proof.dag.exprs[2] == "|- ( ps -> ( ch -> ps ) )"
    assert proof.description == "Half of a syllogism. It is not done yet."


def test_a_finished_worksheet_is_not_called_verified():
    dag = mmtrace("dag", YAMMA)
    assert dag.returncode == 0 and json.loads(dag.stdout)["status"] == "unchecked"
    assert mmtrace("reorder", "-", "--format", "csv", input=dag.stdout).stdout.endswith(",unchecked\n")


@pytest.mark.parametrize("path", [MMJ2, YAMMA], ids=["mmj2", "yamma"])
@pytest.mark.parametrize("saved", ["utf-8", "utf-8-sig", "utf-16", "crlf"])
def test_the_original_order_gives_the_same_text(read, path, saved):
    text = path.read_text()
    proof = read(text.replace("\n", "\r\n") if saved == "crlf" else text.encode(saved))
    assert worksheet(proof, proof.reorder("original")) == text


def test_steps_move_with_their_comments_and_nothing_is_lost():
    result = mmtrace("reorder", YAMMA, "--format", "mmp")
    assert heads(result.stdout) == ["h1::lifted.1", "h2::lifted.2", "3:2,1:ax-mp", "k::ax-k", "qed:3,k:ax-mp"]
    assert "* The consequence itself.\n3:" in result.stdout
    assert sorted(result.stdout.splitlines()) == sorted(YAMMA.read_text().splitlines())


@pytest.mark.parametrize("seed", range(8))
def test_any_order_keeps_hypotheses_in_order_and_unused_steps_after_their_premises(read, seed):
    proof = read(MMJ2.read_text())
    text = worksheet(proof, proof.reorder("random", seed=seed))
    assert sorted(text.splitlines()) == sorted(MMJ2.read_text().splitlines())
    assert [head[:3] for head in heads(text) if head[0] == "h"] == ["h50", "h51", "h52"]
    assert heads(text)[-1].startswith("qed") and len(read(text).dag) == 6


def test_pruning_keeps_an_unused_hypothesis():
    result = mmtrace("reorder", MMJ2, "--format", "mmp", "--prune")
    assert result.returncode == 3 and "h52" in result.stdout and "d1" not in result.stdout


def test_a_worksheet_for_the_other_editor(read):
    proof = read(MMJ2.read_text())
    text = worksheet(proof, proof.reorder(), editor="yamma")
    assert text.startswith("$theorem draft\n\n* Half") and text.endswith("$d ph x\n")
    assert {"d1:50:weaken", "qed:55,:chain"} < set(heads(text))
    proof = read(YAMMA.read_text())
    assert worksheet(proof, proof.reorder(), editor="mmj2").endswith("\n  $.\n\n$d ph x\n\n$)\n")


@pytest.mark.parametrize("editor", ["mmj2", "yamma"])
def test_our_own_worksheets_read_back(read, editor):
    for proof in open_source(DEMO).proofs():
        if len(proof.dag) > 1:
            again = read(worksheet(proof, proof.reorder("su"), editor=editor))
            assert (again.theorem, again.description) == (proof.theorem, proof.description)
            assert set(again.dag.exprs) == set(proof.dag.exprs)


@pytest.mark.parametrize(
    ("text", "labels", "status"),
    [
        ("h1:: |- ph\nqed:1:a1i |- ps\n", ["h1", "a1i"], "unchecked"),
        ("* Notes\n1:id |- ph\nqed:1:a1i |- ps", ["id", "a1i"], "unchecked"),
        ("qed |- ph\n", ["?"], "incomplete"),
        ("$theorem t\n1::id\nqed:1:a1i |- ps\n", ["id", "a1i"], "incomplete"),
        ("1::id |- &W1\nqed:1:a1i |- ps\n", ["id", "a1i"], "incomplete"),
        ("h1::e |- ph\n2::#e |- ph\nqed:2:a1i |- ps\n", ["e", "#e", "a1i"], "unchecked"),
        ("1::id |- ph\n2:1:a1i |- ps\n", ["id", "a1i"], "incomplete"),
        (
            "$( <MM> <PROOF_ASST> THEOREM= LOC_AFTER=\nA::id |- ph\nQED:a:x |- ps\n$)",
            ["id", "x"],
            "unchecked",
        ),
    ],
)
def test_the_forms_that_editors_take(read, text, labels, status):
    proof = read(text)
    assert (proof.dag.labels, proof.status) == (labels, status) and proof.theorem in ("mine", "t")


def test_several_worksheets_in_one_file(tmp_path):
    mmtrace("reorder", "-", "--format", "mmp", "-o", tmp_path, input=MMJ2.read_text() * 2)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["draft+2.mmp", "draft.mmp"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("$theorem t\n\nqed:7:x |- ph\n", ":3: .*cites '7', which is no earlier step"),
        ("1::a |- ph\n1::b |- ps\n", ":2: .*already used on line 1"),
        ("$theorem t\nqed:1:a:b |- ph\n", ":2: .*not of the form"),
        ("$theorem t\n* nothing yet\n", "has no steps"),
        (MMJ2.read_text()[:-4], "truncated"),
        (b"$theorem t\n* caf\xe9\nqed:: |- ph\n", ":2: .*0xE9 is not UTF-8"),
    ],
)
def test_a_bad_worksheet_is_refused_with_place_and_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("limit", ["database_size", "line_length"])
def test_limits(read, limit):
    with pytest.raises(InputError, match=f"--limit {limit.replace('_', '-')}"):
        read(MMJ2.read_text(), limits=Limits(**{limit: 50}))


def test_merged_steps_have_no_text(read):
    proof = read("1::id |- ph\n2::id |- ph\nqed:1,2:jca |- ps\n", prepare=merge_duplicates)
    with pytest.raises(RenderError, match="merged"):
        worksheet(proof, proof.reorder())


def test_a_comment_cannot_steer_the_terminal(read):
    proof = read("$theorem t\n* \x1b[31m\té\nqed:: |- ph\n")
    assert "* \\x1b[31m\té\n" in worksheet(proof, proof.reorder())
