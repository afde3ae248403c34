"""The writers of the packed engine. Each gives the same bytes as the plain writer, or hands the work over."""
