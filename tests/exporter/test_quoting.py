import csv
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mmtrace.exporter.quoting import csv_cell, latex_text
from mmtrace.render import file_name
from mmtrace.verifier import printable


def is_portable(name):
    device = re.match(r"(?i)(con|prn|aux|nul|com\d|lpt\d)\.", name)
    return re.fullmatch(r"\w[\w.~-]{,200}", name, re.ASCII) and not device


@pytest.mark.parametrize("label", ["mp2", "pm2.21", "ax-mp", "19.21t", "con1", "com12"])
def test_a_plain_label_is_its_own_file_name(label):
    assert file_name(label, ".mmp") == label + ".mmp"


def test_file_names_are_portable_and_distinct(hostile_texts):
    theorems = [
        "",
        ".",
        "a/b",
        "a\\b",
        "a_b",
        "a:b",
        "idalt",
        "idALT",
        "IDalt",
        "con",
        "CON",
        "nul.x",
        "com1",
    ]
    theorems += ["x" * 999, "x" * 1000, "\ud800", "mp2\n", "mp2", file_name("idALT", ""), *hostile_texts]
    names = [file_name(theorem, ".mmp") for theorem in theorems]
    assert all(map(is_portable, names))
    assert len({name.lower() for name in names}) == len(theorems)


@given(st.text() | st.text("=+-@'\",; \t\rx"))
def test_a_csv_cell_is_one_cell_and_no_formula(text):
    [[cell, _]] = csv.reader([csv_cell(text) + ",end"])
    assert not cell.lstrip().startswith(tuple("=+-@"))
    assert cell.removeprefix("'") == printable(text)


def test_latex_has_no_active_character(hostile):
    escapes = (
        r"\\[#$%&_{}]|\\text(backslash|asciicircum|asciitilde|less|greater|bar)\{\}|\\symbol\{34\}|\{[-'`,]\}"
    )
    rest = re.sub(escapes, "", latex_text(hostile))
    assert rest.isascii() and rest.isprintable()
    assert not set(rest) & set('\\{}#$%&_^~<>|"')
