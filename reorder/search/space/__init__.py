"""The search for the least space."""
