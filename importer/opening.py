"""Choose the reader for an input, by what the input holds and what its output needs."""

from mmtrace.importer.databases import DatabaseReader
from mmtrace.importer.drafts.forms import ROWS, is_text
from mmtrace.importer.inputs import Input, database_of
from mmtrace.importer.readers import Reader
from mmtrace.importer.ready_made import ENTRIES, ReadyMadeReader
from mmtrace.importer.replay.replaying import open_replay
from mmtrace.importer.replay.traces import TraceReplay
from mmtrace.importer.trace.proofs import TraceReader
from mmtrace.runtime.diagnostics import UsageError
from mmtrace.runtime.inputs import PathName
from mmtrace.runtime.options import Options
from mmtrace.verifier import Database, Selection


def open_input(source: PathName | Database, database: Database | None, options: Options) -> Database | Input:
    """Open an input: a database is loaded, and anything else is returned as an open file."""
    if isinstance(source, Database):
        loaded = database_of(source, options)
    else:
        opened = Input(source)
        if opened.kind != "database" or (database is not None and is_text(opened)):
            return opened
        with opened:
            loaded = opened.database(options)
    if database is not None:
        raise UsageError(f"{loaded.name} is a database itself; --database is for an input that lacks one")
    return loaded


def open_reader(
    source: Database | Input,
    selection: Selection,
    database: Database | None,
    options: Options,
    *,
    needs_events: bool = False,
    needs_syntax: bool = False,
    prune: bool = False,
) -> Reader:
    """With `database`, the proofs are checked on the way in, and drafts are filled in.

    `needs_events` and `needs_syntax` are those of the writer that is to take the proofs. The reader
    closes `source`.
    """
    if isinstance(source, Database):
        return DatabaseReader(source, selection, options)
    try:
        if database is None and source.kind == "trace":
            reader = TraceReader(source, selection, None, options)
            return (
                TraceReplay(source, selection, None, options, reader.lines)
                if needs_syntax and reader.records.essential
                else reader
            )
        if database is not None and source.kind != "empty" and (source.kind in ROWS or is_text(source)):
            from mmtrace.importer.drafts.sources import DraftReader

            return DraftReader(source, selection, database, options)
        if database is not None:
            return open_replay(source, selection, database, options)
        if needs_events and source.kind in ENTRIES:
            raise source.unwanted("a database or a trace")
        if source.kind not in ENTRIES:
            raise source.unwanted("a database, a trace, step rows, DAGs, a worksheet or TSTP")
        return ReadyMadeReader(source, selection, options, prune)
    except BaseException:
        source.close()
        raise
