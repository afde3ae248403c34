"""The search for quotes tests several bytes at once, so it is tried at each offset and beside each byte."""

import pytest

from mmtrace.importer.packed.strings import next_quote, string_end
from mmtrace.verifier.packed.names import Handover


@pytest.mark.parametrize("tail", [b"", b'#"!"#"!"#'])
def test_the_first_quote_is_found(tail):
    for byte in set(range(256)) - {ord('"')}:
        for length in range(17):
            assert next_quote(b'"' + bytes([byte]) * length + b'"' + tail, 1) == length + 1


def test_a_text_with_no_quote_is_handed_over():
    with pytest.raises(Handover):
        next_quote(b"x" * 20, 0)


@pytest.mark.parametrize("string", [b"", rb"a \" b", rb"/\\", rb"\\\"", rb"\"\\"])
def test_an_escaped_quote_ends_no_string(string):
    assert string_end(b'"' + string + b'","next"', 1) == len(string) + 1
