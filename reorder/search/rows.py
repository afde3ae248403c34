"""Lists of lists of integers, in the form that compiled code reads fastest."""

from librt.vecs import vec
from mypy_extensions import i64


def as_rows(lists: list[list[int]]) -> vec[vec[i64]]:
    """Each list as an array. A loop over an array checks no index, which is most of what an access costs.

    >>> [list(row) for row in as_rows([[4], [], [5, 6]])]
    [[4], [], [5, 6]]
    """
    return vec[vec[i64]]([vec[i64]([i64(entry) for entry in entries]) for entries in lists])
