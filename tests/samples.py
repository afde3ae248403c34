"""Small databases and traces that tests build and take apart."""

import orjson
from support import DEMO

from mmtrace.exporter import export
from mmtrace.verifier import InputError, Verdict, load, parse, verify

BASE = """
$c t |- o s [ ] = # $.
$v a b c $.
ta $f t a $.  tb $f t b $.  tc $f t c $.
zero $a t o $.  succ $a t s a $.  pair $a t [ a b ] $.
refl $a |- a = a $.
${ sym.1 $e |- a = b $.  sym $a |- b = a $. $}
${ $d a b $.  apart $a |- a # b $. $}
"""
CONFORMANCE_FOLDERS = ("accept", "tolerate", "incomplete", "reject")
DEBIAN_PROOFS = {
    "demo0.mm": 1,
    "miu.mm": 1,
    "peano.mm": 0,
    "big-unifier.mm": 2,
    "hol.mm": 138,
    "ql.mm": 1138,
    "nf.mm": 6001,
    "iset.mm": 8990,
    "set.mm": 37759,
}


def judge(source, **options):
    """The verdict on a path or on source text, whether the fault is in a proof or before."""
    try:
        return verify((parse if isinstance(source, str | bytes) else load)(source, **options))
    except InputError as error:
        return Verdict(error.diagnostics)


def codes(verdict):
    return [diagnostic.code for diagnostic in verdict.diagnostics]


def many_theorems(count):
    """A database that is large enough for workers when `count` is a few thousand."""
    proofs = (
        f"th{i} $p |- s s o = s s o $= zero succ succ zero succ succ zero succ succ refl sym $."
        for i in range(count)
    )
    return BASE + "\n".join(proofs) + "\n"


def read_records(path):
    return [orjson.loads(line) for line in path.read_bytes().splitlines()]


def write_records(path, records):
    path.write_bytes(b"".join(orjson.dumps(record) + b"\n" for record in records))
    return path


def exported(folder, source=DEMO, *selection, **options):
    """The records that exporting a path or source text gives."""
    path = folder / "exported.jsonl"
    export(parse(source) if isinstance(source, str) else load(source), path, *selection, **options)
    return read_records(path)


def named(records, label):
    return next(record for record in records if label in (record.get("theorem"), record.get("label")))
