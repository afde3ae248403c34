"""The search for the least cumulative cost."""
