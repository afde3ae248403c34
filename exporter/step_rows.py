"""A proof as rows of logical steps."""

from mmtrace.importer.logical_steps import pushes
from mmtrace.verifier.log import Log

Row = dict[str, object]


def step_rows(theorem: str, essential: Log) -> list[Row]:
    rows: list[Row] = []
    stack: list[int] = []
    for step, recalled, popped in pushes(essential):
        del stack[len(stack) - popped :]
        stack.append(step)
        if not recalled:
            rows.append(_row(theorem, essential, step, step, essential.arguments(step)))
            rows[-1]["stack"] = stack.copy()
    return rows


def reordered_rows(theorem: str, essential: Log, order: list[int]) -> list[Row]:
    """`order` lists vertices, which count from 0; rows are numbered from 1 in that order."""
    numbers = {vertex + 1: number for number, vertex in enumerate(order, 1)}
    premises = [[numbers[step] for step in essential.arguments(vertex + 1)] for vertex in order]
    last_use = {premise: number for number, cited in enumerate(premises, 1) for premise in cited}
    rows: list[Row] = []
    live: list[int] = []
    for number, vertex in enumerate(order, 1):
        live = [step for step in live if last_use[step] > number]
        live.append(number)
        rows.append(_row(theorem, essential, vertex + 1, number, premises[number - 1]))
        rows[-1].update({"live": live, "original_step": vertex + 1})
    return rows


def _row(theorem: str, essential: Log, step: int, number: int, premises: list[int]) -> Row:
    return {
        "theorem": theorem,
        "step": number,
        "label": essential.labels[step],
        "expr": essential.exprs[step],
        "premises": premises,
        "substitution": essential.substitutions.get(step, {}),
    }
