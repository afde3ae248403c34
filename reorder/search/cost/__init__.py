"""The search for the least cumulative cost. `min_cost.py` runs the parts, in this order:

- `jobs` restates the problem as scheduling, and `contraction` makes it smaller;
- `relaxation` solves an easier problem by the minimum cut of `closure`. That gives a bound, and `tolls`;
- `sequencing` searches for a schedule that pays the least toll;
- `cycles`, with `chains`, raises the bound where that search cannot finish.
"""
