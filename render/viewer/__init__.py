"""One proof as an interactive page."""
