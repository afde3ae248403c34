"""Decide whether the proofs that a file brings are true."""
