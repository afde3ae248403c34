"""Restore a record that was loaded into a data tool and saved again.

DuckDB, pandas and Arrow give every object all the keys that any has, with null for those it lacked. pandas
makes floats of a column of integers with gaps, and Arrow makes a list of pairs of a map.
"""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import orjson


def plain_record(record: Mapping[str, Any]) -> dict[str, Any]:
    """Restore a record of a trace to the form in which we wrote it. The schema reports any other fault."""
    plain = _plain(record)
    if isinstance(plain.get("events"), list):
        plain["events"] = [plain_step(each) if isinstance(each, dict) else each for each in plain["events"]]
    if isinstance(plain.get("diagnostic"), dict):
        plain["diagnostic"] = _plain(plain["diagnostic"])
    return plain


def plain_step(step: Mapping[str, Any]) -> dict[str, Any]:
    """Restore an event or a step row. A null `expr` is kept, because it means that the formula is unknown."""
    plain = _plain(step)
    if "expr" in step:
        plain.setdefault("expr", None)
    if isinstance(plain.get("premises"), list | tuple):
        plain["premises"] = list(map(_value, plain["premises"]))
    if isinstance(plain.get("substitution"), list):
        plain["substitution"] = _map(plain["substitution"])
    elif isinstance(plain.get("substitution"), str):  # a column of DuckDB's type JSON
        with suppress(ValueError):
            plain["substitution"] = orjson.loads(plain["substitution"])
    return plain


def _plain(record: Mapping[str, Any]) -> dict[str, Any]:
    values = ((key, _value(value)) for key, value in record.items())
    return {key: value for key, value in values if value is not None}


def _value(value: Any) -> Any:
    if hasattr(value, "tolist"):  # numpy's arrays and numbers
        value = value.tolist()
    if isinstance(value, float):
        return None if value != value else int(value) if value.is_integer() else value
    return value


def _map(items: list[Any]) -> object:
    """The dict for a list of pairs. Any other list is returned as it is, for the schema to refuse."""
    try:
        pairs = [(item["key"], item.get("value")) if isinstance(item, dict) else item for item in items]
        if all(isinstance(pair, list | tuple) for pair in pairs):
            mapping = dict(pairs)
            if all(mapping[key] == value for key, value in pairs):
                return mapping
    except (KeyError, TypeError, ValueError):
        pass
    return items
