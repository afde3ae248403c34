"""The search for the least cumulative cost when steps may be claimed before they are proved."""
