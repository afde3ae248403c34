"""The weights of the steps as small integers, in which local search compares its moves."""

from typing import Final, final

from librt.vecs import vec
from mypy_extensions import i64

from mmtrace.reorder.dag import Dag, unit_or_weights

# The price of one unit of weight. It is more than 1 so that a bonus or a fine can be a fraction of a unit.
PRICE: Final = 64
# Only the leading bits of a heavy weight are priced, and fewer in a vast DAG, so that no product overflows.
PRICED_BITS: Final = 16
PRODUCT_BITS: Final = 48


@final
class Prices:
    """`of[v]` is the price of step v, whose weight has lost its lowest `shift` bits. `mean` is their mean.

    >>> list(Prices(Dag([[], [0]], weights=[1, 3])).of)
    [64, 192]
    """

    def __init__(self, dag: Dag) -> None:
        weights = unit_or_weights(dag)
        bits = max(1, min(PRICED_BITS, PRODUCT_BITS - 2 * len(weights).bit_length()))
        self.shift: i64 = max(0, max(weights).bit_length() - bits)
        prices = [PRICE * max(1, weight >> self.shift) for weight in weights]
        self.mean: i64 = sum(prices) // len(prices)
        self.of = vec[i64](prices)
