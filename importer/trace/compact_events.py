"""The events of a proof record, straight from their JSON text.

Most events differ from an earlier one only in their step number. Pydantic validates each such text once.
"""

from collections.abc import Callable
from typing import Any, Final, final

from mypy_extensions import i64

from mmtrace.importer.trace.stack_discipline import Event, EventReader
from mmtrace.runtime.diagnostics import Fault

EVENTS_KEY: Final = b',"events":['
_POP: Final = b'"op":"pop","step":'
_PUSH: Final = b'"op":"push","step":'
_SAVE: Final = b'"op":"save","step":'
_RECALLED: Final = b',"recalled":true'
_ZERO: Final = 48
_MOST_DIGITS: Final = 9
_SHORT: Final = 64  # bytes after the step number; a longer text seldom comes again
_MOST_KNOWN: Final = 10_000


def ends_with_events(line: bytes, start: int) -> bool:
    """Whether `events`, which opens at `start`, is surely the last key. The events are not parsed.

    A later key would follow a `]` and a comma. Those could also be inside a string, so False means "not
    sure".

    A key would come after a `]` and a comma. In a string those prove nothing, so False means only "perhaps".
    """
    at = line.find(b"]", start)
    while at >= 0:
        follower = line[at + 1 : at + _SHORT].lstrip()[:1]
        if follower in (b",", b"}", b""):
            return follower == b"}" and line[at + 1 :].strip(b" \t\r\n") == b"}"
        at = line.find(b"]", at + 1)
    return False


@final
class EventText:
    def __init__(self, validate_json: Callable[[bytes], Any]) -> None:
        self.validate_json = validate_json
        self.pop = self.validate(_POP + b"1")
        self.save = self.validate(_SAVE + b"1")
        self.recall = self.validate(_PUSH + b"1" + _RECALLED)
        self.pushes: dict[bytes, Event] = {}  # by the text after the step number

    def validate(self, piece: bytes) -> Event:
        return Event(self.validate_json(b"{" + piece + b"}"))

    def read(self, line: bytes, head: bytes, reader: EventReader) -> bool:
        """Feed the reader, if `line` is the object `head` with a last key `events` that is written compactly.

        The cuts may fall inside a string or a nested value. But if every piece is a valid event by itself,
        then none did. After any fault the answer is False, and the caller must parse the line whole.
        """
        opening = head[:-1] + EVENTS_KEY + b"{"
        end = line.rfind(b"}]}")
        if end < len(opening) or line[end + 3 :].strip(b" \t\r\n") or not line.startswith(opening):
            return False
        try:
            for piece in line[len(opening) : end].split(b"},{"):
                self.read_piece(piece, reader)
        except (ValueError, Fault):
            return False
        return True

    def read_piece(self, piece: bytes, reader: EventReader) -> None:
        is_pop = piece.startswith(_POP)
        start: i64 = len(_POP) if is_pop else len(_PUSH)
        end = start
        step: i64 = 0
        while end < len(piece) and end - start < _MOST_DIGITS and _ZERO <= piece[end] <= _ZERO + 9:
            step = step * 10 + piece[end] - _ZERO
            end += 1
        event: Event | None = None
        if step and piece[start] != _ZERO:
            if end == len(piece):
                event = self.pop if is_pop else self.save if piece.startswith(_SAVE) else None
            elif len(piece) - end <= _SHORT and piece.startswith(_PUSH):
                event = self.push(piece, end)
        if event is None:
            event = self.validate(piece)
            reader.read(event, event.step)
        else:
            reader.read(event, step)

    def push(self, piece: bytes, end: i64) -> Event | None:
        """The event whose step number ends at `end`, unless the rest could give it another number."""
        if len(piece) - end == len(_RECALLED) and piece.endswith(_RECALLED):
            return self.recall
        rest = piece[end:]
        event = self.pushes.get(rest)
        if event is None and rest.startswith(b",") and b'"step"' not in rest and b"\\u" not in rest:
            if len(self.pushes) >= _MOST_KNOWN:
                self.pushes.clear()
            event = self.pushes[rest] = self.validate(piece)
        return event
