"""Derivations in TSTP, the language in which E, Vampire and other provers print their proofs."""
