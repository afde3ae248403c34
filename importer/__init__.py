"""From any input to proofs and DAGs."""
