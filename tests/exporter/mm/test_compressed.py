"""`save proof */compressed/fast` in `metamath` must change no byte of a proof that we write."""

import random
import re
import subprocess

import pytest
from support import debian, program

from mmtrace import export
from mmtrace.exporter.mm.compressed import Compressed, proof_lines

PROOFS = re.compile(r"(?s)\$=.*?\$\.")


def proofs_after_metamath(path):
    commands = [f'read "{path.name}"', "save proof */compressed/fast", "write source again.mm", "exit"]
    subprocess.run(
        [program("metamath"), "set scroll continuous", *commands], capture_output=True, cwd=path.parent
    )
    return PROOFS.findall((path.parent / "again.mm").read_text())


def written_again(source, folder):
    """The database with each proof first replaced by `?`, and then put back from its step rows."""
    (folder / "blank.mm").write_text(PROOFS.sub("$= ? $.", source.read_text()))
    export(source, folder / "rows.jsonl", format="steps")
    assert export(
        folder / "rows.jsonl", folder / "out.mm", format="mm", database=folder / "blank.mm"
    ).verified
    return folder / "out.mm"


def test_labels_of_many_lengths_at_many_indents(tmp_path):
    dice = random.Random(1)
    names = ["x" * dice.choice([1, 2, 4, 7, 20]) + str(number) for number in range(140)]
    lines = ["$c |- o $. ${ a $e |- o $. b $e |- o $. both $a |- o $. $}"]
    lines += [f"{name} $a |- o $." for name in names]
    for number in range(60):
        cited = dice.choices(names[: dice.choice([3, 30, 140])], k=dice.choice([1, 10, 25, 35, 300]))
        start = " " * dice.choice([0, 2, 5, 30]) + dice.choice(["", "", "\t", "${ $}   "])
        space = dice.choice("   \n")
        lines.append(f"{start}t{number} $p{space}|- o $= {cited[0]} {' both '.join([*cited[1:], ''])} $.")
    (tmp_path / "db.mm").write_text("\n".join(lines) + "\n")
    out = written_again(tmp_path / "db.mm", tmp_path)
    assert PROOFS.findall(out.read_text()) == proofs_after_metamath(out)


@pytest.mark.slow
def test_a_real_database_with_dummy_variables(tmp_path):
    out = written_again(debian("hol.mm"), tmp_path)
    assert PROOFS.findall(out.read_text()) == proofs_after_metamath(out)


@pytest.mark.parametrize("indent", ["  ", " " * 100])
def test_a_label_longer_than_a_line_gets_its_own(indent):
    lines = proof_lines(Compressed(0, ["x" * 90, "b"], [0, 1]), indent)
    assert indent + "x" * 90 in lines and "".join(lines).replace(" ", "") == f"(b{'x' * 90})BA$."
