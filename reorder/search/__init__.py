"""The searches for a best order. docs/search-methods.md explains them, with proofs.

`cost`, `space` and `black_white` each hold the search for one objective, and `local` the annealing that they
share. Each search returns an order and a lower bound: a value that no order can beat.
"""
