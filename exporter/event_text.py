"""The events of a proof record, from their JSON, each checked by its pydantic schema."""

from collections.abc import Callable
from typing import Any, Final, final

from mypy_extensions import mypyc_attr

from mmtrace.verifier.log import POP, PUSH, RECALL, SAVE

EVENTS_KEY: Final = b',"events":['
_SHORT: Final = 64  # bytes; a longer event seldom comes again
_MOST_KNOWN: Final = 100_000


@final
@mypyc_attr(acyclic=True)
class Event:
    """`fields` is the validated JSON object."""

    __slots__ = ("fields", "op", "step")

    def __init__(self, fields: dict[str, Any]) -> None:
        name: str = fields["op"]
        self.op = (
            POP if name == "pop" else SAVE if name == "save" else RECALL if fields.get("recalled") else PUSH
        )
        self.step: int = fields["step"]
        self.fields = fields


@final
class EventText:
    """Most events in a trace repeat an earlier one to the byte, and each text need be validated only once."""

    def __init__(self, validate_json: Callable[[bytes], Any]) -> None:
        self.validate_json = validate_json
        self.known: dict[bytes, Event] = {}

    def events(self, line: bytes, head: bytes) -> list[Event] | None:
        """The events, if `line` is the object `head` with a last key `events` that is written compactly.

        The cuts may fall inside a string or a nested value. But if every piece is a valid event by itself,
        then none did; and otherwise the answer is None, and the caller must parse the line whole.
        """
        opening = head[:-1] + EVENTS_KEY + b"{"
        end = line.rfind(b"}]}")
        if end < len(opening) or line[end + 3 :].strip(b" \t\r\n") or not line.startswith(opening):
            return None
        if len(self.known) > _MOST_KNOWN:
            self.known.clear()
        events: list[Event] = []
        for piece in line[len(opening) : end].split(b"},{"):
            is_short = len(piece) <= _SHORT
            event = self.known.get(piece) if is_short else None
            if event is None:
                try:
                    event = Event(self.validate_json(b"{" + piece + b"}"))
                except ValueError:
                    return None
                if is_short:
                    self.known[piece] = event
            events.append(event)
        return events
