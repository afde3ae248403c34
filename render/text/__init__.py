"""Listings, summaries, stacks and worksheets."""
