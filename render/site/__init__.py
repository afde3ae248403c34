"""A whole database as a static site."""
