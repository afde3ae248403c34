import json

import jsonschema
import pytest
from support import DEMO, ROOT, mmtrace

from mmtrace.schemas import FORMATS, json_schema


@pytest.mark.parametrize("name", FORMATS)
def test_the_kept_schema_matches_the_models(name):
    """After a change to a model, `make schemas` writes the files again."""
    assert json.loads((ROOT / "schemas" / f"{name}.schema.json").read_text()) == json_schema(name)


@pytest.mark.parametrize(
    ("name", "command"),
    [
        ("trace", "export"),
        ("trace", "export --level essential"),
        ("steps", "export --format steps"),
        ("steps", "export --format steps --policy su"),
        ("mmverify", "export --format mmverify"),
        ("dag", "dag --weight symbols"),
        ("order", "reorder --format jsonl"),
        ("order", "reorder --format jsonl --policy su"),
        ("verdict", "verify --json"),
        ("replay", "replay --json"),
    ],
)
def test_an_independent_validator_accepts_real_output(name, command):
    source = DEMO.read_text() + "bad $p |- ( ph -> all x ph ) $= wph tx ax-vacuous $."
    source += " open $p |- ( ph -> ph ) $= ? self $."
    if name == "replay":
        source = mmtrace("export", "-", input=source).stdout
    output = mmtrace(*command.split(), "-", input=source).stdout
    values = list(map(json.loads, [output] if name == "mmverify" else output.splitlines()))
    validator = jsonschema.Draft202012Validator(json_schema(name))
    assert values
    assert [error.message for value in values for error in validator.iter_errors(value)] == []


@pytest.mark.parametrize(
    "event", [{"op": "push", "step": 1}, {"op": "pop", "step": 0}, {"op": "jump", "step": 1}]
)
def test_the_independent_validator_refuses_a_bad_event(event):
    record = {
        "record": "proof",
        "theorem": "p",
        "status": "failed",
        "expr": "t",
        "hypotheses": [],
        "disjoint": [],
    }
    validator = jsonschema.Draft202012Validator(json_schema("trace"))
    assert validator.is_valid({**record, "events": []})
    assert not validator.is_valid({**record, "events": [event]})
