"""Everything that one engine makes of an input, in a form that can be compared with the other's."""

from contextlib import suppress

import mmtrace
from mmtrace.exporter import open_source
from mmtrace.verifier import InputError, UsageError
from mmtrace.verifier.database import catalogue, packed_engine

ENGINES = ("plain", "packed")
FORMATS = [
    {"level": "full"},
    {"level": "essential", "descriptions": True},
    {"format": "steps", "descriptions": True},
]


def facts(verdict):
    return {key: value for key, value in vars(verdict).items() if not key.startswith("_")}


def proofs(source, engine, **options):
    with open_source(source, engine=engine, **options) as opened:
        found = [(each.dag, each.frame, each.status, each.description) for each in opened.proofs()]
    return found, facts(opened.verdict)


def on_database(path, engine, **options):
    """The verdict, and the bytes and DAGs of every proof that can be had."""
    results = [facts(mmtrace.verify(path, engine=engine, **options))]
    output = path.parent / "output"
    with suppress(InputError):
        for format in FORMATS:
            results.append(facts(mmtrace.export(path, output, engine=engine, **format, **options)))
            results.append(output.read_bytes())
        results.append(proofs(path, engine, **options))
    return results


def on_trace(path, engine, **options):
    results = [facts(mmtrace.replay(path, engine=engine, **options))]
    try:
        results.append(proofs(path, engine))
    except (InputError, UsageError) as error:
        results.append(str(error))
    return results


def assert_engines_agree(judge, path, **options):
    plain, packed = (judge(path, engine, **options) for engine in ENGINES)
    assert plain == packed
    return plain[0]


def packed_proofs(path, **options):
    """The theorems that the packed engine verifies by itself; None if it hands over the reading too."""
    try:
        database = mmtrace.load(path, engine="packed", **options)
    except InputError:
        return None
    engine, statements = packed_engine(database), catalogue(database)
    return engine and [statements.label(each) for each in statements.numbers("p") if engine.proves(each)]
