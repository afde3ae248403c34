"""All the steps of each proof, as mmverify.py's JSON exporter lists them."""

from collections.abc import Iterable

import orjson

from mmtrace.exporter.batches import ExportJob
from mmtrace.exporter.step_rows import Row
from mmtrace.importer.logical_steps import UNKNOWN_TEXT, pushes
from mmtrace.importer.mmverify import TURNSTILE
from mmtrace.runtime.outputs import Output
from mmtrace.verifier import Verdict
from mmtrace.verifier.log import Log


class MmverifyJob(ExportJob):
    def part(self, batch: list[int]) -> tuple[Verdict, bytes]:
        verdict = Verdict()
        text = b",\n".join(
            orjson.dumps({outcome.frame.label: mmverify_rows(log)})[1:-1]
            for outcome, log in self.logs(batch, verdict)
        )
        return verdict, text and self.pack(text)

    def write(self, output: Output, parts: Iterable[bytes], verdict: Verdict) -> None:
        separator = b"\n"
        output.write(b"{")
        for part in filter(None, parts):
            output.write(separator)
            output.write_packed(part)
            separator = b",\n"
        output.write(b"\n}\n")


def mmverify_rows(log: Log) -> list[Row]:
    rows: list[Row] = []
    typecodes = [(expr or UNKNOWN_TEXT).partition(" ")[0] for expr in log.exprs]
    turnstiles: list[int] = []  # never changed in place, so that rows can share it
    for step, recalled, _ in pushes(log):
        before = turnstiles
        arguments: list[int] = [] if recalled else log.arguments(step)
        consumed = sum(1 for argument in arguments if typecodes[argument] == TURNSTILE)
        if consumed:
            turnstiles = turnstiles[:-consumed]
        if typecodes[step] == TURNSTILE:
            turnstiles = [*turnstiles, step]
        if not recalled:
            rows.append(
                {
                    "step": step,
                    "ref": log.labels[step],
                    "type": typecodes[step],
                    "expr": log.exprs[step] or UNKNOWN_TEXT,
                    "args": arguments,
                    "stack_turnstile_before": before,
                    "stack_turnstile_after": turnstiles,
                }
            )
    return rows
