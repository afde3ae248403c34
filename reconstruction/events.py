"""The events of a proof as JSON objects, as a trace has them."""

from typing import Final

import orjson

from mmtrace.verifier.log import POP, PUSH, SAVE, Log, op_of, step_of

# Pops, saves and recalls are the same in every proof, and two events in three; each is serialised once.
_FRAGMENTS: Final[list[object]] = [None] * (1 << 17)


def event_objects(log: Log) -> list[object]:
    objects: list[object] = []
    for event in log.events:
        if op_of(event) == PUSH:
            step = step_of(event)
            push: dict[str, object] = {
                "op": "push",
                "step": step,
                "label": log.labels[step],
                "expr": log.exprs[step],
            }
            if log.essential and step in log.substitutions:
                push["substitution"] = log.substitutions[step]
            objects.append(push)
        elif event < len(_FRAGMENTS):
            fragment = _FRAGMENTS[event]
            if fragment is None:
                fragment = _FRAGMENTS[event] = orjson.Fragment(orjson.dumps(_bare(event)).decode())
            objects.append(fragment)
        else:
            objects.append(_bare(event))
    return objects


def _bare(event: int) -> dict[str, object]:
    if op_of(event) in (POP, SAVE):
        return {"op": "pop" if op_of(event) == POP else "save", "step": step_of(event)}
    return {"op": "push", "step": step_of(event), "recalled": True}
