"""From the text of a database to its statements."""
