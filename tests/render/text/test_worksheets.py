import re

import pytest
from support import DEMO, FIXTURES, debian

from mmtrace.exporter import Proof, open_source, read_proof
from mmtrace.render import RenderError, worksheet
from mmtrace.reorder import reorder
from mmtrace.reorder.reordering import assess
from mmtrace.verifier import parse


def sheet(proof, policy="su,cumul-su"):
    return worksheet(proof, reorder(proof.dag, policy))


def extra(statements):
    return read_proof(parse(DEMO.read_text() + "${ " + statements + " $}"), "new")


def test_the_worksheet_of_mp2(mp2):
    mp2.description = "Twice."
    assert sheet(mp2).splitlines() == [
        "$( <MM> <PROOF_ASST> THEOREM=mp2 LOC_AFTER=?",
        "",
        "* Twice.",
        "",
        "h1::mp2.1 |- ph",
        "h4::mp2.2 |- ps",
        "h2::mp2.3 |- ( ph -> ( ps -> ch ) )",
        "3:1,2:ax-mp |- ( ps -> ch )",
        "qed:4,3:ax-mp |- ch",
        "",
        "$)",
    ]


def test_a_repeated_hypothesis_is_one_line(ladder):
    assert ladder.dag.labels.count("ladder.1") == 2
    assert sheet(ladder).count("::ladder.1 ") == 1


def test_an_unused_hypothesis_is_listed():
    proof = extra("idle $e |- ch $. new $p |- ( ph -> ( ps -> ph ) ) $= wph wps ax-k $.")
    assert "\nh2::idle |- ch\nqed::ax-k " in sheet(proof)


def test_disjoint_variables_come_in_pairs_with_the_dummies(demo):
    assert sheet(read_proof(demo, "vacuous2")).endswith("\n$d ph x\n$d ph y\n$d x y\n\n$)\n")
    assert "\n$d ph x\n" in sheet(read_proof(demo, "self"))


def test_unknown_steps_are_left_open():
    assert "\nqed:1,?:ax-mp |- ps\n" in sheet(extra("h $e |- ph $. new $p |- ps $= wph wps h ? ax-mp $."))
    assert "\nqed:?: |- ps\n" in sheet(extra("new $p |- ps $= ? $."))


def test_what_no_worksheet_can_say(mp2):
    with pytest.raises(RenderError, match="only a hypothesis"):
        sheet(extra("h $e |- ph $. new $p |- ph $= h $."))
    with pytest.raises(RenderError, match="needs the statement"):
        sheet(Proof(mp2.dag))


def derivation(label, formula, premises):
    return hash((label, formula, *premises))


def derivation_read_from(text):
    """What `qed` stands for, reading as an editor does: a statement starts in column 1."""
    steps = {}
    for statement in re.split(r"\n(?=\S)", text):
        head, *symbols = statement.split()
        if not head.startswith(("$", "*")):
            step, cited, label = head.removeprefix("h").split(":")
            assert step not in steps
            steps[step] = derivation(
                label, " ".join(symbols), [steps[each] for each in cited.split(",") if each]
            )
    assert step == "qed"
    return steps[step]


@pytest.mark.parametrize("name", ["demo.mm", "hol.mm"])
def test_a_worksheet_holds_the_same_derivation(name):
    with open_source(DEMO if name == "demo.mm" else debian(name)) as source:
        proofs = [proof for proof in source.proofs() if len(proof.dag) > 1]
    assert len(proofs) > 10
    for proof in proofs:
        dag, made = proof.dag, []
        for label, formula, cited in zip(dag.labels, dag.exprs, dag.citations, strict=True):
            made.append(derivation(label, formula, [made[premise] for premise in cited]))
        text = sheet(proof, "random")
        assert derivation_read_from(text) == made[-1]
        assert max(map(len, text.splitlines())) < 80


@pytest.mark.parametrize("editor", ["mmj2", "yamma"])
@pytest.mark.parametrize("policy", ["original", "min-cost", "random"])
def test_hypotheses_keep_the_order_of_the_database(editor, policy):
    proof = read_proof(FIXTURES / "cases/hyp-order.mm", "twice")
    text = worksheet(proof, proof.reorder(policy), editor=editor)
    assert re.findall(r"(?m)^h\d+::(\S+)", text) == ["twice.1", "twice.2", "twice.3"]
    assert text.index("\n* Two cuts in a row.\n") < text.index("\nh")


def test_the_header_and_open_premises_of_yamma():
    proof = extra("h $e |- ph $. $( One.\n\nTwo. $) new $p |- ps $= wph wps h ? ax-mp $.")
    assert worksheet(proof, proof.reorder(), editor="yamma") == (
        "$theorem new\n\n* One.\n\n  Two.\n\nh1::h |- ph\nqed:1,:ax-mp |- ps\n"
    )


def test_yamma_gets_each_formula_once():
    text = "same $a |- ph $. ${ a $e |- ph $. b $e |- ph $. both $a |- ~ ph $. $} "
    proof = extra(text + "new $p |- ~ ph $= wph wph same wph same both $.")
    assert worksheet(proof, proof.reorder("original"), editor="yamma").endswith(
        "\n\n1::same |- ph\nqed:1,1:both |- ~ ph\n"
    )
    proof = extra(text + "h $e |- ph $. new $p |- ~ ph $= wph wph same h both $.")
    assert worksheet(proof, proof.reorder("original"), editor="yamma").endswith(
        "\n\nh1::h |- ph\nqed:1,1:both |- ~ ph\n"
    )


def test_yamma_is_allowed_a_discouraged_statement_only_where_one_is_cited():
    text = "$( (New usage is\n discouraged.) $) old $a |- ph $. new $p |- ph $= wph old $."
    database = parse(DEMO.read_text() + text)
    for theorem in ("new", "mp2"):
        proof = read_proof(database, theorem)
        text = worksheet(proof, proof.reorder(), editor="yamma", database=database)
        assert ("\n$allowdiscouraged\n" in text) == (theorem == "new")


def test_a_worksheet_cannot_hold_a_claim(mp2):
    with pytest.raises(RenderError, match="cannot hold a claim"):
        worksheet(mp2, assess(mp2.dag, "black-white", [1, 2, 3, 4, 0]))
