import json
import os
import pty
import subprocess

import pytest
from samples import BASE, many_theorems
from support import COMMAND, DEMO, FIXTURES, debian, mmtrace

CONFORMANCE = FIXTURES / "conformance"
COMMANDS = ["verify", "export", "validate", "replay", "dag", "reorder", "report", "view", "schema"]


@pytest.fixture(scope="module")
def trace(tmp_path_factory):
    path = tmp_path_factory.mktemp("trace") / "demo.jsonl"
    assert mmtrace("export", DEMO, "-o", path).returncode == 0
    return path


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(command):
    assert f"Example: mmtrace {command} " in mmtrace(command, "--help").stdout


def test_no_summary_is_cut_off_in_the_list_of_commands():
    summaries = mmtrace("--help").stdout.partition("Commands:")[2]
    assert "verify" in summaries
    assert "..." not in summaries


@pytest.mark.parametrize(
    ("case", "flags", "code", "said"),
    [
        ("accept/dv-compound.mm", ["--strict"], 0, ""),
        ("tolerate/format-packed.mm", [], 0, ":12:3: warning: theorem goal"),
        ("tolerate/format-packed.mm", ["--strict"], 1, ":12:3: error: theorem goal"),
        ("incomplete/one-step-unknown.mm", [], 3, "incomplete"),
        ("incomplete/one-step-unknown.mm", ["--allow-incomplete"], 0, "incomplete"),
        ("reject/ref-self.mm", [], 1, ":11:35: error"),
        ("reject/comment-nested.mm", [], 1, ":11:10: error"),
        ("reject/unknown-step-hides-nothing.mm", ["--allow-incomplete"], 1, "error"),
        ("accept/dv-compound.mm", ["-t", "gaol"], 2, "did you mean 'goal'"),
        ("accept/dv-compound.mm", ["--limit", "size=3"], 2, "proof-size"),
        ("absent.mm", [], 2, "absent.mm: No such file"),
        ("accept", [], 2, "accept: Is a directory"),
    ],
)
@pytest.mark.parametrize("command", ["verify", "export", "dag"])
def test_exit_codes(command, case, flags, code, said):
    result = mmtrace(command, CONFORMANCE / case, *flags)
    assert result.returncode == code
    assert said in result.stderr


@pytest.mark.parametrize(
    ("case", "code"), [("dv-not-declared", "disjoint-missing"), ("float-missing", "floating-missing")]
)
def test_json_gives_the_diagnostic_as_data(case, code):
    result = mmtrace("verify", "--json", CONFORMANCE / "reject" / f"{case}.mm")
    verdict = json.loads(result.stdout)
    assert (result.returncode, result.stderr, verdict["status"]) == (1, "", "failed")
    assert verdict["diagnostics"][0]["code"] == code
    assert {"file", "line", "column", "source_line"} <= verdict["diagnostics"][0].keys()


def test_mmverifys_flags(tmp_path):
    flags = ["-b", "weaken", "-s", "chain", "-v", "2", "-l", "log", "-j", "out.json"]
    result = mmtrace("verify", *flags, input=DEMO.read_text(), cwd=tmp_path)
    assert (result.returncode, result.stderr) == (0, "")
    assert list(json.loads((tmp_path / "out.json").read_text())) == ["weaken", "distribute", "mp-under"]
    assert "Verify: distribute\n" in (tmp_path / "log").read_text()


@pytest.mark.parametrize("flag", ["-l", "-j"])
def test_neither_log_nor_export_may_overwrite_the_database(tmp_path, flag):
    (tmp_path / "db.mm").write_text(BASE)
    assert mmtrace("verify", "db.mm", flag, "db.mm", cwd=tmp_path).returncode == 2
    assert (tmp_path / "db.mm").read_text() == BASE


def test_pipes_both_ways(trace):
    piped = mmtrace("export", "-", input=DEMO.read_text()).stdout
    assert mmtrace("replay", "-", input=piped).stdout.startswith(
        "<stdin>: 14 proofs: 14 verified\nTaken on trust"
    )
    assert mmtrace("validate", "-", input=piped).returncode == 0
    assert (
        mmtrace("dag", "-", input=piped).stdout == mmtrace("dag", trace).stdout == mmtrace("dag", DEMO).stdout
    )


def test_the_order_line_of_mp2(trace):
    assert json.loads(mmtrace("reorder", trace, "-t", "mp2", "--format", "jsonl").stdout) == {
        "theorem": "mp2",
        "status": "verified",
        "checked": False,
        "policy": "min-cost",
        "tree": True,
        "premises": [[], [], [], [1, 2], [0, 3]],
        "order": [1, 2, 3, 0, 4],
        "original": {"space": 3, "cumulative_cost": 9, "mean_index_distance": 2.0, "adjacency_rate": 0.5},
        "reordered": {"space": 2, "cumulative_cost": 7, "mean_index_distance": 1.5, "adjacency_rate": 0.5},
        "lower_bound": 7,
        "optimal": True,
    }


def test_show_prints_the_stack_with_or_without_syntax(trace):
    logical, whole = (
        mmtrace("replay", trace, "--show", "-t", "mp2", *flag).stdout for flag in ([], ["--syntax"])
    )
    assert "( ps -> ch )" in logical and "wph" not in logical
    assert "wph" in whole


def test_weights_and_merging_change_the_dag():
    source = BASE + "${ two.1 $e |- o = o $. two.2 $e |- o = o $. two $a |- o $. $}"
    source += " p $p |- o $= zero refl zero refl two $."
    plain, merged = (
        json.loads(mmtrace("dag", "-", *flags, input=source).stdout)
        for flags in ([], ["--merge-duplicates", "--weight", "symbols"])
    )
    assert (plain["premises"], merged["premises"], merged["weights"]) == ([[], [], [0, 1]], [[], [0]], [4, 2])


def test_a_large_library_gets_a_summary_unless_theorems_are_chosen():
    summary, listings = (
        mmtrace("reorder", "-", *t, input=many_theorems(200)).stdout for t in ([], ["-t", "*"])
    )
    assert summary.count("\n") < 60 and "200" in summary
    assert listings.count("refl") == 200


def test_worksheets_go_to_a_file_or_a_folder(tmp_path):
    assert mmtrace("reorder", DEMO, "--format", "mmp").returncode == 2
    mmtrace("reorder", DEMO, "--format", "mmp", "-t", "chain*", "-o", tmp_path / "many")
    mmtrace("reorder", DEMO, "--format", "mmp", "-t", "chain", "-o", tmp_path / "one.mmp")
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["chain.mmp", "chain3.mmp", "many", "one.mmp"]
    assert (tmp_path / "one.mmp").read_text() == (tmp_path / "many/chain.mmp").read_text()


def test_a_page_needs_one_theorem(tmp_path):
    assert mmtrace("view", DEMO, "-o", tmp_path / "page.html").returncode == 2
    assert mmtrace("view", DEMO, "-t", "ladder", "-o", tmp_path / "page.html").returncode == 0
    assert "ladder" in (tmp_path / "page.html").read_text()


@pytest.mark.parametrize("command", ["verify", "validate", "replay", "dag", "reorder"])
@pytest.mark.parametrize(
    "content", [b"<html>", b"\0\1\2" * 99, b"version https://git-lfs.github.com/spec/v1"]
)
def test_a_wrong_kind_of_file_gets_one_line(command, content):
    result = mmtrace(command, "-", input=content, text=False)
    assert (result.returncode, result.stdout, result.stderr.count(b"\n")) == (1, b"", 1)


def test_a_trace_and_a_database_are_not_mistaken_for_each_other(trace):
    assert "this file is a trace" in mmtrace("verify", trace).stderr
    assert "this file is a Metamath database" in mmtrace("replay", DEMO).stderr
    assert "is empty" in mmtrace("validate", "-", input="").stderr


def test_a_file_name_is_only_text(tmp_path):
    path = tmp_path / os.fsdecode(b"\x1b[31m caf\xe9.mm")
    path.write_text(BASE + "p $p t o $= ta $.")
    for command in (["verify"], ["verify", "--json"], ["export"]):
        result = mmtrace(*command, path)
        assert result.returncode == 1
        assert "\x1b" not in result.stdout + result.stderr


@pytest.mark.slow
def test_a_progress_bar_appears_only_on_a_terminal():
    command = [*COMMAND, "export", debian("set.mm"), "-o", os.devnull]
    ours, theirs = pty.openpty()
    with subprocess.Popen(command, stderr=theirs) as process:
        shown = b""
        while b"%" not in shown and b"proofs" not in shown:
            shown += os.read(ours, 100)
        process.terminate()
    assert b"Exporting  [" in shown
    assert "Exporting" not in mmtrace(*command[3:]).stderr


@pytest.mark.slow
def test_prmunb_as_in_the_paper():
    arguments = ["reorder", debian("set.mm"), "-t", "prmunb", "--policy", "su,cumul-su", "--format", "jsonl"]
    order = json.loads(mmtrace(*arguments).stdout)
    figures = [(order[key]["space"], order[key]["cumulative_cost"]) for key in ("original", "reordered")]
    assert figures == [(9, 224), (6, 137)]
