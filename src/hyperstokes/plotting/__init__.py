"""The style that all figures share. Nothing here, or in a plot script, imports flint or mpmath."""
