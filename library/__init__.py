"""Runs over a whole library: reordering every proof, comparing the policies, and surveying dependencies."""
