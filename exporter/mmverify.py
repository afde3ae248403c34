"""All the steps of each proof, as mmverify.py's JSON exporter lists them."""

from contextlib import closing

import orjson

from mmtrace.exporter.files import FileWriter
from mmtrace.exporter.step_rows import Row
from mmtrace.importer.formats.mmverify import TURNSTILE
from mmtrace.importer.readers import Reader
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT, pushes
from mmtrace.reconstruction.writers import Logged
from mmtrace.runtime.diagnostics import Diagnostic, quote
from mmtrace.runtime.outputs import Output
from mmtrace.verifier.log import Log
from mmtrace.verifier.verdicts import note

Part = tuple[bytes, list[Diagnostic]]


class MmverifyWriter(FileWriter[Part]):
    needs_syntax = True

    def logged(self, proof: Logged) -> Part:
        member = orjson.dumps({proof.frame.label: mmverify_rows(proof.log)})[1:-1]
        return member, _misread_typecodes(proof.frame.label, proof.log)

    def join(self, results: list[Part]) -> Part:
        text = b",\n".join(member for member, _ in results)
        return text and self.compress(text), [each for _, warnings in results for each in warnings]

    def write(self, reader: Reader, output: Output) -> None:
        opening = b"{\n"
        with closing(reader.run(self)) as parts:
            for text, warnings in parts:
                note(reader.verdict, warnings)
                if text:
                    output.write(opening)
                    output.write_compressed(text)
                    opening = b",\n"
        output.write(b"\n}\n" if opening == b",\n" else b"{\n}\n")


def _misread_typecodes(theorem: str, log: Log) -> list[Diagnostic]:
    """The format does not say which arguments are premises, so its readers take those of typecode `|-`."""
    for rule in dict.fromkeys(log.rules):
        for hypothesis in () if rule is None else rule.hypotheses:
            typecode = hypothesis.expr.partition(" ")[0]
            if (hypothesis.kind == "essential") != (typecode == TURNSTILE):
                message = (
                    f"the mmverify format takes the steps of typecode '{TURNSTILE}' for the premises, but "
                    f"{hypothesis.label} is {hypothesis.kind} and has typecode {quote(typecode)}; a DAG read "
                    "from this file will be wrong, so export a trace for that"
                )
                return [Diagnostic("mmverify-typecode", message, "warning", theorem=theorem)]
    return []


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
