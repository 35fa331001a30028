"""The tables: their Parquet format (docs/tables.md), and their forms in pandas and in words."""

from hyperstokes.tables.format import FORMAT_VERSION, METADATA_KEY, Table, read, write

__all__ = ["FORMAT_VERSION", "METADATA_KEY", "Table", "read", "write"]
