"""The hyperterminants of every level. `function.py` is the entry point; the rest are its methods."""
