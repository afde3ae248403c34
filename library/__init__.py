"""Runs over a whole library: reorder all, checkpoints, the paper's experiment, dependencies."""
