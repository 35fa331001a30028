"""The style that all figures share. Nothing here, or in a figure's plot.py, imports flint or mpmath."""
