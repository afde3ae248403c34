"""Each case gets the verdict of its folder, and for the cause that its first comment names."""

import pytest
from samples import CONFORMANCE_FOLDERS, DEBIAN_PROOFS, codes, judge
from support import FIXTURES, debian

from mmtrace.verifier import load, verify

CASES = {name: sorted((FIXTURES / "conformance" / name).glob("*.mm")) for name in CONFORMANCE_FOLDERS}
CAUSES_AND_LINES = {
    "char-control-in-comment": ("control-character", 11),
    "comment-nested": ("comment-nested", 11),
    "comment-unclosed": ("comment-unclosed", 12),
    "compressed-dangling-prefix": ("number-unfinished", 11),
    "compressed-digit": ("letter-invalid", 11),
    "compressed-huge-number": ("number-out-of-range", 11),
    "compressed-list-unclosed": ("list-unclosed", 11),
    "compressed-lowercase": ("letter-invalid", 11),
    "compressed-mandatory-in-list": ("list-mandatory", 11),
    "compressed-out-of-range": ("number-out-of-range", 12),
    "compressed-z-first": ("save-first", 11),
    "decl-constant-as-variable": ("symbol-redeclared", 12),
    "decl-constant-twice": ("symbol-redeclared", 11),
    "decl-old-variable-as-constant": ("symbol-redeclared", 14),
    "decl-symbol-undeclared": ("symbol-undeclared", 11),
    "decl-variable-while-active": ("symbol-redeclared", 12),
    "dv-after-theorem": ("disjoint-missing", 16),
    "dv-dummy-not-declared": ("disjoint-missing", 20),
    "dv-holds-constant": ("disjoint-constant", 11),
    "dv-not-declared": ("disjoint-missing", 17),
    "dv-one-variable": ("disjoint-short", 11),
    "dv-shared-variable": ("disjoint-shared", 17),
    "dv-variable-repeated": ("disjoint-repeat", 11),
    "float-missing": ("floating-missing", 12),
    "float-two-active": ("floating-twice", 14),
    "hyp-essential-mismatch": ("hypothesis-mismatch", 16),
    "hyp-floats-moved-first": ("hypothesis-mismatch", 18),
    "hyp-mismatch-without-variables": ("hypothesis-mismatch", 16),
    "hyp-out-of-scope-compressed": ("hypothesis-inactive", 15),
    "hyp-out-of-scope": ("hypothesis-inactive", 14),
    "include-half-statement": ("statement-unfinished", 2),
    "include-missing": ("include-missing", 11),
    "label-bad-character": ("label-character", 11),
    "label-equals-constant": ("label-is-symbol", 11),
    "label-used-twice": ("label-twice", 15),
    "proof-empty": ("proof-empty", 11),
    "proof-stack-left-over": ("stack-left-over", 11),
    "proof-stack-underflow": ("stack-underflow", 11),
    "proof-wrong-result": ("wrong-result", 11),
    "proof-wrong-typecode": ("typecode-mismatch", 13),
    "ref-forward": ("cites-later", 11),
    "ref-self": ("cites-itself", 11),
    "scope-block-unclosed": ("block-unclosed", 11),
    "scope-constant-in-block": ("constant-in-block", 12),
    "scope-extra-close": ("block-not-open", 11),
    "scope-variable-after-block": ("variable-inactive", 15),
    "statement-unfinished": ("statement-unfinished", 12),
    "token-dollar-in-symbol": ("dollar-in-token", 11),
    "token-keyword-glued": ("keyword-glued", 11),
    "token-unknown-keyword": ("keyword-unknown", 11),
    "typecode-is-variable": ("typecode-variable", 11),
    "unknown-step-hides-nothing": ("wrong-result", 12),
}
DEPARTURES = {
    "char-non-ascii-in-comment": "non-ascii-comment",
    "compressed-z-twice": "save-twice",
    "format-explicit-packed": "format-explicit",
    "format-explicit": "format-explicit",
    "format-packed": "format-packed",
    "include-in-block": "include-in-block",
    "scope-variable-other-type": "variable-retyped",
    "ws-vertical-tab": "vertical-tab",
}


def cases(folder):
    return pytest.mark.parametrize("path", CASES[folder], ids=lambda path: path.stem)


def test_no_case_is_missing():
    assert {path.stem for path in CASES["reject"]} == set(CAUSES_AND_LINES)
    assert {path.stem for path in CASES["tolerate"]} == set(DEPARTURES)
    assert CASES["accept"] and CASES["incomplete"]


@cases("accept")
@pytest.mark.parametrize("strict", [False, True])
def test_accept(path, strict):
    verdict = judge(path, strict=strict)
    assert (verdict.status, verdict.diagnostics) == ("verified", [])
    assert verdict.verified > 0


@cases("tolerate")
def test_tolerate(path):
    lenient, strict = judge(path), judge(path, strict=True)
    assert (lenient.status, strict.status) == ("verified", "failed")
    assert codes(lenient) == codes(strict) == [DEPARTURES[path.stem]]


@cases("incomplete")
@pytest.mark.parametrize("strict", [False, True])
def test_incomplete(path, strict):
    verdict = judge(path, strict=strict)
    assert (verdict.status, codes(verdict)) == ("incomplete", ["incomplete"])


@cases("reject")
@pytest.mark.parametrize("strict", [False, True])
def test_reject(path, strict):
    verdict = judge(path, strict=strict)
    [error] = [diagnostic for diagnostic in verdict.diagnostics if diagnostic.severity == "error"]
    assert verdict.status == "failed"
    assert (error.code, error.line) == CAUSES_AND_LINES[path.stem]
    assert error.file.endswith("half.mm" if path.stem == "include-half-statement" else path.name)


@pytest.mark.slow
@pytest.mark.parametrize("name", DEBIAN_PROOFS)
def test_debian_database(name):
    verdict = verify(load(debian(name)), jobs=None)
    assert (verdict.status, verdict.verified) == ("verified", DEBIAN_PROOFS[name])
