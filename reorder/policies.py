"""The names of the policies and searches, and the orders that the paper's policies give."""

from functools import lru_cache
from typing import Final

from mmtrace.reorder.arguments import expect_dag, expect_seed
from mmtrace.reorder.dag import Dag
from mmtrace.reorder.errors import PolicyError
from mmtrace.reorder.ranks import ranked_order
from mmtrace.runtime.defaults import DEFAULT_SEED

POLICIES: Final = ("original", "random", "su", "cumul-su", "cumul-pred", "num-succ", "last-succ")
SEARCHES: Final = ("min-space", "min-cost", "no-worse", "black-white")


def check_policy(policy: str) -> str:
    """The standard spelling of a policy, a search or a comma-separated chain of policies.

    >>> check_policy(" SU, cumul_su")
    'su,cumul-su'
    """
    if not isinstance(policy, str):
        raise PolicyError(f"policy must be a str such as 'su,cumul-su', not {type(policy).__name__}")
    return _spelling(policy)


@lru_cache(maxsize=64)
def _spelling(policy: str) -> str:
    names = [name.strip().lower().replace("_", "-") for name in policy.split(",")]
    for name in names:
        if name in SEARCHES and len(names) > 1:
            raise PolicyError(f"{name} is a search and cannot be chained; chain {', '.join(POLICIES)}")
        if name not in POLICIES and name not in SEARCHES:
            raise PolicyError(f"unknown policy {name[:40]!r}; choose from {', '.join(POLICIES + SEARCHES)}")
    return ",".join(names)


def linearise(dag: Dag, policy: str, *, seed: int = DEFAULT_SEED) -> list[int]:
    """The order that one of the paper's policies, or a chain of them, gives.

    Later policies of a chain break the ties of earlier ones, and the premise index breaks any that remain.

    >>> linearise(Dag([[], [], [], [1, 2], [0, 3]]), "su,cumul-su")
    [1, 2, 3, 0, 4]
    """
    policy = check_policy(policy)
    if policy in SEARCHES:
        raise PolicyError(f"{policy} is a search: call reorder(), or choose from {', '.join(POLICIES)}")
    return ranked_order(expect_dag(dag), policy.split(","), expect_seed(seed))
