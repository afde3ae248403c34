"""A reader for each format that holds ready-made steps, and what those readers share."""
