"""A fuzzer for step rows and essential traces. What is called verified must pass `verify` once written.

With the extra `fuzz` and an interpreted install:

    python tests/fuzz/steps.py CORPUS_FOLDER -max_total_time=600
"""

import json
import sys
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from targets import FIXTURES, limits, mutate_json

# Ambiguous, left-recursive and with an empty rule; `twin` is not context-free. `false` has no proof.
EXTRA = """
$c w I U $. $v u v $. wu $f w u $. wv $f w v $. e $a w $. i $a w u I $. uv $a w u v $. twin $a w u U u $.
${ cut.1 $e |- u I v $. cut $a |- u v $. $} ${ less.1 $e |- I I I $. less $p |- I $=
e e i e e i i less.1 cut cut $. $} false $p |- ( ph -> ps ) $= ? $.
"""


@cache
def database():
    from mmtrace.verifier import parse

    return parse((FIXTURES / "demo.mm").read_text() + EXTRA, limits=limits())


def steps(data, folder):
    from mmtrace import InputError, UsageError, export, replay, verify

    path, out = folder / "input", folder / "out.mm"
    path.write_bytes(data)
    verdict = replay(path, database=database(), limits=limits())
    assert all(map(str, verdict.diagnostics))
    if verdict.status != "failed":
        written = export(path, out, format="mm", database=database(), limits=limits())
        assert (written.status, written.verified) == (verdict.status, verdict.verified), written.diagnostics
        assert verify(out, "false").status == "incomplete"
    with suppress(InputError, UsageError):
        written = export(path, out, format="mm", limits=limits())
        assert all(map(str, written.diagnostics))
        assert not any("would change" in each.message for each in written.diagnostics)
        if written.status != "failed":
            assert verify(out, limits=limits()).verified == written.verified


def seeds(folder):
    from mmtrace import export

    yield (FIXTURES / "cases" / "ill-typed.jsonl").read_bytes().replace(b'"bad"', b'"false"')
    for theorem in ("weaken", "twice", "self", "less", "false"):
        export(database(), folder / "seed", theorem, level="essential")
        yield (folder / "seed").read_bytes()
        for name in ("seed.parquet", "seed.gz", "seed"):
            export(database(), folder / name, theorem, format="steps")
            yield (folder / name).read_bytes()
        rows = [
            json.loads(line) | {"substitution": {}} for line in (folder / "seed").read_text().splitlines()
        ]
        yield "".join(json.dumps(row) + "\n" for row in rows).encode()
        yield json.dumps(rows, indent=1).encode()


def main():
    import importlib

    import atheris

    with atheris.instrument_imports(include=["mmtrace"]):
        importlib.import_module("mmtrace.exporter.mm.writing")
    corpus = Path(sys.argv[1]).resolve()
    corpus.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(seeds(Path(folder))):
            (corpus / f"seed-{number}").write_bytes(seed)
        arguments = [sys.argv[0], str(corpus), f"-artifact_prefix={corpus}/", *sys.argv[2:]]
        atheris.Setup(arguments, lambda data: steps(data, Path(folder)), custom_mutator=mutate_json)
        atheris.Fuzz()


if __name__ == "__main__":
    main()
