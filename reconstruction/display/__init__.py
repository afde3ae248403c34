"""What is worked out from one proof in order to show it: short names for subformulas, and an outline."""
