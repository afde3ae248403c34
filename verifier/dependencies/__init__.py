"""What rests on what in a library, and what the library's comments say may be relied on.

A theorem *cites* the statements that its proof names, and *rests on* those and on all that they rest on.
A *gap* is a theorem whose proof is incomplete or fails.
"""
