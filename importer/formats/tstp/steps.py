"""The steps of a derivation, each linked to the steps that it cites."""

import re
from collections.abc import Callable
from typing import NamedTuple

from mmtrace.importer.formats.documents import Passage
from mmtrace.importer.formats.tstp.annotations import Mention, Source, read_source
from mmtrace.importer.formats.tstp.records import Record
from mmtrace.importer.formats.tstp.tokens import QUOTED, canonical, unquoted
from mmtrace.reconstruction.logical_steps import UNKNOWN_TEXT
from mmtrace.runtime.diagnostics import Diagnostic, InputError, quote
from mmtrace.verifier.log import UNKNOWN_LABEL

_NAME = re.compile(rf"{QUOTED}|[-+`]?[\w$]+")
_ROLE = re.compile(r"[a-z]\w*")
_GIVEN = ("axiom", "hypothesis", "definition", "assumption", "conjecture")  # roles that need no parent
_CONNECTIVE = re.compile(rf"({QUOTED})|\s*+(<=>|<~>|=>|<=|~\||~&|[|&])\s*+|\s+")
_MOST_WARNINGS = 10


class Step(NamedTuple):
    """One step of a derivation, or a *gap*: a stand-in for a parent that has no record.

    A gap has no role and no text. If a record lists several alternative sources, only the first gives
    premises; `alternatives` has the numbers of the steps that only the others cite.
    """

    name: str
    role: str
    line: int
    passage: Passage
    alternatives: list[int]


def role_of(record: Record, place: Diagnostic) -> str:
    """The role without its subrole: "type" for `type-datatype`. Raises InputError for a malformed record."""
    fields = record.fields
    if not 3 <= len(fields) <= 5 or not all(fields[:3]):
        message = "a record has a name, a role and a formula, and may have a source and notes"
    elif not _NAME.fullmatch(fields[0]):
        message = f"{quote(fields[0])} is not the name of a record"
    elif role := _ROLE.match(fields[1]):
        return role[0]
    else:
        message = f"{quote(fields[1])} is not the role of a record"
    raise InputError(place._replace(message=message, line=record.line))


def linked(
    records: list[Record], declared: set[str], place: Diagnostic, warn: Callable[[Diagnostic], None]
) -> list[Step]:
    """A step for each record, in order, and a gap just before the first to cite each missing parent.

    `declared` has the names of the type declarations, which are no steps and so no premises.
    """
    sources = [read_source("".join(record.fields[3:4])) for record in records]
    _report_foreign(records, sources, place, warn)
    names = _names(records, place)
    steps: dict[str, Step] = {}
    links: dict[str, tuple[list[str], list[str]]] = {}
    for record, source in zip(records, sources, strict=True):
        name, role = canonical(record.fields[0]), role_of(record, place)
        parents, others = links[name] = [], []
        for mention in source.mentions:
            parent = canonical(mention.name)
            # Some provers quote a number in one place and not in another.
            known = names.get(parent) or names.get(unquoted(parent)) or names.get(f"'{parent}'")
            if known and not (known is record and role in _GIVEN and not mention.within):
                (others if mention.is_alternative else parents).append(canonical(known.fields[0]))
            elif parent not in declared and _needs_record(mention, role):
                parents.append(parent)
                gap = Passage("", [], UNKNOWN_LABEL, UNKNOWN_TEXT)
                steps.setdefault(parent, Step(parent, "", record.line, gap, []))
        passage = Passage(record.text, [], source.rule or unquoted(name), _spaced(record.fields[2]))
        steps[name] = Step(name, role, record.line, passage, [])
    numbers = {name: number for number, name in enumerate(steps)}
    for name, (parents, others) in links.items():
        steps[name].passage.cited.extend(numbers[parent] for parent in parents)
        steps[name].alternatives.extend(numbers[other] for other in others)
    _warn_of_gaps([step for step in steps.values() if not step.role], place, warn)
    return list(steps.values())


def _report_foreign(
    records: list[Record], sources: list[Source], place: Diagnostic, warn: Callable[[Diagnostic], None]
) -> None:
    """Warn of the first source of a kind that TSTP does not define.

    If no other source gives an inference, that is an error instead.
    """
    for record, source in zip(records, sources, strict=True):
        if source.foreign:
            message = (
                f"the source {quote(source.foreign + '(...)')} is in the prover's own format, so its parents "
                "are not read; TSTP has 'inference(rule, info, parents)'"
            )
            cause = place._replace(message=message, line=record.line)
            if not any(each.rule or each.mentions for each in sources):
                raise InputError(cause)
            warn(cause._replace(severity="warning"))
            return


def _names(records: list[Record], place: Diagnostic) -> dict[str, Record]:
    names: dict[str, Record] = {}
    for record in records:
        if (first := names.setdefault(canonical(record.fields[0]), record)) is not record:
            message = f"the name {quote(unquoted(record.fields[0]))} is already used on line {first.line}"
            raise InputError(place._replace(message=message, line=record.line))
    return names


def _needs_record(mention: Mention, role: str) -> bool:
    """Whether a name that has no record is a missing parent, and not just a word about the formula's origin.

    Vampire writes the name of a rule where `introduced` has its parents, and some provers give `input` or the
    like as the whole source of an axiom.
    """
    if mention.is_alternative or mention.name == "unknown" or mention.within == "introduced":
        return False
    return mention.within == "inference" or not (role in _GIVEN or mention.name == "input")


def _warn_of_gaps(gaps: list[Step], place: Diagnostic, warn: Callable[[Diagnostic], None]) -> None:
    for count, gap in enumerate(gaps[:_MOST_WARNINGS], 1):
        message = f"the parent {quote(unquoted(gap.name))} has no record, so it is a gap in the proof"
        if count == _MOST_WARNINGS and len(gaps) > count:
            message += f"; so are {len(gaps) - count:,} more"
        warn(place._replace(code="incomplete", message=message, severity="warning", line=gap.line))


def _spaced(formula: str) -> str:
    """Spaces around the connectives, because E writes none and a listing breaks lines only at spaces.

    >>> _spaced("(p(X)|~q('a|b'))")
    "(p(X) | ~q('a|b'))"
    """
    return _CONNECTIVE.sub(lambda found: found[1] or (f" {found[2]} " if found[2] else " "), formula)
