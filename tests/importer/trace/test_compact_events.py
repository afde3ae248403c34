"""Reading events from their text gives what parsing the whole line gives."""

import random
import re

import pytest
from support import DEMO

from mmtrace.exporter import export, replay
from mmtrace.verifier import Selection, load

ODD_STEPS = [b"0", b"01", b"1.0", b"1e0", b"-1", b" 1", b"1 ", b"", b"true", b'"1"', b"1000000001", b"9" * 30]
ODD_KEYS = [b',"step":1', b',"st\\u0065p":1', b',"op":"pop"', b',"recalled":true', b',"note":"},{"', b","]


@pytest.fixture
def trace(tmp_path):
    export(load(DEMO), tmp_path / "true", Selection(("mp2", "reuse")))
    return (tmp_path / "true").read_bytes()


def both_ways(tmp_path, data):
    """A space after the events' key makes the reader parse each line whole."""
    for text in (data, data.replace(b'"events":[', b'"events": [')):
        (tmp_path / "t").write_bytes(text)
        result = replay(tmp_path / "t")
        # The parser that first meets a line that is not JSON gives the error its name.
        faults = [(fault.line, fault.event) for fault in result.diagnostics if fault.event is not None]
        yield result.status, faults


def test_an_odd_event_gets_the_same_verdict(tmp_path, trace):
    rng = random.Random(2026)
    numbers = list(re.finditer(rb'(?<="step":)\d+', trace))
    statuses = set()
    for _ in range(300):
        number = rng.choice(numbers)
        odd = rng.choice([*ODD_STEPS, *(number[0] + key for key in ODD_KEYS), number[0] + b" "])
        quick, whole = both_ways(tmp_path, trace[: number.start()] + odd + trace[number.end() :])
        assert quick == whole, (number, odd)
        statuses.add(quick[0])
    assert statuses == {"verified", "failed"}


@pytest.mark.parametrize("key", [b"step", b"st\\u0065p"])
def test_a_second_step_key_is_not_carried_from_one_event_to_another(tmp_path, trace, key):
    first = re.search(rb'"step":1(,"label":"\w+","expr":"[^"]+")', trace)[1]
    assert trace.count(first + b"}") > 1
    quick, whole = both_ways(tmp_path, trace.replace(first + b"}", first + b',"' + key + b'":1}'))
    assert quick == whole and quick[0] == "failed"
