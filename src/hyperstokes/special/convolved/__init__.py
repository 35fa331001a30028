"""The convolved erfc of (4.7). `function.py` is the entry point; the rest are its methods."""
