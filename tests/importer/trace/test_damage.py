"""Seeded damage to a true trace. Whatever changes its meaning is refused, with the place."""

import copy
import random

import pytest
from samples import codes, exported, write_records
from support import DEMO

from mmtrace.exporter import export, open_source, replay, validate
from mmtrace.verifier import InputError, load

pytestmark = pytest.mark.parametrize("level", ["full", "essential"])


def other_text(text, rng):
    symbols = text.split(" ")
    index = rng.randrange(len(symbols))
    symbols[index] = rng.choice([each for each in ("ph", "ps", "ch", "->", "wff") if each != symbols[index]])
    return " ".join(symbols)


def rearrange(items, index, how):
    if how == "drop":
        del items[index]
    elif how == "repeat":
        items.insert(index, items[index])
    else:
        items[index - 1], items[index] = items[index], items[index - 1]


def alter_event(event, rng):
    key = rng.choice(sorted(key for key in event if event[key] != {}))
    if key == "substitution":
        variable = rng.choice(sorted(event[key]))
        event[key][variable] = other_text(event[key][variable], rng)
    else:
        choices = {"op": ["push", "pop", "save"], "step": range(1, 9), "label": ["wph", "ax-k", "mp2.1", "?"]}
        event[key] = other_text(event[key], rng) if key == "expr" else rng.choice(choices.get(key, [False]))


def only_saves_differ(before, after):
    """A save is a note for later recalls; one more, or one that is never used, means nothing."""
    return [e for e in before if e["op"] != "save"] == [e for e in after if e["op"] != "save"]


@pytest.mark.slow
def test_damaged_events(tmp_path, level):
    original = exported(tmp_path, level=level)
    refused = 0
    for seed in range(500):
        rng = random.Random(seed)
        index = rng.choice([i for i, record in enumerate(original) if "events" in record])
        record = copy.deepcopy(original[index])
        events = record["events"]
        at, how = rng.randrange(1, len(events)), rng.choice(["drop", "repeat", "swap", "alter", "alter"])
        alter_event(events[at], rng) if how == "alter" else rearrange(events, at, how)
        result = replay(write_records(tmp_path / "t", [*original[:index], record, *original[index + 1 :]]))
        if result.status == "verified":
            assert only_saves_differ(original[index]["events"], events), seed
            continue
        [error] = [each for each in result.diagnostics if each.code != "symbol-role"]
        assert (error.line, error.theorem) == (index + 1, record["theorem"]), seed
        assert min(at, len(events)) <= error.event <= len(events), seed
        refused += 1
    assert refused > 400


@pytest.mark.slow
def test_damaged_statements(tmp_path, level):
    """Alone, a trace can only show that its citations no longer fit; the database shows every change."""
    original, database = exported(tmp_path, level=level), load(DEMO)
    cited = {event.get("label") for record in original for event in record.get("events", [])}
    for seed in range(200):
        rng = random.Random(seed)
        records = copy.deepcopy(original)
        index = rng.randrange(1, len(records) - 1)
        record = records[index]
        how = rng.choice(["expr", "hypothesis", "drop", "repeat", "swap"])
        if how in ("expr", "hypothesis"):
            item = record if how == "expr" else rng.choice(record["hypotheses"])
            item["expr"] = other_text(item["expr"], rng)
        else:
            rearrange(record["hypotheses"], rng.randrange(len(record["hypotheses"])), how)
        if records != original:
            path = write_records(tmp_path / "t", records)
            assert index + 1 in [each.line for each in replay(path, database=database).diagnostics], seed
            if how == "expr" and ("events" in record or record["label"] in cited):
                assert replay(path).status == "failed", seed


@pytest.mark.parametrize("how", ["drop", "repeat", "swap"])
def test_damaged_records(tmp_path, level, how):
    original = exported(tmp_path, level=level)
    for index in range(1, len(original)):
        records = list(original)
        rearrange(records, index, how)
        labels = [record.get("label") or record.get("theorem") for record in records]
        intact = how != "repeat" and (records[0], records[-1]) == (original[0], original[-1])
        intact = intact and sum("events" in record for record in records) == original[-1]["proofs"]
        for position, record in enumerate(records):
            known = {
                *labels[:position],
                *(h["label"] for h in record.get("hypotheses", []) + record.get("dummies", [])),
            }
            intact = intact and all(e["label"] in known for e in record.get("events", []) if "label" in e)
        if level == "essential" and how == "drop" and original[index].get("expr", "").startswith("wff"):
            intact = False  # the substitutions can no longer be typed
        try:
            assert (replay(write_records(tmp_path / "t", records)).status == "verified") == intact, index
        except InputError as error:
            assert (index, how, error.diagnostic.code) == (1, "swap", "header-missing")


@pytest.mark.parametrize("suffix", ["", ".gz", ".zst"])
def test_every_reader_says_that_a_cut_trace_is_truncated(tmp_path, level, suffix):
    path = tmp_path / f"t{suffix}"
    export(load(DEMO), path, level=level)
    data = path.read_bytes()
    cuts = random.Random(1).sample(range(30, len(data) - 1), 20)
    for cut in cuts + ([] if suffix else [data.index(b"\n") + 1, data.rindex(b"\n", 0, -1) + 1]):
        path.write_bytes(data[:cut])
        for reader in (replay, validate, lambda path: list(open_source(path).proofs())):
            try:
                found = codes(reader(path))
            except InputError as error:
                found = [error.diagnostic.code]
            assert found == ["truncated"], cut
