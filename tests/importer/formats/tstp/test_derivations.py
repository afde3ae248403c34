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
CLASH = "cnf(a,axiom,p).\ncnf(b,axiom,~p).\ncnf(c,plain,$false,inference(r,[],[a,b])).\n"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "out.s").write_text(text)
        source = open_source(tmp_path / "out.s", **options)
        [proof] = source.proofs()
        read.warnings = source.verdict.diagnostics
        return proof

    return read


def prove(problem, *options):
    command = [program("eprover"), "--auto", "--cpu-limit=20", *options]
    return subprocess.run(command, input=problem, capture_output=True, text=True).stdout


def edges(dag):
    return sorted((dag.exprs[v], [dag.exprs[u] for u in cited]) for v, cited in enumerate(dag.citations))


def records(text):
    return sorted(re.findall(r"(?m)^(?:cnf|fof|tff|tcf)\(.*", text))


def case(name):
    return (FIXTURES / f"cases/{name}.tstp").read_text()


def written(proof):
    return tstp(proof, proof.reorder(effort="quick"))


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
        ("cnf(a,axiom,p).\n/* cnf(b,plain,$false,a).", ":2: .*lacks its closing '\\*/'"),
        ("cnf(a,axiom,p(X).\ncnf(b,plain,$false,a)).", ":1: .*lacks a closing '\\)'"),
        ("cnf(1,plain,[p]).\ncnf('1',plain,[p],start(1)).", ":2: .*'start\\(...\\)' is in the prover's own"),
        ("% SZS status CounterSatisfiable\n% # SZS output start Saturation.\ncnf(a,axiom,p).", "no proof"),
        ("cnf(a,axiom,p).\ncnf('a',axiom,q).", ":2: .*already used on line 1"),
        ("cnf(a,plain,p,b).\ncnf(b,plain,$false,a).", "cycle: [ab] cites [ab] cites"),
        ("\ncnf(a,axiom,p(X).", ":2: .*lacks a closing '\\)'"),
        ("cnf(a,axiom,\np(X]).", ":2: .*expected '\\)', but found '\\]'"),
        ("cnf(a,axiom,'p).", "quotation mark"),
        ("cnf(a,axiom,p)\ncnf(b,axiom,q).", ":1: .*full stop"),
        ("cnf(a,p).", "a name, a role and a formula"),
        ("cnf(a,axiom,p).", "no derivation here.*--proof-object"),
        (
            "% SZS output start Proof for x\n1. p [input]\n% SZS output end Proof for x",
            "own format.*--proof tptp",
        ),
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


@pytest.mark.parametrize(
    ("name", "citations", "warnings"),
    [
        ("introduced", [[], [], [], [0, 2], [1, 2], [3, 4]], 0),
        ("source-word", [[], [], [0, 1]], 0),
        ("comment-in-record", [[], [], [1], [0, 2]], 0),
        ("subrole", [[], [], [0, 1]], 0),
        ("alternatives", [[], [], [0, 1]], 0),
        ("dollar-in-comment", [[], [], [0, 1]], 0),
        ("commented", [[], [0], [], [2], [1, 3], [4]], 1),
    ],
)
def test_what_real_provers_write(read, name, citations, warnings):
    proof = read(case(name))
    assert (proof.dag.citations, proof.status, len(read.warnings)) == (citations, "unchecked", warnings)
    assert edges(read(written(proof)).dag) == edges(proof.dag)


@pytest.mark.parametrize(
    "text",
    [
        "/* cnf(x,axiom,q).\n% SZS output start Proof\n*/" + CLASH,
        CLASH.replace("(", "/*(*/ ( % ,\n").replace(",", " /* ' */ , ").replace(").", ") % x\n."),
        CLASH.replace("(a,", "(-1,").replace("(b,", "(`B,").replace("[a,b]", "[-1,`B]"),
        CLASH.replace("(a,", "(1,").replace("(b,", "('1',").replace("[a,b]", "[1,'1']"),
        CLASH.replace("(a,", "(1,").replace("(b,", "('2',").replace("[a,b]", "['1',2]"),
        CLASH.replace("axiom", "axiom-local([x,y])").replace("inference", "'inference'"),
        CLASH.replace("[a,b]", "[a:info(b),[b,a],unknown,theory(equality),t]") + "tff(t,type,p:$o).",
        CLASH.replace("$false", "( ~ $true | $false )").replace("p)", "p('a. % b'),given)"),
        CLASH + "tpi(1,set,x).\ntpi(1,set,y).",
        CLASH + "% SZS output start Proof\n% 0.1/0.2 1. p [input]\n% SZS output end Proof",
        f"cnf(broken,\nSZS output start Proof\n{CLASH}SZS output end Proof\ncnf(broken,",
    ],
)
def test_spellings_of_one_derivation(read, text):
    dag = read(text).dag
    assert (dag.citations, dag.labels[-1], read.warnings) == ([[], [], [0, 1]], "r", [])


@pytest.mark.parametrize("prefix", ["%", "% ", "# ", "% 0.07/0.35  ", "12.50/3.01\t"])
def test_a_prefix_on_every_line_is_taken_off(read, prefix):
    text = "".join(prefix + line for line in SOCRATES.read_text().splitlines(True))
    assert read(text).dag == read(SOCRATES.read_text()).dag


def test_every_refutation_is_ordered_and_kept(read):
    proof = read(case("two-subgoals"), prune=True)
    assert len(proof.dag) == 12 and "2 refutations" in read.warnings[0].message
    assert (proof.dag.labels[-1], proof.dag.citations[-1]) == ("refutations", [8, 10])
    assert records(written(proof)) == records(case("two-subgoals"))


def test_a_theorem_that_follows_from_the_refutation_is_the_conclusion(read):
    assert read(CLASH + "fof(d,theorem,q,inference(contra,[],[c])).").dag.exprs[-1] == "q"


def test_a_parent_without_a_record_is_a_gap(read):
    text = "cnf(a,plain,p,x).\ncnf(b,plain,$false,inference(r,[],[a,x,y]))."
    proof = read(text)
    assert (proof.dag.labels, proof.dag.citations) == (["?", "a", "?", "r"], [[], [0], [], [1, 0, 2]])
    assert proof.status == "incomplete" and records(written(proof)) == records(text)
    assert [(each.code, each.line) for each in read.warnings] == [("incomplete", 1), ("incomplete", 2)]
    assert read(CLASH + "cnf(idle,plain,q,x).").status == "unchecked"


def test_pruning_keeps_what_the_remaining_records_need(read):
    assert written(read(case("subrole"), prune=True)).splitlines()[1:4] == case("subrole").splitlines()[:3]
    needed = case("alternatives") + "fof(d,definition,p<=>q).\n"
    assert records(written(read(needed + "cnf(idle,axiom,r).", prune=True))) == records(needed)


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("cnf(idle,axiom,q).", "step-unused"),
        ("Found: cnf(d,axiom,q).", "tstp"),
        ("CNF(d,axiom,q).", "tstp"),
        ("fof(d,definition,q,apply_def(a,b)).", "tstp"),
    ],
)
def test_nothing_is_left_out_in_silence(read, line, code):
    assert len(read(CLASH + line).dag) == 3
    assert [(each.code, each.line) for each in read.warnings] == [(code, 4)]
