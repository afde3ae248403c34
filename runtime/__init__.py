"""What all the other packages share: diagnostics, options, limits, files in and out, and workers."""
