"""How a figure declares its keys, and settles and judges their values before any job starts."""
