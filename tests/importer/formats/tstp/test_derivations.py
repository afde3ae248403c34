import random
import re
import subprocess

import pytest
from support import DEMO, FIXTURES, mmtrace, program

from mmtrace.exporter import open_source
from mmtrace.render import tstp
from mmtrace.reorder import measure
from mmtrace.verifier import InputError, Limits

SOCRATES = FIXTURES / "tstp/socrates.tstp"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "out.s").write_text(text)
        [proof] = open_source(tmp_path / "out.s", **options).proofs()
        return proof

    return read


def prove(problem, *options):
    command = [program("eprover"), "--auto", "--cpu-limit=20", *options]
    return subprocess.run(command, input=problem, capture_output=True, text=True).stdout


def edges(dag):
    return sorted((dag.exprs[v], [dag.exprs[u] for u in cited]) for v, cited in enumerate(dag.citations))


def records(text):
    return sorted(re.findall(r"(?m)^(?:cnf|fof|tff|tcf)\(.*", text))


def test_every_form_of_source(read):
    proof = read(SOCRATES.read_text())
    assert (proof.theorem, proof.status) == ("socrates", "unchecked")
    assert proof.dag.citations == [[3, 5, 1], [2], [4], [6], [], [], []]
    assert proof.dag.labels[:2] + proof.dag.labels[-2:] == ["resolution", "f7", "he's (a), man", "1"]
    assert proof.dag.exprs[3] == "~man(X0) | mortal(X0)"


def test_the_records_come_back_in_the_new_order(read):
    text = mmtrace("reorder", SOCRATES, "--format", "tstp").stdout
    assert records(text) == records(SOCRATES.read_text()) and "chatter" not in text
    names = re.findall(r"(?m)^\w+\((\w+)", text)
    assert (names[0], names[-1]) == ("func_def_0", "f9") and names.index("f5") < names.index("idle")
    again = read(text)
    assert again.theorem == "socrates" and again.dag.original == list(range(7))
    assert "idle" not in mmtrace("reorder", SOCRATES, "--format", "tstp", "--prune").stdout


@pytest.mark.parametrize("name", ["group", "sets", "typed"])
def test_the_proofs_of_e(read, name):
    output = prove((FIXTURES / f"tstp/{name}.p").read_text(), "--proof-object", "--full-deriv")
    proof = read(output)
    best = proof.reorder(effort="quick")
    text = tstp(proof, best)
    assert records(text) == records(output) and len(proof.dag) > 10
    assert measure(read(text).dag) == best.reordered
    shuffled = random.Random(1).sample(records(output), len(records(output)))
    assert edges(read("\n".join(shuffled)).dag) == edges(proof.dag)
    if name != "typed":  # E prints no type declarations, so it cannot read its own typed proofs
        assert re.search("SZS status (Theorem|Unsatisfiable|ContradictoryAxioms)", prove(text))


def test_a_problem_that_e_refutes_is_no_proof(read):
    with pytest.raises(InputError, match="found no proof; its SZS status is CounterSatisfiable"):
        read(prove("fof(a, conjecture, p).", "--proof-object"))


def test_the_last_false_is_the_conclusion(read):
    assert (
        len(read("cnf(c,plain,$false,b). cnf(d,plain,q,c). cnf(a,axiom,p). cnf(b,plain,$false,a).").dag) == 3
    )


def test_a_derivation_without_false_gets_a_warning():
    result = mmtrace("dag", "-", input="fof(a,axiom,p).\nfof(b,theorem,p|q,inference(or,[],[a])).")
    assert result.returncode == 0 and ":2: warning" in result.stderr and "'b' is taken" in result.stderr


def test_each_marked_part_is_a_proof():
    text = SOCRATES.read_text()
    result = mmtrace("dag", "-", "-t", "plato", input=text + text.replace("socrates", "plato"))
    assert result.stdout.count("\n") == 1 and "mortal(plato)" in result.stdout


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("cnf(a,axiom,p).\ncnf(b,plain,$false,c).", ":2: .*'b' cites 'c'"),
        ("cnf(a,axiom,p).\ncnf('a',axiom,q).", ":2: .*already used on line 1"),
        ("cnf(a,plain,p,b).\ncnf(b,plain,$false,a).", "cycle: [ab] cites [ab] cites"),
        ("\ncnf(a,axiom,p(X).", ":2: .*lacks a closing '\\)'"),
        ("cnf(a,axiom,\np(X]).", ":2: .*expected '\\)', but found '\\]'"),
        ("cnf(a,axiom,'p).", "quotation mark"),
        ("cnf(a,axiom,p)\ncnf(b,axiom,q).", ":1: .*full stop"),
        ("cnf(a,p).", "a name, a role and a formula"),
        ("cnf(a,axiom,p).", "no derivation here.*--proof-object"),
        ("% SZS output start Proof for x\n1. p [input]\n% SZS output end Proof for x", "--proof tptp"),
        (SOCRATES.read_text()[:600], ":4: .*truncated"),
    ],
)
def test_a_bad_file_is_refused_with_place_and_cause(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("limit", ["database_size", "line_length", "nesting"])
def test_limits(read, limit):
    with pytest.raises(InputError, match=f"--limit {limit.replace('_', '-')}"):
        read(SOCRATES.read_text(), limits=Limits(**{limit: 3}))


def test_depth_needs_no_recursion(read):
    source = "inference(r,[],[" * 5000 + "a0" + "])" * 5000
    chain = "".join(f"cnf(a{n},plain,p,a{n + 1}).\n" for n in range(5000))
    assert len(read(f"cnf(z,plain,$false,{source}).\n{chain}cnf(a5000,axiom,p).").dag) == 5002


@pytest.mark.parametrize(
    ("arguments", "message"),
    [([DEMO], "not read from TSTP"), ([SOCRATES, "--policy", "black-white"], "claim")],
)
def test_what_tstp_cannot_hold(arguments, message):
    result = mmtrace("reorder", *arguments, "--format", "tstp")
    assert result.returncode == 2 and message in result.stderr


def test_a_heading_stays_and_a_stray_marker_does_not_travel(read):
    proof = read("% mine\ncnf(b,plain,$false,a).\n% SZS output end Proof\n% given\ncnf(a,axiom,p).")
    assert tstp(proof, proof.reorder()).splitlines()[1:-1] == [
        "% mine",
        "% given",
        "cnf(a,axiom,p).",
        "cnf(b,plain,$false,a).",
    ]
    proof = read("cnf(a,axiom,\n% SZS output end Proof\np).\ncnf(b,plain,$false,a).")
    assert len(read(tstp(proof, proof.reorder())).dag) == 2
