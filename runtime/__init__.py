"""What every stage needs and none is about: diagnostics, limits, files in and out, and workers."""
