"""Write checked proofs as Metamath source."""
