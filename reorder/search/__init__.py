"""The searches for a best order, with a folder for each objective."""
