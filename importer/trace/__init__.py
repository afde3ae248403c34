"""Read and validate a trace."""
