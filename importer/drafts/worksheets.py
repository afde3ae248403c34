"""Take an unfinished worksheet of mmj2 or yamma as a draft, and give it back filled in."""

import re
from collections.abc import Iterator
from itertools import combinations, count

from mmtrace.importer.drafts.drafts import CheckedStep, Draft, Line
from mmtrace.importer.formats.worksheets import FOOTER, HEADER, WORK_VARIABLE, Statement, Steps, statements
from mmtrace.runtime.diagnostics import Diagnostic, InputError
from mmtrace.verifier import Frame
from mmtrace.verifier.catalogue import Catalogue
from mmtrace.verifier.log import UNKNOWN_LABEL
from mmtrace.verifier.source.statements import THEOREM


def worksheet_draft(sheet: list[Statement], draft: Draft, catalogue: Catalogue) -> Draft:
    """`draft` names the theorem. If the database lacks it, the worksheet states a new one."""
    stated = catalogue.find(draft.theorem or "")
    goal = stated.expr if stated is not None and stated.kind == THEOREM else None
    after = re.search(r"LOC_AFTER=\s*+([-.\w]+)", sheet[0].text) if sheet[0].head == HEADER else None
    draft = draft._replace(is_new=goal is None, after=after and after[1], line=sheet[0].line)
    try:
        steps = Steps(sheet, draft.place(Diagnostic("worksheet", "")))
    except InputError as error:
        return draft._replace(diagnostics=(error.diagnostic,))
    lines = [_line(steps, index) for index in range(len(steps.heads))]
    conclusion = steps.find("qed")
    if conclusion is not None:
        qed = lines.pop(conclusion)
        if goal is not None and qed.expr not in (None, goal):
            message = "the 'qed' step is not what the database states for this theorem"
            cause = Diagnostic("wrong-result", message, expected=goal, found=qed.expr, step=qed.step)
            return draft._replace(diagnostics=(draft.place(cause, qed),))
        lines.append(qed._replace(expr=qed.expr or goal))
    return draft._replace(
        lines=lines,
        disjoint=steps.disjoint,
        description=steps.description,
        sheet="".join(each.text for each in sheet),
        is_finished=conclusion is not None and not steps.unfinished,
    )


def _line(steps: Steps, index: int) -> Line:
    """A step as a line of a draft. A formula that holds a work variable counts as left out."""
    head, statement = steps.heads[index], steps.statements[index]
    expr = " ".join(statement.words())
    return Line(
        index + 1,
        None if not expr or WORK_VARIABLE.search(expr) else expr,
        None if head.label in ("", UNKNOWN_LABEL) or head.label.startswith("#") else head.label,
        tuple(None if each is None else each + 1 for each in head.premises) or None,
        steps.passages[index].is_hypothesis,
        head.line,
        statement.text,
    )


def filled_in(
    sheet: str, checked: list[CheckedStep], frame: Frame, pairs: tuple[tuple[str, str], ...]
) -> str:
    """The worksheet with what was found. Its comments, step names and layout stay as they were."""
    steps = Steps(list(statements(sheet)), Diagnostic("worksheet", ""))
    hypotheses = {label: expr for label, kind, expr in frame.hypotheses if kind == "essential"}
    own = {number: head.name for number, head in enumerate(steps.heads, 1)}
    unused = (name for name in (f"d{number}" for number in count(1)) if steps.find(name) is None)
    taken: set[str] = set()
    names: dict[int, str] = {}
    for step in checked:
        name = own.get(step.step, "")
        names[step.step] = next(unused) if not name or name in taken else name
        taken.add(name)
    if steps.find("qed") is None:
        names[[step.step for step in checked if step.expr == frame.expr][-1]] = "qed"
    # Both editors write an invalid proof unless every hypothesis is listed, in the theorem's order.
    texts: list[tuple[str | None, str]] = []
    listed = {step.label for step in checked if names[step.step] != "qed"}
    for label, expr in hypotheses.items():
        if label not in listed:
            texts.append((label, f"h{next(unused)}::{label} {expr}\n"))
    for step in checked:
        is_hypothesis = step.label in hypotheses and names[step.step] != "qed"
        cited = ",".join(names[premise] for premise in step.premises)
        head = f"{'h' * is_hypothesis}{names[step.step]}:{cited}:{step.label}"
        if step.step in own:
            texts.append((step.label, _rewritten(steps, step, head, names[step.step])))
        else:
            texts.append((step.label, f"{head if step.label else 'qed::'} {step.expr}\n"))
    order: dict[str | None, int] = {label: at for at, label in enumerate(hypotheses)}
    if [label for label, _ in texts if label in order] != list(order):
        texts.sort(key=lambda each: order.get(each[0], len(order)))
    closing = _with_restrictions(steps.layout.closing, list(_missing(pairs, steps.disjoint)))
    return "".join([steps.layout.opening, *(text for _, text in texts), closing])


def _rewritten(steps: Steps, step: CheckedStep, head: str, name: str) -> str:
    """The passage of one of the author's steps, with the comments that lead up to it."""
    passage, statement = steps.passages[step.step - 1].text, steps.statements[step.step - 1]
    written = statement.text.rstrip()
    formula = written[len(statement.head) :]
    if step.status != "verified":
        head = statement.head if name == steps.heads[step.step - 1].name else f"{name}::"
    if step.expr is not None and formula.split() != step.expr.split():
        formula = f" {step.expr}"
    padding = len(formula) - len(formula.lstrip(" "))
    comments = passage[: passage.rindex(written)]
    return f"{comments}{head.ljust(len(statement.head) + padding - 1)} {formula[padding:]}\n"


def _missing(pairs: tuple[tuple[str, str], ...], groups: tuple[tuple[str, ...], ...]) -> Iterator[str]:
    given = {frozenset(pair) for group in groups for pair in combinations(group, 2)}
    return (f"$d {first} {second}\n" for first, second in pairs if frozenset((first, second)) not in given)


def _with_restrictions(closing: str, lines: list[str]) -> str:
    footer = re.search(rf"(?m)^{re.escape(FOOTER)}", closing)
    at = footer.start() if footer else len(closing)
    return f"{closing[:at]}\n{''.join(lines)}{closing[at:]}" if lines else closing
