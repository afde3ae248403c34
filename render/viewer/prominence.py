"""Tell substantial theorems from small rules of logic. This goes by citations alone, never by labels."""

from collections.abc import Mapping, Sequence

_MOST = 6  # key theorems in one proof,
_ONE_IN = 4  # and at most one in so many of all that it cites
_LEAST_SHARE = 3.5  # of work, to be a key theorem,
_LEAST_RATIO = 1 / 50  # and the least beside that of the proof's greatest


class Prominence:
    """The work that went into each theorem, counted in citations.

    A theorem's work is one for each statement that it cites, and a share of that statement's own work, which
    is divided among its users. So a long chain of lemmas counts in full for the theorem that it leads to,
    and a small rule that thousands cite counts for next to nothing.

    `cited` has what each statement cites, in the order of the database.

    >>> cited = {"a": [], "b": [], "c": [], "d": [], "lemma": [*"abcd"], "deep": [*"abcd", "lemma"]}
    >>> Prominence(cited | {"goal": [*"abc", "deep"]}).key_theorems([*"abc", "deep"])
    ['deep']
    """

    def __init__(self, cited: Mapping[str, Sequence[str]]) -> None:
        self.users = dict.fromkeys(cited, 0)
        for labels in cited.values():
            for label in labels:
                self.users[label] += 1
        self.work: dict[str, float] = {}
        self._shares: dict[str, float] = {}
        for label, labels in cited.items():
            self.work[label] = len(labels) + sum([self._shares[each] for each in sorted(labels)])
            self._shares[label] = self.work[label] / max(1, self.users[label])

    def key_theorems(self, cited: Sequence[str]) -> list[str]:
        """The few that stand out among those that one proof cites, the greatest first."""
        shares = self._shares
        ranked = sorted((-shares[label], label) for label in cited if shares.get(label, 0) >= _LEAST_SHARE)
        most = max(1, min(_MOST, len(cited) // _ONE_IN))
        return [label for share, label in ranked[:most] if share <= ranked[0][0] * _LEAST_RATIO]
