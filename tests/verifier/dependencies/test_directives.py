import pytest

from mmtrace.verifier import parse
from mmtrace.verifier.dependencies.directives import directives


@pytest.mark.parametrize(
    ("comment", "read"),
    [
        ("$j syntax 'wff';syntax '|-' as \"wff\" ;;", [["syntax", "wff"], ["syntax", "|-", "as", "wff"]]),
        ("\r\n$j\tbound 'it''s' \"a;b\" 'c' + 'd' '';", [["bound", "it's", "a;b", "cd", ""]]),
        ("$j /* don't; */ primitive/* x */'wn' '/*'; /* a; */", [["primitive", "wn", "/*"]]),
        ("$j garden_path ( A => ( ph ;", [["garden_path", "(", "A", "=>", "(", "ph"]]),
        ("About $j primitive 'wn';", []),
        ("$j", []),
    ],
)
def test_the_words_of_each_directive(comment, read):
    found = directives(parse(f"$c a $. $( {comment} $)"))
    assert [[each.keyword, *each.arguments] for each in found] == read
    assert not any(each.fault for each in found)


@pytest.mark.parametrize(("rest", "cause"), [("", "';'"), ("'wi;", "string"), ("/* wi;", "remark")])
def test_a_directive_that_breaks_off_keeps_its_words(rest, cause):
    (found,) = directives(parse(f"$c a $. $( $j primitive 'wn' {rest} $)"))
    assert found.arguments == ["wn"] and cause in found.fault
