"""Speed, memory and search quality, measured against the `metamath` program in the same run."""
