"""The linear relaxation of the scheduling problem, solved exactly as an integer minimum cut.

There is a node for each claim "i runs before j" that the partial order leaves open, and an arc for
each implication between two claims. A schedule is a closed set of claims. Every best schedule makes
all the claims of the least closed set of greatest gain, and the flow among the other claims tells
by how much any schedule misses the bound. docs/search.md has the proofs.
"""

from typing import Any

from mmtrace.reorder.search.cost.jobs import Job, Project, stages
from mmtrace.reorder.search.cost.tolls import Tolls


def network_size(project: Project) -> int:
    """An upper limit on the nodes and arcs that `relax` builds, and so on its memory."""
    size = len(project.jobs)
    return size * (size + 2 * sum(len(direct) for direct in project.preds))


def relax(project: Project) -> list[tuple[Project, Tolls]]:
    """Add the precedences that the cut settles, and split what is left into stages with their tolls.

    Within a stage, twice the objective of a schedule is its tolls plus a constant.
    """
    import numpy as np

    size = len(project.jobs)
    free = _free_pairs(project)
    first, second = np.nonzero(free)
    claim = np.zeros((size, size), np.int32)
    claim[first, second] = np.arange(len(first))
    delay = np.outer([job.length for job in project.jobs], [job.weight for job in project.jobs])

    # For a direct precedence a < b and a job i free of both, "i before a" implies "i before b",
    # and "b before i" implies "a before i". Both arcs are slack just when i runs between a and b.
    a = np.array([pred for direct in project.preds for pred in direct], np.intp)
    b = np.repeat(np.arange(size), [len(direct) for direct in project.preds])
    edge, i = np.nonzero(free[a] & free[b])
    a, b = a[edge], b[edge]
    tails = np.concatenate([claim[i, a], claim[b, i]])
    heads = np.concatenate([claim[i, b], claim[a, i]])
    chosen, flows = _best_closure((delay.T - delay)[free], tails, heads)

    unimplied = chosen.copy()
    unimplied[heads[chosen[tails]]] = False
    settled = _with_precedences(project, first[unimplied].tolist(), second[unimplied].tolist())
    if _precedences(settled) > _precedences(project) + int(chosen.sum()):
        # The chosen claims imply others, of which this flow knows nothing.
        return relax(settled)
    toll = flows[: len(i)] + flows[len(i) :]
    paid = (toll > 0) & ~(chosen[claim[i, a]] | chosen[claim[a, i]])
    return _share_out(project.jobs, stages(settled), np.stack([i, a, b, toll])[:, paid].tolist())


def _free_pairs(project: Project) -> Any:
    """Entry [i, j] says whether jobs i and j may run in either order."""
    import numpy as np

    size = len(project.jobs)
    packed = b"".join([before.to_bytes(size // 8 + 1, "little") for before in project.before])
    rows = np.frombuffer(packed, np.uint8).reshape(size, -1)
    follows = np.unpackbits(rows, axis=1, count=size, bitorder="little").view(bool)
    return ~(follows | follows.T | np.eye(size, dtype=bool))


def _best_closure(gains: Any, tails: Any, heads: Any) -> tuple[Any, Any]:
    """The least closed set of greatest gain, as a mask, and the flow on each implication."""
    import numpy as np
    from ortools.graph.python.max_flow import SimpleMaxFlow

    source, sink = len(gains), len(gains) + 1
    good, bad = np.flatnonzero(gains > 0), np.flatnonzero(gains < 0)
    unlimited = int(gains[good].sum()) + 1
    network = SimpleMaxFlow()
    arcs = network.add_arcs_with_capacity(tails, heads, np.full(len(tails), unlimited))
    network.add_arcs_with_capacity(np.full(len(good), source), good, gains[good])
    network.add_arcs_with_capacity(bad, np.full(len(bad), sink), -gains[bad])
    network.add_arc_with_capacity(source, sink, 0)
    status = network.solve(source, sink)
    if status != network.OPTIMAL:
        raise ArithmeticError(f"OR-Tools found no maximum flow: {status}")
    chosen = np.zeros(len(gains) + 2, bool)
    chosen[network.get_source_side_min_cut()] = True
    return chosen[:source], network.flows(arcs)


def _with_precedences(project: Project, firsts: list[int], seconds: list[int]) -> Project:
    preds = [direct.copy() for direct in project.preds]
    for first, second in zip(firsts, seconds, strict=True):
        preds[second].append(first)
    return Project(project.jobs, preds)


def _precedences(project: Project) -> int:
    return sum(before.bit_count() for before in project.before)


def _share_out(
    jobs: list[Job], parts: list[Project], columns: list[list[int]]
) -> list[tuple[Project, Tolls]]:
    """Give each toll to the stage of its three jobs. They share one, as the payer is free of both others."""
    shares = [(part, Tolls(part)) for part in parts]
    place = {job: (tolls, number) for part, tolls in shares for number, job in enumerate(part.jobs)}
    homes = [place[job][0] for job in jobs]
    numbers = [place[job][1] for job in jobs]
    payers, earlier, later, amounts = columns
    for index, payer in enumerate(payers):
        homes[payer].add(numbers[payer], numbers[earlier[index]], numbers[later[index]], amounts[index])
    return shares
