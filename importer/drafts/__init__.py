"""Drafts: proofs with parts left out. They are read, filled in, and then decided by the stack machine."""
