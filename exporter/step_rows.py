"""A proof as rows of logical steps."""

from typing import Any

from mmtrace.reconstruction.logical_steps import pushes
from mmtrace.verifier.frames import Frame
from mmtrace.verifier.log import Log

Row = dict[str, Any]


def step_rows(frame: Frame, essential: Log) -> list[Row]:
    rows: list[Row] = []
    stack: list[int] = []
    for step, recalled, popped in pushes(essential):
        del stack[len(stack) - popped :]
        stack.append(step)
        if not recalled:
            rows.append(_row(frame, essential, step, step, essential.arguments(step)))
            rows[-1]["stack"] = stack.copy()
    return rows


def reordered_rows(frame: Frame, essential: Log, order: list[int]) -> list[Row]:
    """`order` lists vertices, which count from 0; rows are numbered from 1 in that order.

    A premise with a higher number than its user is a claim. It is live from the row before its first use,
    so `live` is the board that `board_sizes` counts.
    """
    numbers = {vertex + 1: number for number, vertex in enumerate(order, 1)}
    premises = [[numbers[step] for step in essential.arguments(vertex + 1)] for vertex in order]
    last_use = {premise: number for number, cited in enumerate(premises, 1) for premise in cited}
    claims_of = {
        number: [step for step in dict.fromkeys(cited) if step > number]
        for number, cited in enumerate(premises, 1)
    }
    rows: list[Row] = []
    live: list[int] = []
    for number, vertex in enumerate(order, 1):
        claims = claims_of[number]
        mentioned = dict.fromkeys([*live, *claims, number, *claims_of.get(number + 1, [])])
        live = [step for step in mentioned if max(step, last_use.get(step, 0)) > number]
        if number == len(order):
            live.append(numbers[len(order)])
        rows.append(_row(frame, essential, vertex + 1, number, premises[number - 1]))
        rows[-1].update({"live": live, "original_step": vertex + 1})
        if claims:
            rows[-1]["claims"] = claims
    return rows


def _row(frame: Frame, essential: Log, step: int, number: int, premises: list[int]) -> Row:
    is_last = step == len(essential.labels) - 1
    return {
        "theorem": frame.label,
        "step": number,
        "label": essential.labels[step],
        "expr": frame.expr if is_last else essential.exprs[step],
        "premises": premises,
        "substitution": essential.substitutions.get(step, {}),
    }
