"""Past a limit comes a refusal, and below it success, both within a cap on memory and processor time."""

import json
import resource

import inputs
import pytest
import zstandard
from samples import BASE
from support import DEMO, mmtrace


def capped(*arguments, **options):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    return mmtrace(*arguments, preexec_fn=cap, **options)


def assert_refused(result, limit):
    assert result.returncode == 1
    assert f"raise it with --limit {limit}=N" in result.stderr


def doubling(times, more=""):
    return f"{BASE} twice $a t a a $. p $p t o $= zero {'twice ' * times}{more} $."


@pytest.mark.parametrize("command", ["verify", "export", "reorder"])
def test_sixty_doublings(command):
    assert_refused(capped(command, "-", input=doubling(60)), "expression-length")


def test_many_expressions_that_are_each_short_enough():
    assert_refused(capped("verify", "-", input=doubling(20, "succ " * 10_000)), "proof-size")


def test_replay_has_the_same_limits():
    trace = mmtrace("export", DEMO).stdout
    assert_refused(capped("replay", "-", "--limit", "expression-length=20", input=trace), "expression-length")


def test_nesting():
    source = "${ " * 100_001 + "$} " * 100_001
    assert_refused(capped("verify", "-", input=source), "nesting")
    assert capped("verify", "-", "--limit", "nesting=100001", input=source).returncode == 0


def test_include_depth(tmp_path):
    for depth in range(1500):
        (tmp_path / f"{depth}.mm").write_text(f"$[ {(depth + 1) % 1500}.mm $]")
    assert_refused(capped("verify", tmp_path / "0.mm"), "include-depth")
    assert capped("verify", tmp_path / "0.mm", "--limit", "include-depth=1500").returncode == 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "start", "limit"),
    [
        ("replay", b'{"record":"header","format":"', "line-length"),
        ("dag", b'{"theorem":"', "line-length"),
        ("verify", b"$( ", "database-size"),
    ],
)
def test_a_small_file_that_unpacks_to_eight_gigabytes(tmp_path, command, start, limit):
    (tmp_path / "bomb.zst").write_bytes(zstandard.compress(start) + zstandard.compress(b"a" * 2**24) * 512)
    assert_refused(capped(command, tmp_path / "bomb.zst"), limit)


def test_an_endless_number_in_a_compressed_proof():
    result = capped("verify", "-", input=f"{BASE} p $p t o $= ( zero ) {'Y' * 3_000_000}A $.")
    assert result.returncode == 1 and "this number is past" in result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("shape", "size"),
    [("chain", 100_000), ("wide", 100_000), ("nested", 10_000), ("disjoint", 5000), ("library", 100_000)],
)
def test_large_inputs_below_the_limits(tmp_path, shape, size):
    (tmp_path / "db.mm").write_text(getattr(inputs, shape)(size))
    for command in ("export db.mm -o t", "replay t --database db.mm", "reorder t --format csv"):
        result = capped(*command.split(), cwd=tmp_path)
        assert result.returncode == 0, (command, result.stderr)


def test_typing_in_an_ambiguous_grammar(tmp_path):
    text = "I " * 3000 + "U"
    grammar = "$c w |- I U $. $v x y $. wx $f w x $. wy $f w y $. e $a w $. i $a w x I $. xy $a w x y $."
    (tmp_path / "db.mm").write_text(f"{grammar} any $a |- x $. p $p |- {text} $= ? $.")
    row = json.dumps({"theorem": "p", "step": 1, "label": "any", "premises": [], "expr": f"|- {text}"})
    options = ["--database", tmp_path / "db.mm", "--limit", "proof-size=10000000"]
    assert_refused(capped("replay", "-", *options, input=row), "proof-size")


def test_rows_whose_formulas_double_at_each_step(tmp_path):
    (tmp_path / "db.mm").write_text(f"{BASE} ${{ up.1 $e |- a $. up $a |- [ a a ] $. $}} p $p |- o $= ? $.")
    rows = [{"step": 1, "label": "?", "premises": [], "expr": "|- o"}]
    rows += [{"step": n + 1, "label": "up", "premises": [n], "expr": None} for n in range(1, 60)]
    text = "".join(json.dumps(row | {"theorem": "p"}) + "\n" for row in rows)
    assert_refused(capped("replay", "-", "--database", tmp_path / "db.mm", input=text), "proof-size")
