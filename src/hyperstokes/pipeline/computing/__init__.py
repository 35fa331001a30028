"""Filling a table with values whose errors are bounded."""
