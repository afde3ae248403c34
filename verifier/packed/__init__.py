"""The packed engine: an accelerator that keeps a database in a few arrays of integers.

It never reports a fault. It either gives the result that the plain parser or machine would give, or raises
Handover, and the caller does the same work the plain way. So faults, `?` steps, limits and rare forms are
judged and explained in one place only.

Reading an attribute that holds an array costs more than indexing it, so each loop first binds its arrays to
locals. A loop's unused counter has a name, since mypyc makes an object of `_`. Interpreted, all this is
slower than the plain machine, and is used only if asked for.
"""
