"""Rows are read in parts, by several workers, and still keep their lines and their order."""

import pytest

from mmtrace.importer.formats import step_rows
from mmtrace.importer.formats.step_rows import StepRows
from mmtrace.importer.inputs import Input
from mmtrace.runtime.diagnostics import InputError
from mmtrace.runtime.limits import Limits

THEOREMS = "aaaaaaabbbbbaaccccccccccccccbb"


@pytest.fixture
def lines(monkeypatch):
    monkeypatch.setattr(step_rows, "_PART", 100)
    return [f'{{"theorem":"{name}","step":{line},"expr":"x"}}' for line, name in enumerate(THEOREMS, 1)]


def reader(path, lines, jobs, **limits):
    path.write_text("\n".join(lines))
    return StepRows(Input(path), Limits(**limits), jobs)


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_row_keeps_its_line(tmp_path, lines, jobs):
    faulty = {4: "  ", 9: "[1]", 10: "{", 20: '{"theorem":3}', 30: '{"theorem":"b","st'}
    lines = [faulty.get(number, text) for number, text in enumerate(lines, 1)]
    rows = reader(tmp_path / "rows", lines, jobs)
    with rows.source:
        rows.read()
    found = {name: [row for run in runs for row in run.rows()] for name, runs in rows.runs.items()}
    sound = [(number, text.encode()) for number, text in enumerate(lines, 1) if number not in faulty]
    assert found == {name: [row for row in sound if THEOREMS[row[0] - 1] == name] for name in "abc"}
    strays = [(each.line, each.code) for each in rows.strays]
    assert strays == [(9, "schema"), (10, "json"), (20, "schema"), (30, "truncated")]


@pytest.mark.parametrize("jobs", [1, 2])
def test_faults_before_a_line_that_is_too_long_are_told(tmp_path, lines, jobs):
    lines[24:26] = ["{", "x" * 2000]
    rows = reader(tmp_path / "rows", lines, jobs, line_length=1000)
    with rows.source, pytest.raises(InputError) as raised:
        rows.read()
    assert (raised.value.diagnostic.code, raised.value.diagnostic.line) == ("limit-line-length", 26)
    assert [each.line for each in rows.strays] == [25]
