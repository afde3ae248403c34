"""The same stage for the packed engine, which works on arrays of integers."""
