"""The public functions: they check and convert mpmath numbers, and run `special` to the caller's precision."""
