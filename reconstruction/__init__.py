"""The stage that builds logical steps and DAGs from stack events, and the `Proof` that holds them."""
