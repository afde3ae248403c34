import pytest
from samples import BASE, read_records
from support import FIXTURES

import mmtrace
from mmtrace.verifier import parse

DESCRIBED = FIXTURES / "cases/described.mm"
TEXT = "Anything implies a known fact."


@pytest.mark.parametrize("engine", ["plain", "packed"])
@pytest.mark.parametrize(
    ("before", "description"),
    [
        ("$( One\r\n   line. $)", "One line."),
        ("$( First. $) $( Two\n\n  paragraphs, caf\u00e9. $)", "Two\n\nparagraphs, caf\u00e9."),
        ("$( Of the hypothesis. $) h $e |- o $.", None),
        ("$(\n=-=-=-=-\n A heading\n=-=-=-=-\n$)", None),
        ("$( ######\n   A banner\n   ###### $)", None),
        ("$( #### important: no heading $)", "#### important: no heading"),
        ("$( $j usage 'x'; $)", None),
        ("$( $)", None),
    ],
)
def test_the_description_is_the_comment_just_before(before, description, engine):
    database = parse(f"{BASE} {before} x $( not this $) $a t o $.", engine=engine)
    assert database.description("x") == description


@pytest.mark.parametrize("engine", ["plain", "packed"])
def test_only_a_comment_that_starts_with_its_mark_is_typesetting(engine):
    database = parse(BASE + "$( the $t comment is below $) $(\n $t x $)", engine=engine)
    assert database.typesetting() == ["\n $t x "]


def test_descriptions_are_in_data_only_when_asked_for(tmp_path):
    assert mmtrace.read_proof(DESCRIBED, "weak").description == TEXT
    for format, rows in (("events", [TEXT]), ("steps", [TEXT])):
        for wanted in (False, True):
            mmtrace.export(DESCRIBED, tmp_path / format, format=format, descriptions=wanted)
            found = [each["description"] for each in read_records(tmp_path / format) if "description" in each]
            assert found == rows * wanted
    assert "description" in read_records(tmp_path / "steps")[-1]
    assert mmtrace.read_proof(tmp_path / "events", "weak").description == TEXT
    assert [each.description for each in mmtrace.proofs(tmp_path / "events")] == [TEXT]
