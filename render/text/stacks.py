"""The verifier's stack during a proof, as text."""

from collections.abc import Iterator

from mmtrace.reconstruction.proofs import Proof, StackState
from mmtrace.render.errors import RenderError
from mmtrace.render.text.columns import Column, length, pad, paragraph, table
from mmtrace.runtime.arguments import expect, expect_width
from mmtrace.runtime.diagnostics import printable

_TOP_SHOWN = 6  # how many entries of the stack a row shows


def stack_table(proof: Proof, *, syntax: bool = False, width: int = 100) -> str:
    """A column for each state of the stack, as in the paper; if those do not fit, a row for each move."""
    width = expect_width(width)
    if not expect("proof", proof, Proof).has_events:
        raise RenderError(f"{proof.theorem} comes without stack events; use a database or a trace")
    moves = list(proof.stack_states(syntax))
    lines = _columns(moves, width) or _rows(moves, width)
    return "\n".join([*paragraph(f"{proof.theorem}: the stack after each step", width), "", *lines]) + "\n"


def _stacks(moves: list[StackState]) -> Iterator[list[StackState]]:
    """The stack after each move, bottom first. The same list is changed and yielded each time."""
    stack: list[StackState] = []
    for move in moves:
        stack[len(stack) - move.popped :] = [move]
        yield stack


def _columns(moves: list[StackState], width: int) -> list[str]:
    """The table with a column for each state of the stack; or nothing, if that would be too wide."""
    if len(moves) > width:
        return []
    stacks = [[], *([printable(entry.expr) for entry in stack] for stack in _stacks(moves))]
    feet = ["start", *(f"{move.step} {_action(move)}" for move in moves)]
    widths = [max(map(length, [foot, *stack])) for foot, stack in zip(feet, stacks, strict=True)]
    rule = "+" + "+".join("-" * (each + 2) for each in widths) + "+"
    if len(rule) > width:
        return []
    depth = max(map(len, stacks))
    rows = [[stack[level] if level < len(stack) else "" for stack in stacks] for level in range(depth)]
    *body, foot = ("| " + " | ".join(map(pad, row, widths)) + " |" for row in [*reversed(rows), feet])
    return [rule, *body, rule.replace("-", "="), foot, rule]


def _rows(moves: list[StackState], width: int) -> list[str]:
    columns = [Column("step", right=True), Column("label"), Column("pops", right=True)]
    columns += [Column("depth", right=True), Column("stack, top last", most=60), Column("pushes")]
    rows = []
    for move, stack in zip(moves, _stacks(moves), strict=True):
        top = ["..."] * (len(stack) > _TOP_SHOWN) + [str(entry.step) for entry in stack[-_TOP_SHOWN:]]
        rows.append(
            [str(move.step), _action(move), str(move.popped or ""), str(len(stack)), " ".join(top), move.expr]
        )
    return table(columns, rows, width, False)


def _action(move: StackState) -> str:
    return "(recall)" if move.recalled else printable(move.label)
