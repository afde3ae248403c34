"""Make a proof of each derivation in a prover's output."""

import re
from collections.abc import Iterator
from functools import partial
from graphlib import CycleError, TopologicalSorter

from mmtrace.importer.formats.documents import Document, Layout, Passage, name_from, read_text
from mmtrace.importer.formats.entries import Entry, Reading
from mmtrace.importer.formats.tstp.parts import Part, parts_of
from mmtrace.importer.formats.tstp.records import Comment, Record
from mmtrace.importer.formats.tstp.steps import Step, linked, role_of
from mmtrace.importer.formats.tstp.tokens import canonical, unquoted
from mmtrace.importer.inputs import Input
from mmtrace.reconstruction.pruning import used_vertices
from mmtrace.runtime.diagnostics import Diagnostic, InputError, clip, quote

_FALSE = re.compile(r"(?:\$false|~\$true|\[\])(?:\|(?:\$false|~\$true))*+")
_BRACKETS_AND_SPACES = str.maketrans("", "", "() ")
_JOINT_LABEL = "refutations"
_HOW_TO_ASK = "ask E for one with --proof-object --tstp-out, or Vampire with --proof tptp"


def tstp_entries(source: Input, reading: Reading) -> Iterator[Entry]:
    place = Diagnostic("tstp", "", file=source.name)
    for part in parts_of(read_text(source, reading.limits), place, reading):
        theorem = part.problem or name_from(source)
        yield Entry(
            theorem, partial(_document, part, place._replace(line=part.line, theorem=theorem), reading)
        )


def _document(part: Part, place: Diagnostic, reading: Reading) -> Document:
    opening, records, declared = _sorted_out(part, place, reading)
    if not records:
        message = (
            "the proof that starts here is in the prover's own format, not in TSTP"
            if part.form
            else "there is no derivation here, or it is in the prover's own format and not in TSTP"
        )
        raise InputError(place._replace(message=f"{message}; {_HOW_TO_ASK}"))
    steps = linked(records, declared, place, reading.warn)
    ends = _refutations(steps, place) or [_last_inference(steps, place, reading)]
    if len(ends) > 1:
        message = (
            f"the derivation has {len(ends):,} refutations that no record joins; they are ordered together, "
            f"as the premises of an added last step, '{_JOINT_LABEL}'"
        )
        reading.warn(place._replace(message=message, severity="warning"))
        steps.append(Step(_JOINT_LABEL, "plain", part.line, Passage("", ends, _JOINT_LABEL, "$false"), []))
    conclusion = len(steps) - 1 if len(ends) > 1 else ends[0]
    passages = [step.passage for step in steps]
    unused = _unused(steps, conclusion)
    if reading.prune:
        for number in unused:
            passages[number] = passages[number]._replace(text="")
    elif unused:
        message = (
            f"the conclusion does not use {len(unused):,} of the {len(records):,} formulas, such as this "
            "one; they are left out of the DAG, and --format tstp keeps them"
        )
        first = steps[unused[0]].line
        reading.warn(place._replace(code="step-unused", message=message, severity="warning", line=first))
    mark = f"{part.form or 'Derivation'} for {' '.join(str(place.theorem).split())}\n"
    layout = Layout("tstp", f"% SZS output start {mark}{opening}", passages, f"% SZS output end {mark}")
    document = Document(str(place.theorem), layout, conclusion, False)
    if not all(steps[number].role for number in document.kept):
        document.status = "incomplete"
    return document


def _sorted_out(part: Part, place: Diagnostic, reading: Reading) -> tuple[str, list[Record], set[str]]:
    """The text that must come first, the records that are steps, and the names of the other records.

    A comment joins the text of the record after it. Those before the first record are about them all.
    """
    opening: list[str] = []
    records: list[Record] = []
    declared: set[str] = set()
    comments = opening
    for item in part.items:
        if isinstance(item, Comment):
            comments.append(f"{item.text}\n")
        elif isinstance(item, Record):
            text = "".join([*(() if comments is opening else comments), item.text, "\n"])
            comments = []
            if item.language in ("include", "tpi") or role_of(item, place) in ("type", "logic"):
                opening.append(text)
                declared.add(canonical(item.fields[0]))
            else:
                records.append(item._replace(text=text))
        elif isinstance(item, Diagnostic):
            if item.severity == "error":
                raise InputError(item._replace(theorem=place.theorem))
            reading.warn(item._replace(theorem=place.theorem))
    return "".join(opening), records, declared


def _refutations(steps: list[Step], place: Diagnostic) -> list[int]:
    """The last step of each refutation.

    That is a `$false`, or a theorem drawn from one, that leads to no other such step.
    """
    order = _premises_first(steps, place)
    after_false: set[int] = set()
    ends: set[int] = set()
    for number in order:
        passage = steps[number].passage
        if _FALSE.fullmatch(passage.expr.translate(_BRACKETS_AND_SPACES)):
            after_false.add(number)
            ends.add(number)
        elif not after_false.isdisjoint(passage.cited):
            after_false.add(number)
            if steps[number].role in ("theorem", "conjecture"):
                ends.add(number)
    superseded: set[int] = set()
    for number in reversed(order):
        if number in ends or number in superseded:
            superseded.update(steps[number].passage.cited)
    return sorted(ends - superseded)


def _last_inference(steps: list[Step], place: Diagnostic, reading: Reading) -> int:
    """The conclusion of a derivation that refutes nothing: the last inference that no step cites."""
    cited = {premise for step in steps for premise in step.passage.cited}
    ends = [number for number, step in enumerate(steps) if step.passage.cited and number not in cited]
    if not ends:
        raise InputError(place._replace(message=f"there is no derivation here; {_HOW_TO_ASK}"))
    last = steps[ends[-1]]
    message = f"no formula is $false, so {quote(unquoted(last.name))} is taken for the conclusion"
    reading.warn(place._replace(message=message, severity="warning", line=last.line))
    return ends[-1]


def _premises_first(steps: list[Step], place: Diagnostic) -> list[int]:
    try:
        return list(TopologicalSorter(dict(enumerate(each.passage.cited for each in steps))).static_order())
    except CycleError as error:
        cycle = [steps[number] for number in reversed(error.args[1])]
        message = f"the records form a cycle: {clip(' cites '.join(step.name for step in cycle))}"
        raise InputError(place._replace(message=message, line=cycle[0].line)) from None


def _unused(steps: list[Step], conclusion: int) -> list[int]:
    """The records that could be deleted.

    One that an alternative source names is needed. So is a definition: Leo-III uses but never cites them.
    """
    definitions = [number for number, step in enumerate(steps) if step.role == "definition"]
    links = [*(step.passage.cited + step.alternatives for step in steps), [conclusion, *definitions]]
    needed = set(used_vertices(links, len(steps)))
    return [number for number, step in enumerate(steps) if step.role and number not in needed]
