"""The faults that reading a database finds, each cause once."""

from typing import Final, final

from mmtrace.runtime.diagnostics import Diagnostic, clip
from mmtrace.verifier.source.files import SourceFile

_REPEATS_NAMED: Final = 8


@final
class Faults:
    def __init__(self, strict: bool) -> None:
        self.strict = strict
        self.errors: dict[tuple[SourceFile, int], Diagnostic] = {}  # at most one for a place
        self.warnings: dict[str, Diagnostic] = {}
        self.causes: dict[str, tuple[SourceFile, int]] = {}
        self.repeats: dict[tuple[SourceFile, int], dict[str, None]] = {}
        self.stopped = False  # whether the rest of the text is left unread
        # Names that unreadable or missing text may have declared. Using one is not reported as a new fault.
        self.lost_names: set[str] = set()
        self.any_label_lost = False
        self.any_symbol_lost = False

    def error(self, file: SourceFile, offset: int, cause: Diagnostic) -> None:
        if (file, offset) not in self.errors and not self.stopped:
            self.errors[file, offset] = file.error(offset, cause).diagnostic
            # Anything else would have a fault at every dollar sign.
            self.stopped = not file.has_statements

    def stop(self, file: SourceFile, offset: int, cause: Diagnostic) -> None:
        """Report a fault after which the rest of the text cannot be understood, and stop reading."""
        self.error(file, offset, cause._replace(message=f"{cause.message}; the rest is not read"))
        self.stopped = True

    def is_repeat(self, key: str, owner: str) -> bool:
        """Whether the cause `key` is reported already. If so, the statement `owner` joins that report."""
        place = self.causes.get(key)
        if place is not None and owner:
            self.repeats.setdefault(place, {})[owner] = None
        return place is not None

    def first_of(self, key: str, file: SourceFile, offset: int, cause: Diagnostic) -> None:
        self.causes[key] = file, offset
        self.error(file, offset, cause)

    def depart(self, file: SourceFile, offset: int, cause: Diagnostic) -> None:
        if self.strict:
            self.error(file, offset, cause)
        elif cause.code not in self.warnings:
            self.warnings[cause.code] = file.locate(offset, cause)._replace(severity="warning")

    def all_errors(self) -> list[Diagnostic]:
        errors = []
        for place, error in self.errors.items():
            owners = list(self.repeats.get(place, {}))
            if owners:
                more = f" and {len(owners) - _REPEATS_NAMED:,} more" if len(owners) > _REPEATS_NAMED else ""
                named = ", ".join([clip(owner, 80) for owner in owners[:_REPEATS_NAMED]])
                error = error._replace(message=f"{error.message} (likewise in {named}{more})")
            errors.append(error)
        return errors
