"""Traces and step rows on the packed engine, which hands all that it cannot verify to the plain machine."""
