"""What the packed engine does with traces and DAGs. See `verifier/packed/` for the rule that it keeps."""
