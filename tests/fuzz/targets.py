"""What the fuzzer runs. Each target may raise only our own errors.

With the extra `fuzz` and an interpreted install:

    python tests/fuzz/targets.py database|trace|worksheet|tstp|draft CORPUS_FOLDER -max_total_time=600
"""

import json
import random
import sys
import tempfile
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

FIXTURES = Path(__file__).parent.parent.parent / "fixtures"


def limits():
    from mmtrace.verifier import Limits

    return Limits(
        expression_length=10_000, proof_size=1_000_000, line_length=1_000_000, database_size=1_000_000
    )


@cache
def demo():
    from mmtrace.verifier import load

    return load(FIXTURES / "demo.mm")


def database(data, folder):
    """Whatever parses must also export, and replay to the same verdict."""
    from mmtrace.exporter import export, replay
    from mmtrace.verifier import InputError, parse

    if b"/" in data:
        return  # an inclusion could then name any file on the machine
    try:
        parsed = parse(data, limits=limits())
    except InputError as error:
        assert str(error)
        return
    for level in ("full", "essential"):
        verdict = export(parsed, folder / "trace", level=level)
        assert all(map(str, verdict.diagnostics))
        replayed = replay(folder / "trace", database=parsed)
        assert (replayed.status, replayed.verified) == (verdict.status, verdict.verified), (
            replayed.diagnostics
        )


def trace(data, folder):
    from mmtrace.exporter import open_source, replay, validate
    from mmtrace.render import dag_line
    from mmtrace.verifier import InputError

    if not data.lstrip().startswith((b"{", b"[")) and b"/" in data:
        return  # as above, since this would be read as a database
    path = folder / "input"
    path.write_bytes(data)
    with suppress(InputError):
        assert all(map(str, validate(path, limits=limits()).diagnostics))
    for against in (None, demo()):
        with suppress(InputError):
            assert all(map(str, replay(path, database=against, limits=limits()).diagnostics))
    with suppress(InputError), open_source(path, limits=limits()) as source:
        assert all(dag_line(proof.dag) for proof in source.proofs())


def document(kind, data, folder):
    """A worksheet or derivation that is read must come back, in any order, as the same proof."""
    from mmtrace.exporter import open_source
    from mmtrace.importer.inputs import Input
    from mmtrace.render import listing, tstp, worksheet
    from mmtrace.verifier import InputError

    path = folder / "input"
    path.write_bytes(data)
    try:
        with Input(path) as opened:
            if opened.kind != kind:
                return
        proofs = list(open_source(path, limits=limits(), prune=len(data) % 2).proofs())
    except InputError as error:
        assert str(error)
        return
    for proof in proofs:
        order = proof.reorder("random")
        assert listing(proof, order)
        text = (tstp if kind == "tstp" else worksheet)(proof, order)
        if kind == "worksheet":
            assert worksheet(proof, order, editor="mmj2") and worksheet(proof, order, editor="yamma")
        elif data.isascii() and data.replace(b"\n", b"").decode().isprintable():
            path.write_text(text)
            [again] = open_source(path).proofs()
            assert sorted(again.dag.exprs) == sorted(proof.dag.exprs)


def draft(data, folder):
    """Whatever is called verified must verify once it is pasted, and a worksheet must come back finished."""
    import mmtrace
    from mmtrace.exporter.attempts import attempt_json
    from mmtrace.importer.drafts.checking import BUDGETS
    from mmtrace.render.text.attempts import attempt_text
    from mmtrace.verifier import parse

    BUDGETS.update(default=500)
    path = folder / "input"
    path.write_bytes(data)
    result = mmtrace.check(demo(), path)
    assert all(map(str, result.diagnostics))
    for attempt in result.attempts:
        assert attempt_json(attempt) and attempt_text(attempt, 80, False)
        if attempt.status == "verified" and attempt.theorem not in demo().theorems():
            pasted = parse((FIXTURES / "demo.mm").read_text() + attempt.text)
            assert mmtrace.verify(pasted, attempt.theorem).status == "verified"
    if len(result.attempts) == 1 and b":" in data:
        with suppress(mmtrace.Error):
            mmtrace.reorder_proofs(path, folder / "out.mmp", database=demo(), format="mmp", policy="original")


DOCUMENTS = {kind: partial(document, kind) for kind in ("worksheet", "tstp")}


def seeds(target, folder):
    from mmtrace.exporter import export
    from mmtrace.verifier import Selection

    if target is database:
        yield from (path.read_bytes() for path in sorted(FIXTURES.glob("conformance/*/*.mm")))
        return
    if target is draft:
        yield from (path.read_bytes() for path in sorted(FIXTURES.glob("worksheets/*")))
        yield from (path.read_bytes() for path in sorted(FIXTURES.glob("drafts/outline.*")))
        yield b"```\n$d x ph\n1. a $e |- ph $.\n2) |- ( ph ->\n  all x ph )\nax-mp |- all x ph $( c $)\n```\n"
        yield b'{"theorem":"weaken","attempt":1,"step":1,"label":"weaken.1","premises":[],"expr":"|- ph"}\n'
        yield b'[{"theorem":"chain3","step":2,"label":"chain","premises":[1,3],"expr":"|- ( ph -> ch )"}]'
        return
    if target in DOCUMENTS.values():
        yield from (path.read_bytes() for path in sorted(FIXTURES.glob(f"{target.args[0]}*/*")))
        return
    yield from (FIXTURES / "released/dags-v1.jsonl").read_bytes().splitlines()
    for theorem in ("weaken", "twice", "self"):
        for options in ({}, {"level": "essential"}, {"format": "mmverify"}):
            for name in ("seed", "seed.gz", "seed.zst"):
                export(demo(), folder / name, Selection((theorem,)), **options)
                yield (folder / name).read_bytes()


def places(value):
    for key in value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from places(value[key])


def mutate_json(data, max_size, seed):
    """Byte mutations seldom leave JSON whole, so half the time change one value instead."""
    import atheris

    rng = random.Random(seed)
    with suppress(ValueError, IndexError, RecursionError):
        if rng.random() < 0.5:
            records = list(map(json.loads, data.splitlines()))
            found = list(places(records))
            (holder, key), (other, name) = rng.choice(found), rng.choice(found)
            odd = rng.choice([None, True, 0, -1, 2**64, 1.0, "", "?", "failed", "essential", [], {}, [[]]])
            alike = [each[at] for each, at in found if at == key]
            value = rng.choice([odd, other[name], rng.choice(alike), rng.choice(alike)])
            if rng.random() < 0.2:
                del holder[key]
            else:
                holder[key] = json.loads(json.dumps(value))
            return "".join(json.dumps(each, separators=",:") + "\n" for each in records).encode()[:max_size]
    return atheris.Mutate(data, max_size)


def main():
    import contextlib
    import importlib

    import atheris

    with atheris.instrument_imports(include=["mmtrace"], exclude=["mmtrace.importer.drafts.search"]):
        importlib.import_module("mmtrace.exporter")
        importlib.import_module("mmtrace.render")
        importlib.import_module("mmtrace.importer.drafts.sources")
    target, corpus = (
        {"database": database, "trace": trace, "draft": draft, **DOCUMENTS}[sys.argv[1]],
        Path(sys.argv[2]).resolve(),
    )
    corpus.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for number, seed in enumerate(seeds(target, Path(folder))):
            (corpus / f"seed-{number}").write_bytes(seed)
        arguments = [sys.argv[0], str(corpus), f"-artifact_prefix={corpus}/", *sys.argv[3:]]
        options = {"custom_mutator": mutate_json} if target is trace else {}
        atheris.Setup(arguments, lambda data: target(data, Path(folder)), **options)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
