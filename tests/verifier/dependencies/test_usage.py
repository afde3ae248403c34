import orjson
import pytest
from samples import codes
from support import FIXTURES, mmtrace

from mmtrace import verify
from mmtrace.verifier import parse

LIBRARY = """$c t |- o f $. $v x $. tx $f t x $. to $a t o $. tf $a t f x $. any $a |- x $. spare $a |- f x $.
${ up.1 $e |- x $. up $a |- f x $. twice $p |- f f x $= tx tf tx up.1 up up $. $}
low $p |- o $= ( to any spare ) AB $. mid $p |- f f o $= to low twice $. top $p |- f f o $= mid $.
last $a |- o $.
"""


def checked(directives, text=LIBRARY, **options):
    return verify(parse(f"{text}\n$( $j {directives} $)"), verify_usage=True, **options)


@pytest.mark.parametrize(
    ("label", "route"),
    [
        ("any", "top -> mid -> low -> any"),
        ("mid", "top -> mid"),
        ("tf", "top -> mid -> twice -> tf"),
        ("up.1", "top -> mid -> twice -> up.1"),
    ],
)
@pytest.mark.parametrize("engine", ["plain", "packed"])
def test_any_label_is_checked_at_any_depth(label, route, engine):
    verdict = checked(f"usage 'top' avoids 'last' '{label}';", engine=engine)
    (error,) = verdict.diagnostics
    assert (verdict.status, error.code, error.theorem, error.line) == ("failed", "usage-broken", "top", 6)
    assert error.message.endswith(route)


@pytest.mark.parametrize(
    ("directives", "expected"),
    [
        ("usage 'top' avoids 'spare' 'last' 'top'; usage 'any' avoids 'to'; primitive 'usage';", []),
        ("usage 'top' avoids 'absent' 'any'; usage 'gone' avoids 'any';", ["unknown", "broken", "unknown"]),
        ('syntax "t"; usage /* why */ "top" avoids any;', ["broken"]),
        ("usage 'top' avoids 'any'", ["malformed", "broken"]),
        ("usage 'top' avoid 'any'; usage; usage 'top' avoids;", ["malformed"] * 3),
        ("primitive 'to' usage 'top' avoids 'any';", ["malformed"]),
        ("usage 'top avoids 'any';", ["malformed"]),
    ],
)
def test_what_cannot_be_checked_is_a_warning(directives, expected):
    verdict = checked(directives)
    assert codes(verdict) == [f"usage-{each}" for each in expected]
    assert (verdict.status == "failed") == ("broken" in expected)


def test_a_selection_and_a_failed_proof():
    directives = "usage 'top' avoids 'any'; usage 'low' avoids 'to';"
    assert [each.theorem for each in checked(directives, theorems="low").diagnostics] == ["low"]
    assert codes(checked(directives, LIBRARY.replace(") AB", ") BA"), theorems="top")) == ["usage-broken"]


def test_a_directive_in_an_included_file(tmp_path):
    (tmp_path / "rules.mm").write_text("$( $j usage 'top' avoids 'up'; $)")
    (tmp_path / "db.mm").write_text(f"$[ rules.mm $] {LIBRARY}")
    (error,) = verify(tmp_path / "db.mm", verify_usage=True).diagnostics
    assert error.file.endswith("rules.mm") and verify(tmp_path / "db.mm").diagnostics == []


def test_the_flag():
    result = mmtrace("verify", FIXTURES / "cases" / "avoids.mm", "--verify-usage", "--json")
    (error,) = orjson.loads(result.stdout)["diagnostics"]
    assert result.returncode == 1 and "dry -> wet -> ax-luck" in error["message"]
